import { prepare } from '../../library/prepare.js';
import { type RunOptions, runPrepared } from '../../library/run.js';
import { createScheduler } from '../../schedulers/index.js';
import { coreOf } from '../baselines/core.js';
import { DirectInterpreter } from '../baselines/direct.js';
import { type Workload, prepared, ray, workloadSource } from '../programs.js';
import { median } from './timing.js';

const PAIRS = 7;

/** Under priority the source outranks the rest. */
export const SCHEDULING = { seed: 1, favoured: 'source' } as const;

/** Each pair does the same work twice, in ten runs and in one. The first pair only warms the JIT up. */
function growthOf(n: number, runnerFor: (n: number) => () => void): number {
  const [small, large] = [Math.max(2, Math.round(n / 10)), n].map(runnerFor);
  const msEach = (run: () => void, times: number): number => {
    const began = performance.now();
    for (let i = 0; i < times; i++) run();
    return (performance.now() - began) / times;
  };
  return median(Array.from({ length: 1 + PAIRS }, () => msEach(large, 1) / msEach(small, 10)).slice(1));
}

/** The time at n over that at n/10, for all that `run` does with a checked program. */
export function engineGrowth(workload: Workload, n: number, scheduler: string): number {
  return growthOf(n, (size) => {
    const program = prepare(ray(), workloadSource(workload, { n: size }));
    const options: RunOptions =
      scheduler === 'replay'
        ? { replay: runPrepared(ray(), program, { record: true }).schedule }
        : {
            scheduler,
            seed: SCHEDULING.seed,
            priorities: scheduler === 'priority' ? { [SCHEDULING.favoured]: 1 } : {},
          };
    return () => {
      const { status } = runPrepared(ray(), program, options);
      if (status !== 'done') throw new Error(`${workload} under ${scheduler} ended as ${status}`);
    };
  });
}

export function directGrowth(workload: Workload, n: number, scheduler: string): number {
  return growthOf(n, (size) => {
    const core = coreOf(ray().signature, prepared(workloadSource(workload, { n: size })));
    return () => new DirectInterpreter(core, createScheduler(scheduler, { seed: SCHEDULING.seed })).run();
  });
}
