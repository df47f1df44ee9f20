import type { ObservationClause } from '../../spec/rule.generated.js';
import type { Node, Value } from '../terms/value.js';

export type ObservationKind = ObservationClause['what'];

/** As a term, an observation is a tuple: its place in this list, then its arguments. */
export const OBSERVATION_KINDS: readonly ObservationKind[] = [
  'name',
  'publish',
  'result',
  'enqueue',
  'handoff',
  'dequeue',
];

/** These serve only to compare schedulers, and are left out of a run that does not ask for them. */
export const MEASUREMENTS: ReadonlySet<ObservationKind> = new Set(['enqueue', 'handoff', 'dequeue']);

export function readObservation(tuple: Node): { what: ObservationKind; subject: Value; detail: Value } {
  return { what: OBSERVATION_KINDS[tuple.a as number], subject: tuple.b as Value, detail: tuple.c as Value };
}
