import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../loader/rule-sets.js';
import { type Settings, figure, judged, printTable } from '../section.js';
import { isolated } from '../timed/isolate.js';
import { MOST_GROWTH } from './scaling.js';

const LEAST_VERIFIED_STEPS = 5000;

export function check({ scale }: Settings): void {
  const counts = [1000, 2000, 5000, 10_000].map((count) => Math.round(count * Math.max(scale, 0.05)));
  const times = counts.map((count) => isolated('timeCheck', count));
  const growth = times[times.length - 1] / times[0];
  printTable(
    'Reading and type-checking',
    [['statements', 'ms', 'µs each'], ...counts.map((count, i) => [count, times[i], (times[i] / count) * 1000])],
    `Ten times the statements take ${judged(figure(growth), growth <= MOST_GROWTH)} times as long.`,
    `Target: at most ${MOST_GROWTH}.`,
  );
}

export function verify(): void {
  const folder = join(packageRoot(), 'examples');
  const rows = readdirSync(folder)
    .filter((file) => file.endsWith('.ray'))
    .map((file) => {
      const { ms, steps } = isolated('timeVerify', join(folder, file));
      const rate = (steps / ms) * 1000;
      return [file, steps, judged(figure(rate), rate >= LEAST_VERIFIED_STEPS)];
    });
  const target = `Target: ${figure(LEAST_VERIFIED_STEPS)} steps/s.`;
  printTable('Running with --verify', [['example', 'steps', 'steps/s'], ...rows], target);
}
