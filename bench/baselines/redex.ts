import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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
  const folder = mkdtempSync(join(tmpdir(), 'raylab-redex-'));
  try {
    const file = join(folder, 'program.json');
    writeFileSync(file, JSON.stringify(program));
    return JSON.parse(runPeer('racket', ['ray.rkt', 'run', file])) as RedexReport;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
