import { type Carried, type Of, blindUpdate } from '../plan/plan.js';
import { type Context, type Translate, declare, nested } from './context.js';
import { type Step, writeSteps } from './decision.js';
import type { Expr } from './graph.js';
import { Stores } from './register.js';
import type { Writer } from './writer.js';

/** The code for a value that a loop passes from round to round. */
interface Fold {
  start(writer: Writer): void;
  enter?(writer: Writer): void;
  /** Once a round has succeeded. `slots` are as the body left them. */
  leave(writer: Writer, stores: Stores, slots: readonly Expr[]): void;
  finish?(writer: Writer): void;
}

function inVariable(context: Context, { body }: Of<'loop'>, { initial, current, next, final }: Carried): Fold {
  const { slots, unit } = context;
  const isDraft = body.some((step) => step.op === 'primitive' && step.to === next && step.name.startsWith('update'));
  const first = slots[initial];
  const place = declare(context, final);
  const value = (slots[current] = unit.graph.text(unit.graph.name('x'), { isDraft }));
  return {
    start: (writer) => writer.line(`let ${place} = ${writer.use(first)}${isDraft ? '.freeze()' : ''};`),
    enter: (writer) => writer.line(`const ${value.render()} = ${place};`),
    leave: (_, stores, after) => stores.assign({ place, value, takes: isDraft ? 'freeze' : undefined }, after[next]),
    finish: (writer) => writer.line(isDraft ? `${place}.freeze();` : ''),
  };
}

function beforeChanges(map: Expr): Expr {
  return map.change === undefined ? map : beforeChanges(map.args[0]);
}

/** Only lists the changes to a shared map, so that a step can make them in place when all its premises hold. */
function asChanges({ slots, unit }: Context, { args }: Of<'primitive'>, { initial, current, final }: Carried): Fold {
  const list = unit.graph.variable();
  const first = (slots[current] = slots[initial]);
  slots[final] = unit.graph.pure('setAll', [first, list], (map, flat) => `${map}.setAll(${flat})`, {
    change: 'setAll',
  });
  return {
    start(writer): void {
      writer.touch(beforeChanges(first));
      writer.line(`const ${list.render()} = [];`);
    },
    leave: (writer, _, after) =>
      writer.line(`${list.render()}.push(${writer.use(after[args[1]])}.index, ${writer.use(after[args[2]])});`),
  };
}

export function translateLoop(context: Context, loop: Of<'loop'>, translate: Translate): Step[] {
  const { slots, unit } = context;
  const sequences = loop.over.map((slot) => slots[slot]);
  const names = loop.items.map((slot) => declare(context, slot));
  const folds = loop.carried.map((carried) => {
    const update = beforeChanges(slots[carried.initial]).isShared ? blindUpdate(loop, carried) : undefined;
    return update === undefined ? inVariable(context, loop, carried) : asChanges(context, update, carried);
  });
  const steps = translate(nested(context), loop.body);
  const after = [...slots];
  const write: (Step & { kind: 'block' })['write'] = (writer, rest) => {
    const [failed, round] = ['failed', 'round'].map((prefix) => unit.graph.name(prefix));
    const cells = sequences.map(() => unit.graph.name('at'));
    writer.block(`${failed}:`, (outer) => {
      const columns = sequences.map((sequence) => outer.use(sequence));
      for (const column of columns.slice(1)) outer.line(`if (${column}.size !== ${columns[0]}.size) break ${failed};`);
      cells.forEach((cell, i) => outer.line(`let ${cell} = ${columns[i]}.forwards();`));
      for (const fold of folds) fold.start(outer);
      const onwards = cells.map((cell) => `${cell} = ${cell}.next`).join(', ');
      outer.block(`${round}: for (; ${cells[0]} !== null; ${onwards})`, (inner) => {
        names.forEach((name, i) => inner.line(`const ${name} = ${cells[i]}.item;`));
        for (const fold of folds) fold.enter?.(inner);
        writeSteps(inner, steps, (end) => {
          const stores = new Stores(end, unit.graph);
          for (const fold of folds) fold.leave(end, stores, after);
          end.line(`${stores.statements.join(' ')} continue ${round};`);
        });
        inner.line(`break ${failed};`);
      });
      for (const fold of folds) fold.finish?.(outer);
      rest(outer);
    });
  };
  return [{ kind: 'block', write }];
}
