import { MAX_SEED } from '../../engine/random.js';
import { Machine } from '../../engine/run/machine.js';
import { stepsUnderRoundRobin } from '../../schedulers/calibrate.js';
import { SCHEDULER_NAMES, type SchedulerFactory, createScheduler, within } from '../../schedulers/index.js';
import { type ProgramInput, prepare, sourceOf } from '../prepare.js';
import { PriorityAudit } from '../priority-audit.js';
import { type Rules, semanticsOf } from '../rules.js';
import { type SchedulingOptions, prioritiesOf } from '../scheduling.js';
import type { Comparison, Trial } from './comparison.js';
import { measure } from './measure.js';
import { stepsPerSecond } from './speed.js';

export interface CompareOptions extends Pick<SchedulingOptions, 'quantum' | 'priorities' | 'depth' | 'expectedSteps'> {
  /** Built-in ones by name, and your own. The default is all that are built in. */
  readonly schedulers?: readonly (string | { readonly name: string; readonly factory: SchedulerFactory })[];
  /** How many seeds to run, counting up from `seed`. */
  readonly seeds?: number;
  readonly seed?: number;
  /** A run ends in `limit` after this many steps. */
  readonly maxSteps?: number;
  /** The least milliseconds for which each scheduler is timed on each program. */
  readonly time?: number;
  /** Run programs even if they are ill typed. */
  readonly unchecked?: boolean;
  /** Is told what is about to be done. */
  readonly onProgress?: (doing: string) => void;
}

export const COMPARE_DEFAULTS = { seeds: 20, seed: 0, maxSteps: 1_000_000, time: 300 } as const;
const MAX_SEEDS = 1_000_000;

/** Runs each program under each scheduler with each seed: once to be timed, and again to be measured. */
export async function compare(
  rules: Rules,
  programs: readonly ProgramInput[],
  options: CompareOptions = {},
): Promise<Comparison> {
  const semantics = semanticsOf(rules);
  const { schedulers = SCHEDULER_NAMES, onProgress } = options;
  const count = within('number of seeds', options.seeds ?? COMPARE_DEFAULTS.seeds, 1, MAX_SEEDS);
  const first = within('first seed', options.seed ?? COMPARE_DEFAULTS.seed, 0, MAX_SEED - count + 1);
  const maxSteps = within('step limit', options.maxSteps ?? COMPARE_DEFAULTS.maxSteps, 1);
  const time = within('time', options.time ?? COMPARE_DEFAULTS.time, 0);
  const seeds = Array.from({ length: count }, (_, index) => first + index);
  const priorities = prioritiesOf(options);

  const trials = programs.map(sourceOf).flatMap((source) => {
    const { start } = prepare(semantics, source, options);
    const expectedSteps = options.expectedSteps ?? stepsUnderRoundRobin(semantics, start, maxSteps);
    return schedulers.map((given) => {
      const [scheduler, kind] = typeof given === 'string' ? [given, given] : [given.name, given.factory];
      const create: Trial['create'] = (seed) => createScheduler(kind, { ...options, priorities, seed, expectedSteps });
      return { program: source.file, scheduler, semantics, start, create, seeds, maxSteps };
    });
  });
  // The step loop slows a little as it meets more kinds of scheduler, so it meets all before any is timed.
  for (const { start, create } of trials) new Machine(semantics, start, create(first)).run(maxSteps);
  const timed = [];
  for (const trial of trials) {
    onProgress?.(`timing ${trial.scheduler} on ${trial.program}`);
    timed.push({ trial, speed: await stepsPerSecond(trial, time) });
  }
  const results = timed.map(({ trial, speed }) => {
    const { program, scheduler } = trial;
    onProgress?.(`measuring ${scheduler} on ${program}`);
    return { program, scheduler, stepsPerSecond: speed, ...measure(trial) };
  });
  // After the timing, which a wrapped scheduler would disturb.
  const kinds = schedulers.map((given) => (typeof given === 'string' ? given : given.factory));
  const audit = new PriorityAudit(priorities, kinds);
  for (const { start, create } of priorities.size > 0 ? trials : []) {
    new Machine(semantics, start, audit.watching(create(first))).run(maxSteps);
  }
  const notices = audit.notices();
  return { version: 1, rules: rules.name, seeds, results, ...(notices.length > 0 && { notices }) };
}
