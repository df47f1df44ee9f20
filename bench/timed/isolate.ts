import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../loader/rule-sets.js';
import type { Jobs } from './child.js';

let bundle: string | undefined;

/** Bundled as the command is: tsx would wrap every closure to keep its name, which shows in the times. */
function bundleChild(): string {
  const outfile = join(packageRoot(), 'node_modules', '.cache', `raylab-bench-${process.pid}.mjs`);
  const entryPoints = [join(packageRoot(), 'bench', 'timed', 'child.ts')];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    logLevel: 'error',
  });
  process.on('exit', () => rmSync(outfile, { force: true }));
  return outfile;
}

/** Does a job in a process of its own, so that what the JIT learnt from one case does not reach the next. */
export function isolated<Name extends keyof Jobs>(name: Name, ...args: Parameters<Jobs[Name]>): ReturnType<Jobs[Name]> {
  const output = execFileSync(
    process.execPath,
    ['--expose-gc', (bundle ??= bundleChild()), name, JSON.stringify(args)],
    {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  return JSON.parse(output) as ReturnType<Jobs[Name]>;
}
