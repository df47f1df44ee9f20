import Benchmark from 'benchmark';
import { createScheduler } from '../../schedulers/index.js';
import { median } from './timing.js';

const BATCH = 1000;

/** Nanoseconds for choosing a thread, and for choosing one that then leaves while another arrives. */
export interface SchedulerCost {
  readonly choose: number;
  readonly turnover: number;
}

function nanoseconds(batch: () => void, maxTime: number): number {
  const benchmark = new Benchmark(batch, { maxTime, minTime: maxTime / 10 }).run();
  if (benchmark.aborted) throw benchmark.error;
  return (median(benchmark.stats.sample) * 1e9) / BATCH;
}

export function timeScheduler(kind: string, count: number, seconds: number): SchedulerCost {
  const threads = Array.from({ length: count }, (_, id) => ({ id, name: `t${id}` }));
  // A priority for each thread is the worst case.
  const priorities = new Map(threads.map(({ id, name }) => [name, (id * 7919) % count]));
  const scheduler = createScheduler(kind, { seed: 1, priorities });
  for (const thread of threads) scheduler.add(thread);
  let step = 0;
  const choose = (): void => {
    for (let i = 0; i < BATCH; i++) scheduler.next(step++);
  };
  const turnover = (): void => {
    for (let i = 0; i < BATCH; i++) {
      const thread = scheduler.next(step++);
      scheduler.remove(thread);
      scheduler.add(thread);
    }
  };
  return { choose: nanoseconds(choose, seconds), turnover: nanoseconds(turnover, seconds) };
}
