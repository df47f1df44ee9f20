import { refuse } from '../engine/diagnostic.js';
import { MAX_SEED } from '../engine/random.js';
import type { Scheduler } from '../engine/run/scheduler.js';
import { PctScheduler } from './pct.js';
import { PriorityScheduler } from './priority.js';
import { RandomScheduler } from './random.js';
import { RoundRobinScheduler } from './round-robin.js';

export interface SchedulerOptions {
  readonly seed: number;
  /** Steps in a turn, under round-robin and among equals under priority. */
  readonly quantum: number;
  /** By thread name. Higher steps first; the default is 0. */
  readonly priorities: ReadonlyMap<string, number>;
  /** PCT's d: how many orderings the fault that is sought needs. */
  readonly depth: number;
  /** PCT's k: its change points fall within this many steps. */
  readonly expectedSteps: number;
}

/** Makes the scheduler of one run. The default export of a user's scheduler module is one of these. */
export type SchedulerFactory = (options: SchedulerOptions) => Scheduler;

const BUILT_IN = new Map<string, SchedulerFactory>([
  ['round-robin', ({ quantum }): Scheduler => new RoundRobinScheduler(quantum)],
  ['random', ({ seed }): Scheduler => new RandomScheduler(seed)],
  ['priority', ({ priorities, quantum }): Scheduler => new PriorityScheduler(priorities, quantum)],
  ['pct', ({ seed, depth, expectedSteps }): Scheduler => new PctScheduler(seed, depth, expectedSteps)],
]);

export const SCHEDULER_NAMES: readonly string[] = [...BUILT_IN.keys()];

const MAX_DEPTH = 10_000;

export function within(what: string, value: number, least: number, most: number = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return refuse('scheduler-option', `the ${what} must be a whole number ${range}, not ${value}`);
}

function withDefaults(options: Partial<SchedulerOptions>): SchedulerOptions {
  return {
    seed: within('seed', options.seed ?? 0, 0, MAX_SEED),
    quantum: within('quantum', options.quantum ?? 1, 1),
    priorities: options.priorities ?? new Map(),
    depth: within('depth', options.depth ?? 2, 1, MAX_DEPTH),
    expectedSteps: within('expected number of steps', options.expectedSteps ?? 1000, 1),
  };
}

/** A new scheduler, for one run, from the name of a built-in one or from a user's factory. */
export function createScheduler(kind: string | SchedulerFactory, options: Partial<SchedulerOptions> = {}): Scheduler {
  const factory = typeof kind === 'string' ? BUILT_IN.get(kind) : kind;
  if (factory === undefined) {
    refuse('unknown-scheduler', `there is no scheduler ${String(kind)}`, undefined, [
      `The built-in ones are ${SCHEDULER_NAMES.join(', ')}.`,
    ]);
  }
  return factory(withDefaults(options));
}
