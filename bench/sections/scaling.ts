import { SCHEDULER_NAMES } from '../../schedulers/index.js';
import { type Settings, figure, judged, printTable, sizeOf } from '../section.js';
import { isolated } from '../timed/isolate.js';

/** Ten times the work may take this many times as long. */
export const MOST_GROWTH = 15;
const MOST_RETAINED_KB = 256;

export function scaling({ workloads, scale }: Settings): void {
  const schedulers = [...SCHEDULER_NAMES, 'replay'];
  const rows = workloads.map((workload) => [
    workload,
    ...schedulers.map((scheduler) => {
      const [small, large] = [scale / 10, scale].map((part) => {
        const { ms, outcome } = isolated('timeEngine', workload, sizeOf(workload, part), scheduler, 'compiled');
        if (!outcome.startsWith('done ')) throw new Error(`${workload} under ${scheduler} ended as ${outcome}`);
        return ms;
      });
      return judged(`${figure(large / small)} (${figure(large)} ms)`, large / small <= MOST_GROWTH);
    }),
  ]);
  const title = 'The time at n over the time at n/10 (and the time at n)';
  printTable(title, [['workload', ...schedulers], ...rows], `Target: at most ${MOST_GROWTH}.`);
}

export function memory({ scale }: Settings): void {
  const samples = isolated('retainedBytes', 'loop', sizeOf('loop', scale));
  const growth = (samples[samples.length - 1].bytes - Math.min(...samples.map(({ bytes }) => bytes))) / 1024;
  printTable(
    'The live heap during loop',
    [
      ['steps', ...samples.map(({ steps }) => steps)],
      ['KB', ...samples.map(({ bytes }) => bytes / 1024)],
    ],
    `Growth: ${judged(`${figure(growth)} KB`, growth <= MOST_RETAINED_KB)}.`,
    `Target: constant, to within ${MOST_RETAINED_KB} KB.`,
  );
}
