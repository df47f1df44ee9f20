import type { Signature } from '../rules/signature.js';
import type { Choice } from '../schedule/choices.js';
import type { Value } from '../terms/value.js';
import { COARSE, FINE, type Reduction, sitesOf, weightOf } from './reductions.js';

/** Proposes candidates, and is told of each whether it still fails. */
export type Shrinking<Candidate> = Generator<Candidate, void, boolean>;

/** Ever smaller terms, until no single reduction keeps the failure. */
export function* shrinkTerm(signature: Signature, original: Value, sort: string): Shrinking<Value> {
  let term = original;
  function* sweep(reductions: readonly Reduction[]): Generator<Value, boolean, boolean> {
    const before = term;
    let sites = sitesOf(signature, term, sort);
    for (let at = 0; at < sites.length; at++) {
      const weight = weightOf(term);
      for (const candidate of reductions.flatMap((reduce) => reduce(signature, sites[at], term))) {
        if (weightOf(candidate) >= weight || !(yield candidate)) continue;
        term = candidate;
        sites = sitesOf(signature, term, sort);
        at--;
        break;
      }
    }
    return term !== before;
  }
  while ((yield* sweep(COARSE)) || (yield* sweep(FINE)));
}

/** The runs of steps by one thread. */
export function turnsOf(choices: readonly Choice[]): Choice[][] {
  const turns: Choice[][] = [];
  for (const choice of choices) {
    const last = turns.at(-1);
    if (last?.[0].thread === choice.thread) last.push(choice);
    else turns.push([choice]);
  }
  return turns;
}

/** Shorter beginnings, then each turn left out, then each turn joined to its thread's last. */
function* simplerPlans(choices: readonly Choice[]): Generator<Choice[]> {
  const turns = turnsOf(choices);
  for (let kept = 0; kept < turns.length; kept++) yield turns.slice(0, kept).flat();
  for (const [i, turn] of turns.entries()) {
    const others = turns.toSpliced(i, 1);
    yield others.flat();
    const earlier = turns.slice(0, i).findLastIndex(([{ thread }]) => thread === turn[0].thread);
    if (earlier >= 0) yield others.toSpliced(earlier + 1, 0, turn).flat();
  }
}

const MAX_PLANS = 500;

/**
 * A failing schedule with fewer changes of thread, or else fewer steps. `follow` keeps to a plan as far as it can and
 * then lets each thread run on; if that fails in the same way, it gives the choices that it made.
 */
export function shrinkSchedule(
  original: readonly Choice[],
  follow: (plan: readonly Choice[]) => readonly Choice[] | undefined,
): readonly Choice[] {
  let tried = 0;
  const simplerThan = (best: readonly Choice[]): readonly Choice[] | undefined => {
    for (const plan of simplerPlans(best)) {
      if (++tried > MAX_PLANS) break;
      const made = follow(plan);
      if (made && (turnsOf(made).length - turnsOf(best).length || made.length - best.length) < 0) return made;
    }
    return undefined;
  };
  let best = original;
  for (let next = simplerThan(best); next !== undefined; next = simplerThan(best)) best = next;
  return best;
}
