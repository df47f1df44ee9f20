import meanBy from 'lodash/meanBy.js';
import { refuse } from '../../engine/diagnostic.js';
import type { State } from '../../engine/program.js';
import { drive } from '../../engine/run/drive.js';
import { Machine } from '../../engine/run/machine.js';
import type { Scheduler } from '../../engine/run/scheduler.js';
import type { Semantics } from '../../engine/semantics.js';
import { type SchedulerFactory, type SchedulerOptions, createScheduler } from '../../schedulers/index.js';
import { stepsUnderRoundRobin } from '../../schedulers/calibrate.js';
import type { Comparison, Measurements } from './comparison.js';
import { Histogram } from './histogram.js';
import { Meter } from './meter.js';
import { stepsPerSecond } from './speed.js';
import { comparisonCsv, comparisonTable } from './text.js';

export type { Comparison, Measurements } from './comparison.js';

export interface CompareOptions extends Partial<Omit<SchedulerOptions, 'seed'>> {
  readonly programs: readonly { readonly name: string; readonly start: State }[];
  /** A built-in scheduler needs no factory. */
  readonly schedulers: readonly { readonly name: string; readonly factory?: SchedulerFactory }[];
  readonly seeds: readonly number[];
  readonly maxSteps: number;
  /** The least time that each scheduler is timed on each program, in milliseconds. */
  readonly time?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** One scheduler on one program. */
interface Trial {
  readonly program: string;
  readonly scheduler: string;
  readonly start: State;
  readonly create: (seed: number) => Scheduler;
}

type Metrics = Omit<Measurements, 'program' | 'scheduler' | 'stepsPerSecond'>;

function measure(semantics: Semantics, { start, create }: Trial, { seeds, maxSteps }: CompareOptions): Metrics {
  const latencies = new Histogram();
  const outcomes = new Set<string>();
  let timeline: Metrics['timeline'] | undefined;
  const runs = seeds.map((seed, index) => {
    const meter = new Meter(create(seed), latencies);
    const machine = new Machine(semantics, start, meter, { measuring: true });
    drive(machine, { maxSteps, onStep: (event) => meter.note(event) });
    const fairness = meter.finish(machine.threads.filter((thread) => machine.successors(thread).length > 0));
    const { outcome, steps } = machine;
    outcomes.add(JSON.stringify(outcome));
    timeline ??= meter.timeline.finish();
    const { contextSwitches, longestWait, longestQueue } = meter;
    return { run: index + 1, seed, status: outcome.status, steps, fairness, contextSwitches, longestWait, longestQueue };
  });
  const most = (key: 'longestWait' | 'longestQueue'): number => runs.reduce((max, run) => Math.max(max, run[key]), 0);
  const hasQueues = semantics.ruleSet.rules.some((rule) => rule.observations.some(({ what }) => what === 'enqueue'));
  const failures = runs.filter(({ status }) => status !== 'done').map(({ run, seed, status }) => ({ run, seed, status }));
  return {
    steps: meanBy(runs, 'steps'),
    contextSwitches: meanBy(runs, 'contextSwitches'),
    longestWait: most('longestWait'),
    fairness: meanBy(runs, 'fairness'),
    latency: latencies.size === 0 ? null : { median: latencies.percentile(50), p99: latencies.percentile(99) },
    longestQueue: hasQueues ? most('longestQueue') : null,
    distinctOutcomes: outcomes.size,
    failures: failures.length,
    firstFailure: failures.at(0) ?? null,
    timeline: timeline as Metrics['timeline'],
  };
}

/** Runs each program under each scheduler with each seed: once to be timed, and again to be measured. */
export async function compare(semantics: Semantics, options: CompareOptions): Promise<Comparison> {
  const { programs, schedulers, seeds, maxSteps, time = 200, onProgress } = options;
  if (seeds.length === 0) refuse('compare', 'a comparison needs at least one seed');
  const trials = programs.flatMap(({ name: program, start }) => {
    const expectedSteps = options.expectedSteps ?? stepsUnderRoundRobin(semantics, start, maxSteps);
    return schedulers.map(({ name, factory }): Trial => {
      const create = (seed: number): Scheduler => createScheduler(factory ?? name, { ...options, seed, expectedSteps });
      return { program, scheduler: name, start, create };
    });
  });
  // The step loop slows a little as it meets more kinds of scheduler, so it meets all before any is timed.
  for (const { start, create } of trials) new Machine(semantics, start, create(seeds[0])).run(maxSteps);
  const speeds = [];
  for (const { start, create } of trials) {
    onProgress?.(speeds.length, 2 * trials.length);
    speeds.push(await stepsPerSecond(seeds, time, maxSteps, (seed) => new Machine(semantics, start, create(seed))));
  }
  const results = speeds.map((speed, index) => {
    onProgress?.(trials.length + index, 2 * trials.length);
    const { program, scheduler } = trials[index];
    return { program, scheduler, stepsPerSecond: speed, ...measure(semantics, trials[index], options) };
  });
  return { version: 1, rules: semantics.ruleSet.name, seeds, results };
}

export const COMPARISON_FORMATS = ['table', 'json', 'csv', 'html'] as const;
export type ComparisonFormat = (typeof COMPARISON_FORMATS)[number];

export async function renderComparison(comparison: Comparison, format: ComparisonFormat): Promise<string> {
  if (format === 'html') return (await import('./report.js')).comparisonReport(comparison);
  if (format === 'json') return `${JSON.stringify(comparison)}\n`;
  return format === 'csv' ? comparisonCsv(comparison) : comparisonTable(comparison);
}
