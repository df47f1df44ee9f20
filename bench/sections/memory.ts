import { type Settings, figure, judged, printTable, sizeOf } from '../section.js';
import { isolated } from '../timed/isolate.js';

const MOST_RETAINED_KB = 256;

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
