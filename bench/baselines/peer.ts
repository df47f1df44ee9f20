import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const PEERS = fileURLToPath(new URL('../peers/', import.meta.url));

export function isInstalled(command: 'maude' | 'racket'): boolean {
  return spawnSync(command, ['--version']).status === 0;
}

/** Runs a tool in the folder of the models, and gives what it printed. Any complaint of its is a failure. */
export function runPeer(command: string, args: readonly string[], input: string = ''): string {
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    cwd: PEERS,
    // Maude looks for files in PWD, not in its working directory.
    env: { ...process.env, PWD: PEERS },
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
  });
  if (error !== undefined) throw error;
  if (status !== 0 || stderr !== '') throw new Error(`${command} failed (exit ${status}): ${stderr.slice(0, 1000)}`);
  return stdout;
}
