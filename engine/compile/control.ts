import type { Block, Of } from '../plan/plan.js';
import { type Context, type Translate, declare, nested } from './context.js';
import { type Rest, type Step, writeSteps } from './decision.js';
import { translateLoop } from './loop.js';
import type { Writer } from './writer.js';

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
      return translateLoop(context, instruction, translate);
    case 'collect':
      return collect(context, instruction, translate);
  }
}

const block = (write: (writer: Writer, rest: Rest) => void, repeats = false): Step[] => [
  { kind: 'block', write, repeats },
];

/** Writes a mark on the trail, if the mode has one, and gives the statement that goes back to it. */
function markTrail({ unit }: Context, writer: Writer): { mark: string; undo: string } {
  if (unit.mode === 'all') return { mark: '', undo: '' };
  const mark = unit.graph.name('mark');
  writer.line(`const ${mark} = trail.mark;`);
  return { mark, undo: `trail.undo(${mark});` };
}

function pick(context: Context, { to, from, key }: Of<'pick'>): Step[] {
  const stream = context.streams.get(from);
  if (stream !== undefined) return ((context.slots[to] = stream.item), [...stream.steps]);
  const collection = context.slots[from];
  const item = declare(context, to);
  const name = key === undefined ? undefined : declare(context, key);
  return block((writer, rest) => {
    const { undo } = markTrail(context, writer);
    const [all, at] = [context.unit.graph.name('all'), context.unit.graph.name('at')];
    const source = writer.use(collection);
    const [rounds, bindings] =
      name === undefined
        ? [`let ${at} = ${source}.forwards(); ${at} !== null; ${at} = ${at}.next`, `${item} = ${at}.item`]
        : [
            `let ${all} = ${source}.size === 0 ? NOTHING : signature.flatEntries(${source}), ${at} = 0; ${at} < ${all}.length; ${at} += 2`,
            `${name} = ${all}[${at}], ${item} = ${all}[${at} + 1]`,
          ];
    writer.block(`for (${rounds})`, (body) => {
      body.line(`const ${bindings};`);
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

function collect(context: Context, { to, initial, body, add, args }: Of<'collect'>, translate: Translate): Step[] {
  const { slots } = context;
  const { graph } = context.unit;
  const empty = slots[initial];
  const steps = translate(nested(context, true), body);
  const values = args.map((slot) => slots[slot]);
  const result = declare(context, to);
  return block((writer, rest) => {
    const [size, first, last] = ['size', 'first', 'last'].map((prefix) => graph.name(prefix));
    writer.line(`let ${result} = ${writer.use(empty)}${add === 'append' ? `, ${size} = 0, ${first}, ${last}` : ''};`);
    const { mark, undo } = markTrail(context, writer);
    writer.block('', (inner) =>
      writeSteps(inner, steps, (end) => {
        const kept = values
          .map((value) => end.use(value))
          .map((code) => (mark ? `(trail.mark > ${mark} ? resolve(${code}) : ${code})` : code));
        if (add === 'append')
          end.line(
            `{ const cell = new Cell(${kept[0]}, null); if (${size}++ === 0) ${first} = cell; else ${last}.next = cell; ${last} = cell; }`,
          );
        else end.line(`${result} = ${result}.put(${kept[0]}.index, ${kept[1]});`);
      }),
    );
    if (add === 'append') writer.line(`if (${size} > 0) ${result} = Seq.linked(${result}.tag, ${size}, ${first});`);
    else writer.line(`${result}.freeze();`);
    writer.line(undo);
    rest(writer);
  });
}
