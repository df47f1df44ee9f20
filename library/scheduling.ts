import type { Source } from '../engine/diagnostic.js';
import { LIMITS } from '../engine/limits.js';
import type { Scheduler } from '../engine/run/scheduler.js';
import { readSchedule } from '../engine/schedule/file.js';
import { changesSince } from '../engine/schedule/schedule.js';
import type { Semantics } from '../engine/semantics.js';
import { normalizeSource } from '../engine/text.js';
import { stepsUnderRoundRobin } from '../schedulers/calibrate.js';
import { type SchedulerFactory, createScheduler } from '../schedulers/index.js';
import { ReplayScheduler } from '../schedulers/replay.js';
import { type Prepared, fingerprintsFor } from './prepare.js';
import { PriorityAudit } from './priority-audit.js';

export interface SchedulingOptions {
  /** `round-robin` (the default), `random`, `priority`, `pct`, or your own. */
  readonly scheduler?: string | SchedulerFactory;
  /** If there is none, one is drawn, and the result tells which. */
  readonly seed?: number;
  /** Steps in a turn, under round-robin and among equals under priority. */
  readonly quantum?: number;
  /** By thread name. Higher steps first; the default is 0. */
  readonly priorities?: Readonly<Record<string, number>> | ReadonlyMap<string, number>;
  /** PCT's d. */
  readonly depth?: number;
  /** PCT's k. By default, the length of a run under round-robin. */
  readonly expectedSteps?: number;
  /** A recorded schedule, to be followed in place of a scheduler. */
  readonly replay?: string | Source;
}

export interface Scheduling {
  readonly name: string;
  readonly scheduler: Scheduler;
  /** Absent if it cannot matter. */
  readonly seed?: number;
  /** To be asked after the run. */
  readonly notices: () => readonly string[];
}

const DRAWN_SEEDS = 1_000_000;

export function prioritiesOf({ priorities = {} }: SchedulingOptions): ReadonlyMap<string, number> {
  return priorities instanceof Map ? priorities : new Map(Object.entries(priorities));
}

export function schedulingOf(
  semantics: Semantics,
  prepared: Prepared,
  options: SchedulingOptions,
  maxSteps: number,
): Scheduling {
  const { scheduler: kind = 'round-robin', replay } = options;
  if (replay !== undefined) {
    const source = typeof replay === 'string' ? { file: '<schedule>', text: replay } : replay;
    const schedule = readSchedule(normalizeSource(source, LIMITS.scheduleBytes));
    const notices = changesSince(schedule, fingerprintsFor(semantics, prepared));
    return { name: 'replay', scheduler: new ReplayScheduler(schedule, notices), notices: () => notices };
  }
  const isOwn = typeof kind !== 'string';
  const isSeeded = isOwn || kind === 'random' || kind === 'pct';
  const seed = options.seed ?? (isSeeded ? Math.floor(Math.random() * DRAWN_SEEDS) : undefined);
  const expectedSteps =
    options.expectedSteps ??
    (isOwn || kind === 'pct' ? stepsUnderRoundRobin(semantics, prepared.start, maxSteps) : undefined);
  const priorities = prioritiesOf(options);
  const audit = new PriorityAudit(priorities, [kind]);
  const scheduler = audit.watching(createScheduler(kind, { ...options, seed, expectedSteps, priorities }));
  return { name: isOwn ? 'custom' : kind, scheduler, seed, notices: () => audit.notices() };
}
