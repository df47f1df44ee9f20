import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

// Built as dist/cli.cjs. The quick commands are in one script with a V8 code cache; the rest load as ES modules.

/** The build defines it. */
declare const QUICK_COMMANDS: readonly string[];

type Bundle = (require: NodeJS.Require, url: string, load: (specifier: string) => Promise<unknown>) => void;

function load(specifier: string): Promise<unknown> {
  return import(specifier);
}

/** V8 refuses a cache from another version, but checks only the length of the source: the name holds its hash. */
function cacheFor(source: string): URL {
  return new URL(/^\/\/ (\S+)/.exec(source)?.[1] ?? '', import.meta.url);
}

function readCache(cache: URL): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

function runQuick(): void {
  const filename = fileURLToPath(new URL('quick.js', import.meta.url));
  const source = readFileSync(filename, 'utf8');
  const script = new Script(source, { filename, cachedData: readCache(cacheFor(source)) });
  // The build asks for the cache after a run, when it holds every function that a run needs.
  const wanted = process.env.RAYLAB_WRITE_CODE_CACHE;
  if (wanted !== undefined) process.on('exit', () => writeFileSync(wanted, script.createCachedData()));
  (script.runInThisContext() as Bundle)(createRequire(filename), import.meta.url, load);
}

if (QUICK_COMMANDS.includes(process.argv[2])) runQuick();
else void load('./main.js');
