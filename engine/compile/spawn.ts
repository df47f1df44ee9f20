import type { Stream, Unit } from './context.js';
import { writeSteps } from './decision.js';
import { flatten, isCompiled } from './flatten.js';
import type { Expr } from './graph.js';
import type { Register } from './register.js';
import { type Spine, partsOf } from './spine.js';
import type { Writer } from './writer.js';

/** Writes the clauses of the helper that names a thread in place, so that the thread's term need not be built. */
function writeName(unit: Unit, writer: Writer, helper: string, thread: Expr, place: string): void {
  const named = unit.graph.name('named');
  const clauses = unit.plans.ofHelper(helper).flatMap((clause) => flatten(unit, clause, [thread]));
  // One after another: a decision tree may move a case into a function of its own.
  writer.block(`${named}:`, (inner) => {
    for (const { steps, outputs } of clauses)
      writeSteps(inner, steps, (end) => end.line(`${place} = ${end.use(outputs[0])}; break ${named};`));
  });
}

/**
 * Writes code that makes the threads which a step starts, and gives the variable that holds the first of them. One
 * that is seen to have the spine starts in its registers. Nothing knows of them until the step hands that variable on.
 * `ownsMaps` says that they are the only holders of their maps.
 */
export function writeSpawns(
  unit: Unit,
  writer: Writer,
  { steps, item }: Stream,
  layout: { readonly spine: Spine; readonly registers: readonly Register[] },
  ownsMaps: boolean,
): string {
  const [first, last] = [unit.graph.name('first'), unit.graph.name('last')];
  const helper = unit.plans.ruleSet.roles['thread-name'];
  const parts = helper === undefined || isCompiled(unit.plans, helper) ? partsOf(layout.spine, item) : undefined;
  writer.line(`let ${first}, ${last};`);
  writer.block('', (outer) =>
    writeSteps(outer, steps, (end) =>
      end.block('', (round) => {
        const values = (parts ?? [item]).map((part) => round.use(part));
        round.line(`const started = effects.newThread(${parts ? '' : values[0]});`);
        if (parts) {
          layout.registers.forEach(({ takes }, i) =>
            round.line(`started.r${i} = ${values[i]}${takes ? `.${ownsMaps ? takes : 'freeze'}()` : ''};`),
          );
          if (helper !== undefined) writeName(unit, round, helper, item, 'started.label');
        }
        round.line(
          `if (${first} === undefined) ${first} = started; else ${last}.sibling = started; ${last} = started;`,
        );
      }),
    ),
  );
  return first;
}
