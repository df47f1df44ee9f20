import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from '../timed/command.js';
import type { CoreProgram } from './core.js';
import type { PlainOutcome } from './outcome.js';
import { runPeer } from './peer.js';

export interface RedexReport {
  readonly outcomes: readonly PlainOutcome[];
  readonly steps: number;
  /** As the model reports it: without start-up and printing. */
  readonly ms: number;
}

/** One round-robin run on peers/ray.rkt. */
export function runRedex(program: CoreProgram): RedexReport {
  return inScratchFolder((folder) => {
    const file = join(folder, 'program.json');
    writeFileSync(file, JSON.stringify(program));
    return JSON.parse(runPeer('racket', ['ray.rkt', 'run', file])) as RedexReport;
  });
}
