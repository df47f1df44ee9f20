import { SCHEDULER_NAMES } from '../../schedulers/index.js';
import { type Settings, figure, printTable } from '../section.js';
import { isolated } from '../timed/isolate.js';

const THREADS = [10, 100, 1000, 10_000, 100_000];

export function schedulers({ scale }: Settings): void {
  const rows = SCHEDULER_NAMES.map((name) => [
    name,
    ...THREADS.map((count) => {
      const { choose, turnover } = isolated('timeScheduler', name, count, Math.max(0.05, scale / 2));
      return `${figure(choose)} / ${figure(turnover)}`;
    }),
  ]);
  const title = 'Median ns to choose a thread / to choose it, remove it and add it again';
  printTable(title, [['threads', ...THREADS], ...rows]);
}
