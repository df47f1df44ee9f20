import type { Block, Instruction } from '../plan/plan.js';
import { type Context, nested } from './context.js';
import { type Rest, type Step, writeSteps } from './decision.js';
import { assignment } from './register.js';
import type { Writer } from './writer.js';

type Of<Op> = Instruction & { op: Op };
type Translate = (context: Context, code: readonly Instruction[]) => Step[];

/** The instructions that hold other instructions, or go on more than once. */
export function translateControl(
  context: Context,
  instruction: Of<'pick' | 'if' | 'loop' | 'collect'>,
  translate: Translate,
): Step[] {
  switch (instruction.op) {
    case 'pick':
      return pick(context, instruction);
    case 'if':
      return branch(context, instruction, translate);
    case 'loop':
      return loop(context, instruction, translate);
    case 'collect':
      return collect(context, instruction, translate);
  }
}

const block = (write: (writer: Writer, rest: Rest) => void, repeats = false): Step[] => [
  { kind: 'block', write, repeats },
];

function declare({ slots, unit }: Context, slot: number): string {
  return (slots[slot] = unit.graph.variable()).render();
}

/** Writes a mark on the trail, if the mode has one, and gives the statement that goes back to it. */
function markTrail({ unit }: Context, writer: Writer): { mark: string; undo: string } {
  if (unit.mode === 'all') return { mark: '', undo: '' };
  const mark = unit.graph.name('mark');
  writer.line(`const ${mark} = trail.mark;`);
  return { mark, undo: `trail.undo(${mark});` };
}

function pick(context: Context, { to, from, key }: Of<'pick'>): Step[] {
  const collection = context.slots[from];
  const item = declare(context, to);
  const name = key === undefined ? undefined : declare(context, key);
  return block((writer, rest) => {
    const { undo } = markTrail(context, writer);
    const [all, at] = [context.unit.graph.name('all'), context.unit.graph.name('i')];
    const source = writer.use(collection);
    writer.line(
      `const ${all} = ${source}.size === 0 ? NOTHING : ${name ? `signature.flatEntries(${source})` : `${source}.toArray()`};`,
    );
    writer.block(`for (let ${at} = 0; ${at} < ${all}.length; )`, (body) => {
      if (name) body.line(`const ${name} = ${all}[${at}++];`);
      body.line(`const ${item} = ${all}[${at}++];`);
      rest(body);
      body.line(undo);
    });
  }, true);
}

function branch(context: Context, { to, test, then, otherwise }: Of<'if'>, translate: Translate): Step[] {
  const { slots, unit } = context;
  const tested = nested(context, true);
  const condition = translate(tested, test);
  const arm = (within: Context, { code, result }: Block): { steps: Step[]; value?: Context['slots'][number] } => ({
    steps: translate(within, code),
    value: result === undefined ? undefined : slots[result],
  });
  const taken = arm({ ...tested, isTest: context.isTest }, then);
  if (condition.length === 0 && taken.steps.length === 0) {
    if (to !== undefined && taken.value) slots[to] = taken.value;
    return [];
  }
  const other = arm(nested(context), otherwise);
  const result = to === undefined ? undefined : declare(context, to);
  return block((writer, rest) => {
    const [failed, held] = [unit.graph.name('failed'), unit.graph.name('held')];
    const finish =
      ({ steps, value }: typeof taken): Rest =>
      (start) => {
        writeSteps(start, steps, (end) => end.line(`${value ? `${result} = ${end.use(value)}; ` : ''}break ${held};`));
        start.line(`break ${failed};`);
      };
    writer.block(`${failed}:`, (outer) => {
      if (result) outer.line(`let ${result};`);
      outer.block(`${held}:`, (inner) => {
        const { undo } = markTrail(context, inner);
        writeSteps(inner, condition, finish(taken));
        inner.line(undo);
        finish(other)(inner);
      });
      rest(outer);
    });
  });
}

function loop(context: Context, { over, items, carried, body }: Of<'loop'>, translate: Translate): Step[] {
  const { slots, unit } = context;
  const sequences = over.map((slot) => slots[slot]);
  const names = items.map((slot) => declare(context, slot));
  const folds = carried.map(({ initial, current, next, final }) => {
    const isDraft = body.some((step) => step.op === 'primitive' && step.to === next && step.name.startsWith('update'));
    const place = declare(context, final);
    return {
      initial: slots[initial],
      place,
      value: (slots[current] = unit.graph.text(unit.graph.name('x'), { isDraft })),
    };
  });
  const steps = translate(nested(context), body);
  const nexts = carried.map(({ next }) => slots[next]);
  return block((writer, rest) => {
    const [failed, round, at] = ['failed', 'round', 'i'].map((prefix) => unit.graph.name(prefix));
    const columns = sequences.map(() => unit.graph.name('all'));
    writer.block(`${failed}:`, (outer) => {
      sequences.forEach((sequence, i) => outer.line(`const ${columns[i]} = ${outer.use(sequence)}.toArray();`));
      for (const column of columns.slice(1))
        outer.line(`if (${column}.length !== ${columns[0]}.length) break ${failed};`);
      for (const { initial, place } of folds) outer.line(`let ${place} = ${outer.use(initial)};`);
      outer.block(`${round}: for (let ${at} = 0; ${at} < ${columns[0]}.length; ${at}++)`, (inner) => {
        names.forEach((name, i) => inner.line(`const ${name} = ${columns[i]}[${at}];`));
        for (const { value, place } of folds) inner.line(`const ${value.render()} = ${place};`);
        writeSteps(inner, steps, (end) => {
          end.line(
            `${folds.map((fold, i) => assignment(end, unit.graph, fold, nexts[i])).join(' ')} continue ${round};`,
          );
        });
        inner.line(`break ${failed};`);
      });
      for (const { value, place } of folds) if (value.isDraft) outer.line(`${place}.freeze();`);
      rest(outer);
    });
  });
}

function collect(context: Context, { to, initial, body, add, args }: Of<'collect'>, translate: Translate): Step[] {
  const { slots } = context;
  const start = slots[initial];
  const steps = translate(nested(context, true), body);
  const values = args.map((slot) => slots[slot]);
  const result = declare(context, to);
  return block((writer, rest) => {
    writer.line(`let ${result} = ${writer.use(start)};`);
    const { mark, undo } = markTrail(context, writer);
    writer.block('', (inner) =>
      writeSteps(inner, steps, (end) => {
        const kept = values
          .map((value) => end.use(value))
          .map((code) => (mark ? `(trail.mark > ${mark} ? resolve(${code}) : ${code})` : code));
        end.line(
          `${result} = ${result}.${add === 'append' ? `append(${kept[0]})` : `put(${kept[0]}.index, ${kept[1]})`};`,
        );
      }),
    );
    writer.line(add === 'append' ? undo : `${result}.freeze(); ${undo}`);
    rest(writer);
  });
}
