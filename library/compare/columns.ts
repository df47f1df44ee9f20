import type { Measurements } from './comparison.js';

/** A metric as people read it, in the table and in the report. */
export interface Column {
  readonly heading: string;
  readonly meaning: string;
  readonly text: (result: Measurements) => string;
  /** What the report plots: a value, and the range that is drawn through it. */
  readonly plotted?: (result: Measurements) => { value: number; range?: [number, number] } | undefined;
}

const NOTHING = '-';

const whole = (value: number | null): string => (value === null ? NOTHING : Math.round(value).toLocaleString('en-US'));

export function compact(value: number): string {
  return value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
}

function speed({ stepsPerSecond: { mean, high } }: Measurements): string {
  return mean === 0 ? NOTHING : `${compact(mean)} ±${(((high - mean) / mean) * 100).toFixed(1)}%`;
}

export const COLUMNS: readonly Column[] = [
  { heading: 'steps', meaning: 'The mean length of a run.', text: ({ steps }) => whole(steps) },
  {
    heading: 'steps/s',
    meaning: 'Steps a second in runs that measure nothing else, with the 95% confidence interval.',
    text: speed,
    plotted: ({ stepsPerSecond: { mean, low, high } }) => ({ value: mean, range: [low, high] }),
  },
  {
    heading: 'switches',
    meaning: 'Steps taken by another thread than the step before: the mean of a run.',
    text: ({ contextSwitches }) => whole(contextSwitches),
    plotted: ({ contextSwitches }) => ({ value: contextSwitches }),
  },
  {
    heading: 'longest wait',
    meaning: 'The most steps that others took while one thread was ready, in any run.',
    text: ({ longestWait }) => whole(longestWait),
    plotted: ({ longestWait }) => ({ value: longestWait }),
  },
  {
    heading: 'fairness',
    meaning: 'Jain’s index of the steps that threads got against their equal share. 1 is perfectly fair.',
    text: ({ fairness }) => fairness.toFixed(3),
    plotted: ({ fairness }) => ({ value: fairness }),
  },
  {
    heading: 'latency p50/p99',
    meaning: 'Steps from an event’s publication to its consumption: the median and the 99th percentile.',
    text: ({ latency }) => (latency === null ? NOTHING : `${whole(latency.median)} / ${whole(latency.p99)}`),
    plotted: ({ latency }) =>
      latency === null ? undefined : { value: latency.median, range: [latency.median, latency.p99] },
  },
  {
    heading: 'longest queue',
    meaning: 'The most events that waited for one reader, in any run.',
    text: ({ longestQueue }) => whole(longestQueue),
    plotted: ({ longestQueue }) => (longestQueue === null ? undefined : { value: longestQueue }),
  },
  {
    heading: 'outcomes',
    meaning: 'Distinct outcomes over all seeds.',
    text: ({ distinctOutcomes }) => whole(distinctOutcomes),
  },
  {
    heading: 'first failure',
    meaning: 'The first run that did not end in done.',
    text: ({ firstFailure: first }) => (first === null ? NOTHING : `run ${first.run} (seed ${first.seed})`),
  },
];
