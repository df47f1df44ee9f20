// Installs the dependencies if any is missing, so that a fresh clone needs no command before `npm start` or `npm test`.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './dist.mjs';

const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const isInstalled = (name) => existsSync(join(ROOT, 'node_modules', name, 'package.json'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing the dependencies…');
  const command = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund';
  // npm's report goes to standard error, so that standard output holds only what was asked for.
  process.exitCode = spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
