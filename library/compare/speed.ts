import { Machine } from '../../engine/run/machine.js';
import type { Measurements, Trial } from './comparison.js';

const LEAST_SAMPLES = 5;

/** Times bare runs, taking the seeds in turn. Each sample is one run's time for a step. */
export async function stepsPerSecond(
  { semantics, start, create, seeds, maxSteps }: Trial,
  time: number,
): Promise<Measurements['stepsPerSecond']> {
  const { Bench } = await import('tinybench');
  const iterations = Math.max(LEAST_SAMPLES, seeds.length);
  const bench = new Bench({ time, iterations, warmupTime: time / 2, warmupIterations: 1, throws: true });
  let runs = 0;
  let steps = 0;
  const sample = (): { overriddenDuration: number; overriddenIterationCost: number } => {
    const created = bench.now();
    const machine = new Machine(semantics, start, create(seeds[runs++ % seeds.length]), { runsAhead: true });
    const began = bench.now();
    machine.run(maxSteps);
    const ended = bench.now();
    steps += machine.steps;
    return {
      overriddenDuration: (ended - began) / Math.max(1, machine.steps),
      overriddenIterationCost: ended - created,
    };
  };
  const [{ result }] = bench.add('step', sample, { async: false }).runSync();
  if (result.state !== 'completed') throw new Error(`timing ended as ${result.state}`);
  const { mean, moe } = result.throughput;
  return steps === 0 ? { mean: 0, low: 0, high: 0 } : { mean, low: Math.max(0, mean - moe), high: mean + moe };
}
