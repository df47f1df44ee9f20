import type { State } from '../../engine/program.js';
import type { Scheduler } from '../../engine/run/scheduler.js';
import type { Semantics } from '../../engine/semantics.js';

/** The runs of one program under one scheduler. */
export interface Trial {
  readonly semantics: Semantics;
  readonly start: State;
  readonly create: (seed: number) => Scheduler;
  readonly seeds: readonly number[];
  readonly maxSteps: number;
}

/** Which thread took which steps of one run. The run is cut into slices of `sliceSteps` steps. */
export interface Timeline {
  readonly steps: number;
  readonly sliceSteps: number;
  /** `steps[i]` is how many steps of slice i went to threads of this name. */
  readonly lanes: readonly { readonly name: string; readonly steps: readonly number[] }[];
}

/** One scheduler on one program, over all seeds. `null` stands where there was nothing to measure. */
export interface Measurements {
  readonly program: string;
  readonly scheduler: string;
  /** The mean of a run, as are `contextSwitches` and `fairness`. */
  readonly steps: number;
  /** With its 95% confidence interval. */
  readonly stepsPerSecond: { readonly mean: number; readonly low: number; readonly high: number };
  readonly contextSwitches: number;
  readonly longestWait: number;
  readonly fairness: number;
  /** Steps from an event's publication to its consumption. */
  readonly latency: { readonly median: number; readonly p99: number } | null;
  readonly longestQueue: number | null;
  readonly distinctOutcomes: number;
  /** Runs whose status is not `done`. */
  readonly failures: number;
  readonly firstFailure: { readonly run: number; readonly seed: number; readonly status: string } | null;
  /** Of the first seed. */
  readonly timeline: Timeline;
}

export interface Comparison {
  readonly version: 1;
  readonly rules: string;
  readonly seeds: readonly number[];
  /** By program, then by scheduler. */
  readonly results: readonly Measurements[];
  /** Which priorities had no effect. */
  readonly notices?: readonly string[];
}
