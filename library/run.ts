import { refuse } from '../engine/diagnostic.js';
import type { StuckThread } from '../engine/explain/index.js';
import { LIMITS } from '../engine/limits.js';
import { type Violation, drive } from '../engine/run/drive.js';
import { type ChoiceListener, Machine, type StepEvent } from '../engine/run/machine.js';
import type { Outcome, Status } from '../engine/run/outcome.js';
import { writeSchedule } from '../engine/schedule/file.js';
import { NAMED_STEPS, ScheduleRecorder } from '../engine/schedule/schedule.js';
import type { Semantics } from '../engine/semantics.js';
import { type TraceStep, traceStep } from '../engine/trace/index.js';
import { ReplayScheduler } from '../schedulers/replay.js';
import {
  type PropertyViolation,
  type WhyAnswer,
  askWhy,
  explainEnd,
  explainViolation,
  requireRule,
} from './findings.js';
import { type Prepared, type ProgramInput, fingerprintsFor, prepare } from './prepare.js';
import { type Rules, semanticsOf } from './rules.js';
import { type SchedulingOptions, schedulingOf } from './scheduling.js';

export interface RunOptions extends SchedulingOptions {
  /** The run ends in `limit` after this many steps. */
  readonly maxSteps?: number;
  /** Run a program even if it is ill typed. */
  readonly unchecked?: boolean;
  /** Check the rule set's properties after every step. */
  readonly verify?: boolean;
  /** Give the text of a schedule file in the result. */
  readonly record?: boolean;
  /** Ask whether a rule applies just before a step, or else at the end. */
  readonly why?: { readonly rule: string; readonly step?: number };
  /** Is given each step as it is taken. */
  readonly trace?: (step: TraceStep) => void;
  /** Is asked now and then, with the steps so far. `true` ends the run in `limit`. */
  readonly shouldStop?: (steps: number) => boolean;
}

export interface RunResult extends Omit<Outcome, 'status'> {
  /** `violation` is for a run that a violated property cut short. */
  readonly status: Status | 'violation';
  readonly steps: number;
  readonly scheduler: string;
  readonly seed?: number;
  /** For `stuck` and `error`: why the threads that are left have no step. At most 20 are explained. */
  readonly stuck?: readonly StuckThread[];
  readonly violation?: PropertyViolation;
  readonly why?: WhyAnswer;
  readonly schedule?: string;
  /** What has changed since a replayed schedule was recorded, or which priorities had no effect. */
  readonly notices?: readonly string[];
}

/** Steps between two calls of `shouldStop`. */
const [SLICE, WATCHED_SLICE] = [2 ** 17, 2 ** 5];

export function counted(what: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  return refuse('option', `${what} must be a whole number of at least ${least}, not ${value}`);
}

type Watcher = (event: StepEvent, machine: Machine) => void;

export function runPrepared(semantics: Semantics, prepared: Prepared, options: RunOptions, watch?: Watcher): RunResult {
  const { verify = false, why, trace, shouldStop } = options;
  const isWatched = verify || trace !== undefined || watch !== undefined;
  const budget = counted('the step limit', options.maxSteps ?? (isWatched ? LIMITS.tracedSteps : LIMITS.steps), 0);
  if (why !== undefined) requireRule(semantics.ruleSet, why.rule);
  const scheduling = schedulingOf(semantics, prepared, options, budget);
  const { name, scheduler, seed } = scheduling;
  const replay = scheduler instanceof ReplayScheduler ? scheduler : undefined;
  const maxSteps = replay === undefined ? budget : Math.min(replay.steps, options.maxSteps ?? Infinity);
  const recorder = options.record === true ? new ScheduleRecorder() : undefined;
  const machine = new Machine(semantics, prepared.start, scheduler, { runsAhead: why === undefined });

  const note = (event: StepEvent): void => {
    replay?.check(event);
    recorder?.record(event.thread.id, event.alternative, event.successor.rule);
    trace?.(traceStep(machine, event));
    watch?.(event, machine);
  };
  const noteChoice: ChoiceListener = (thread, alternative) => {
    replay?.checkAlternative(alternative);
    recorder?.record(thread.id, alternative);
  };
  // Steps are described only while something needs the names of their rules.
  const describedSteps = isWatched ? Infinity : Math.max(replay?.namedSteps ?? 0, recorder ? NAMED_STEPS : 0);
  const pause = why?.step === undefined ? -1 : counted('the step to ask about', why.step, 1) - 1;
  let violation: Violation | undefined;
  let answer: WhyAnswer | undefined;
  for (;;) {
    if (why !== undefined && machine.steps === pause) answer = askWhy(machine, why.rule);
    const sliceEnd = Math.min(machine.steps + (isWatched ? WATCHED_SLICE : SLICE), maxSteps);
    const until = pause > machine.steps ? Math.min(pause, sliceEnd) : sliceEnd;
    const watching =
      machine.steps < describedSteps ? { verify, onStep: note } : { onChoice: (replay ?? recorder) && noteChoice };
    violation = drive(machine, { maxSteps: until, ...watching });
    if (violation !== undefined || machine.steps < until || until === maxSteps || shouldStop?.(until) === true) break;
  }
  if (violation === undefined && machine.steps < maxSteps) replay?.finish(machine);

  const { outcome, steps } = machine;
  const notices = scheduling.notices();
  const origin = seed === undefined ? name : `${name}, seed ${seed}`;
  return {
    ...outcome,
    ...(violation && outcome.status === 'limit' && { status: 'violation' }),
    steps,
    scheduler: name,
    ...(seed !== undefined && { seed }),
    ...((outcome.status === 'stuck' || outcome.status === 'error') && { stuck: explainEnd(machine, prepared.program) }),
    ...(violation && { violation: explainViolation(semantics, violation, steps) }),
    ...(why && { why: answer ?? askWhy(machine, why.rule) }),
    ...(recorder && { schedule: writeSchedule(recorder.finish(fingerprintsFor(semantics, prepared), origin)) }),
    ...(notices.length > 0 && { notices }),
  };
}

/** `run`, for a caller that needs the engine's own account of each step. */
export function runWatching(rules: Rules, input: ProgramInput, options: RunOptions, watch?: Watcher): RunResult {
  const semantics = semanticsOf(rules);
  return runPrepared(semantics, prepare(semantics, input, options), options, watch);
}

/** Type-checks a program and runs it. A file that ends in `.config` or `.json` is a written configuration. */
export function run(rules: Rules, program: ProgramInput, options: RunOptions = {}): RunResult {
  return runWatching(rules, program, options);
}
