import type { State } from '../engine/program.js';
import { Machine } from '../engine/run/machine.js';
import type { Semantics } from '../engine/semantics.js';
import { RoundRobinScheduler } from './round-robin.js';

/** The length of a trial run, which serves as `expectedSteps` where the user gives none. */
export function stepsUnderRoundRobin(semantics: Semantics, start: State, maxSteps: number): number {
  const machine = new Machine(semantics, start, new RoundRobinScheduler(), { runsAhead: true });
  machine.run(maxSteps);
  return Math.max(1, machine.steps);
}
