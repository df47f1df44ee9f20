import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../loader/rule-sets.js';
import { median } from './timing.js';

/** Arguments of `node` that give `raylab run`. `npm run bench` has built it. */
export function runCommand(...args: string[]): string[] {
  return [join(packageRoot(), 'dist', 'cli.cjs'), 'run', ...args];
}

/** Throws unless the command exits with 0. */
export function msToRun(args: readonly string[]): number {
  const began = performance.now();
  // Loading extra certificates slows every start of Node alike, which would flatter a ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  execFileSync(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  return performance.now() - began;
}

/** The median time of each command. They take turns, so that a change in the machine's load falls on all. */
export function mediansInTurn(commands: readonly (readonly string[])[], rounds: number): number[] {
  const times = Array.from({ length: rounds }, () => commands.map(msToRun));
  return commands.map((_, i) => median(times.map((round) => round[i])));
}

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'raylab-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
