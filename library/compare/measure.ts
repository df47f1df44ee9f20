import meanBy from 'lodash/meanBy.js';
import { drive } from '../../engine/run/drive.js';
import { Machine } from '../../engine/run/machine.js';
import type { Measurements, Trial } from './comparison.js';
import { Histogram } from './histogram.js';
import { Meter } from './meter.js';

type Metrics = Omit<Measurements, 'program' | 'scheduler' | 'stepsPerSecond'>;

export function measure({ semantics, start, create, seeds, maxSteps }: Trial): Metrics {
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
    return {
      run: index + 1,
      seed,
      status: outcome.status,
      steps,
      fairness,
      contextSwitches,
      longestWait,
      longestQueue,
    };
  });
  const most = (key: 'longestWait' | 'longestQueue'): number => runs.reduce((max, run) => Math.max(max, run[key]), 0);
  const hasQueues = semantics.ruleSet.rules.some((rule) => rule.observations.some(({ what }) => what === 'enqueue'));
  const failures = runs
    .filter(({ status }) => status !== 'done')
    .map(({ run, seed, status }) => ({ run, seed, status }));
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
