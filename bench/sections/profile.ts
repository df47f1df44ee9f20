import { type Settings, printTable, sizeOf } from '../section.js';
import { isolated } from '../timed/isolate.js';

const LEAST_PERCENT = 0.5;

export function profile({ workloads, scale }: Settings): void {
  for (const workload of workloads) {
    const n = sizeOf(workload, scale);
    const costs = isolated('profileRules', workload, n)
      .map((cost) => ({ ...cost, ms: (cost.fired * cost.nanoseconds) / 1e6 }))
      .sort((a, b) => b.ms - a.ms);
    const total = costs.reduce((sum, { ms }) => sum + ms, 0);
    const shown = costs.filter(({ ms }) => (ms / total) * 100 >= LEAST_PERCENT);
    printTable(
      `Rules in ${workload} at n = ${n} (the step function alone, repeated from sampled states)`,
      [
        ['rule', 'fired', 'ns each', 'ms', '%'],
        ...shown.map(({ rule, fired, nanoseconds, ms }) => [rule, fired, nanoseconds, ms, (ms / total) * 100]),
      ],
      `${costs.length - shown.length} more rules take under ${LEAST_PERCENT}% each.`,
    );
  }
}
