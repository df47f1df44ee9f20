import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../loader/rule-sets.js';
import { type Settings, figure, judged, printTable } from '../section.js';
import { median } from '../timed/timing.js';

const MOST_TIMES_NODE = 3;

function msToRun(args: readonly string[]): number {
  const began = performance.now();
  // Loading extra certificates slows every start of Node alike, which would flatter the ratio.
  execFileSync(process.execPath, args, { env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } });
  return performance.now() - began;
}

export function startup({ scale }: Settings): void {
  const cli = join(packageRoot(), 'dist', 'cli.cjs');
  if (!existsSync(cli)) {
    console.log('Skipping start-up: `npm run build` has not made dist/cli.cjs.\n');
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), 'raylab-startup-'));
  try {
    const program = join(folder, 'one-line.ray');
    writeFileSync(program, '1 + 2\n');
    // In turn, so that a change in the machine's load falls on both.
    const pairs = Array.from({ length: Math.max(5, Math.round(31 * scale)) }, () => ({
      node: msToRun(['-e', '0']),
      raylab: msToRun([cli, 'run', program]),
    }));
    const node = median(pairs.map((pair) => pair.node));
    const raylab = median(pairs.map((pair) => pair.raylab));
    printTable(
      `Start-up (median ms of ${pairs.length})`,
      [
        ['node -e 0', node],
        ['raylab run one-line.ray', raylab],
      ],
      `Ratio: ${judged(figure(raylab / node), raylab / node <= MOST_TIMES_NODE)}. Target: at most ${MOST_TIMES_NODE}.`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
