import { Random } from '../../engine/random.js';
import { drive } from '../../engine/run/drive.js';
import { Machine, type StepEvent } from '../../engine/run/machine.js';
import { createScheduler } from '../../schedulers/index.js';
import { type Workload, ray } from '../programs.js';
import { NO_LIMIT, startOf } from './runs.js';

const SAMPLES = 256;
const MS_FOR_A_RULE = 40;
const STEPS_BETWEEN_CLOCK_READS = 100;

export interface RuleCost {
  readonly rule: string;
  readonly fired: number;
  readonly nanoseconds: number;
}

/**
 * One step is too short for the clock. So a uniform sample of the states in which each rule fired is kept, which
 * costs nothing as states are persistent, and the step is repeated from those.
 */
export function profileRules(workload: Workload, n: number): RuleCost[] {
  const start = startOf(workload, n);
  const random = new Random(1);
  const rules = new Map<string, { fired: number; states: StepEvent['before'][] }>();
  const sample = ({ successor: { rule }, before }: StepEvent): void => {
    const seen = rules.get(rule) ?? { fired: 0, states: [] };
    rules.set(rule, seen);
    const place = ++seen.fired <= SAMPLES ? seen.states.length : random.below(seen.fired);
    if (place < SAMPLES) seen.states[place] = before;
  };
  drive(new Machine(ray(), start, createScheduler('round-robin')), { maxSteps: NO_LIMIT, onStep: sample });
  const stepper = ray().stepper();
  return [...rules].map(([rule, { fired, states }]) => {
    const began = performance.now();
    let steps = 0;
    do {
      for (const until = steps + STEPS_BETWEEN_CLOCK_READS; steps < until; steps += states.length) {
        for (const { shared, thread } of states) stepper.step(start.given, shared, thread);
      }
    } while (performance.now() - began < MS_FOR_A_RULE);
    return { rule, fired, nanoseconds: ((performance.now() - began) * 1e6) / steps };
  });
}
