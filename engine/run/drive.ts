import { type Breach, Verifier } from '../check/verifier.js';
import type { State } from '../program.js';
import type { ChoiceListener, Machine, StepEvent } from './machine.js';
import { statusOf } from './outcome.js';

export interface Violation extends Breach {
  /** The step after which the property failed; absent if it failed in the first state, or on how the run ended. */
  readonly event?: StepEvent;
  readonly before?: State;
  readonly after: State;
}

export interface DriveOptions {
  readonly maxSteps: number;
  readonly verify?: boolean;
  readonly onStep?: (event: StepEvent) => void;
  /** In place of `onStep` and `verify`, for a caller that needs no more: steps are then taken in place. */
  readonly onChoice?: ChoiceListener;
}

/** Runs a machine to its end, its step limit or, with `verify`, the first violated property. */
export function drive(
  machine: Machine,
  { maxSteps, verify = false, onStep, onChoice }: DriveOptions,
): Violation | undefined {
  if (!verify && onStep === undefined) {
    machine.run(maxSteps, onChoice);
    return undefined;
  }
  const verifier = verify ? Verifier.of(machine.semantics) : undefined;
  let state = machine.state;
  const initial = verifier?.state(state);
  if (initial) return { ...initial, after: state };
  while (machine.steps < maxSteps) {
    const event = machine.step();
    if (event === undefined) break;
    onStep?.(event);
    if (verifier === undefined) continue;
    const before = state;
    state = machine.state;
    const breach = verifier.state(state) ?? verifier.step(machine.given, event);
    if (breach) return { ...breach, event, before, after: state };
  }
  const final = verifier && machine.hasEnded ? verifier.end(statusOf(machine.semantics, state).status) : undefined;
  return final && { ...final, after: state };
}
