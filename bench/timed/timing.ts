import { Bench } from 'tinybench';

const LONG_CALL_MS = 100;
/** Shorter than this, the median is that of code which the JIT has not reached yet. */
const LEAST_MS = 2000;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** For what reports its own time. */
export function medianOfThree<Timed extends { ms: number }>(measure: () => Timed): Timed {
  return [measure(), measure(), measure()].sort((a, b) => a.ms - b.ms)[1];
}

export function collectGarbage(): void {
  if (globalThis.gc === undefined) throw new Error('a timed job needs node --expose-gc');
  globalThis.gc();
}

/**
 * The median time of `work`, over at least three calls and two seconds, with no call left out as a warm-up.
 * `prepare` is not timed, nor is collecting the garbage of a long call before it.
 */
export function medianMs(work: () => void, prepare?: () => void): number {
  const bench = new Bench({ time: LEAST_MS, iterations: 3, warmup: false, throws: true });
  let previous = Infinity;
  const sample = (): { overriddenDuration: number; overriddenIterationCost: number } => {
    const entered = bench.now();
    prepare?.();
    if (previous > LONG_CALL_MS) collectGarbage();
    const began = bench.now();
    work();
    const ended = bench.now();
    previous = ended - began;
    return { overriddenDuration: previous, overriddenIterationCost: ended - entered };
  };
  const [{ result }] = bench.add('case', sample, { async: false }).runSync();
  if (result.state !== 'completed') throw new Error(`timing ended as ${result.state}`);
  return result.latency.p50;
}
