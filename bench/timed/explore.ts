import { explore } from '../../engine/explore/index.js';
import { outcomeDigest } from '../baselines/outcome.js';
import { prepared, ray, workloadSource } from '../programs.js';

export interface ExploreTiming {
  readonly ms: number;
  /** Of all the process's threads, the garbage collector's included. */
  readonly cpuMs: number;
  readonly states: number;
  readonly peakBytes: number;
  readonly outcomes: readonly string[];
}

/** One search in a cold process, as the command does it, with a schedule for each outcome. */
export function timeExplore(n: number): ExploreTiming {
  const start = ray().start(prepared(workloadSource('race', { n })));
  ray().stepper();
  const [began, cpuBefore] = [performance.now(), process.cpuUsage()];
  const { endings, states, complete } = explore(ray(), start);
  for (const ending of endings) ending.choices();
  const [ms, { user, system }] = [performance.now() - began, process.cpuUsage(cpuBefore)];
  if (!complete) throw new Error(`race at n = ${n} was not explored completely`);
  const outcomes = endings.map(({ outcome }) => outcomeDigest(outcome));
  return { ms, cpuMs: (user + system) / 1000, states, peakBytes: process.resourceUsage().maxRSS * 1024, outcomes };
}
