import { elaborate, infer } from '../../check/infer.js';
import type { Derivation } from '../../match/derivation.js';
import type { Plan } from '../../plan/plan.js';
import type { Program, State } from '../../program.js';
import { Random } from '../../random.js';
import type { Semantics } from '../../semantics.js';
import type { Value } from '../../terms/value.js';

export interface Sighting {
  readonly root: Derivation;
  readonly given: Value | undefined;
}

const MOST_STEPS = 500;

function* derive(
  semantics: Semantics,
  given: Value | undefined,
  plans: readonly Plan[],
  args: readonly Value[],
): Generator<Sighting> {
  const root = semantics.matcher(given).first(plans, args);
  if (root !== undefined) yield { root, given };
}

function* verify(semantics: Semantics, before: State, after: State, step: readonly Value[]): Generator<Sighting> {
  for (const property of semantics.ruleSet.properties) {
    const args = property.scope.kind === 'step' ? step : [semantics.configurationOf(after)];
    for (const { root, given } of derive(semantics, before.given, semantics.plans.ofProperty(property), args)) {
      for (const child of root.children) yield { root: child, given };
    }
  }
}

/** The derivations from checking a program, and from running and verifying the steps in which a rule first fires. */
export function* sightingsIn(semantics: Semantics, program: Program, seed: number): Generator<Sighting> {
  const {
    plans,
    ruleSet: { roles },
  } = semantics;
  const inference = infer(semantics, program);
  for (const root of inference.holds ? inference.derivations : [])
    yield { root, given: semantics.givenOf(program.term) };
  if (roles.start === undefined || roles.step === undefined) return;

  let state = semantics.start(elaborate(semantics.signature, program).term);
  const { given } = state;
  const stepper = semantics.stepper();
  const random = new Random(seed);
  const fired = new Set<string>();
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { shared, threads } = state;
    const moves = threads.flatMap((thread, at) =>
      stepper.successors(given, shared, thread).map((successor) => ({ at, successor })),
    );
    if (moves.length === 0) break;
    const { at, successor } = random.pick(moves);
    const results = [...(successor.thread === undefined ? [] : [successor.thread]), ...successor.spawned];
    const before = state;
    state = { given, shared: successor.shared, threads: threads.toSpliced(at, 1, ...results) };
    if (successor.rules.every((rule) => fired.has(rule))) continue;
    for (const rule of successor.rules) fired.add(rule);
    yield* derive(semantics, given, plans.ofStep(), [...shared, threads[at]]);
    yield* verify(semantics, before, state, [
      ...semantics.components({ shared, threads: [threads[at]] }),
      ...semantics.components({ shared: successor.shared, threads: results }),
    ]);
  }
  if (roles.error === undefined) return;
  for (const thread of state.threads)
    yield* derive(semantics, given, plans.ofJudgment(roles.error), [...state.shared, thread]);
}
