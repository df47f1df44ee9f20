// Builds dist/. With --types it also writes the library's declarations, which takes much longer than the rest.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DIST, ROOT, STAMP, emit, sourceStamp } from './dist.mjs';
import { EXTRA_BUILDS, NODE_ENTRIES } from './entries.mjs';

const QUICK_COMMANDS = ['run', 'check'];
/** Younger files may belong to a command that is running, or to another build. */
const KEEP_OLD_FILES_MS = 10 * 60_000;
const FOR_NODE = { absWorkingDir: ROOT, bundle: true, write: false, platform: 'node', target: 'node20.19' };

const began = Date.now();
const node = (args, env) =>
  execFileSync(process.execPath, args, { cwd: ROOT, env, stdio: ['ignore', 'pipe', 'inherit'] });

async function buildModules() {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: { ...NODE_ENTRIES, precompute: 'scripts/precompute.ts' },
    format: 'esm',
    splitting: true,
    packages: 'external',
    outdir: DIST,
  });
  // Entries last, so that no one sees an entry whose chunks are missing.
  const isChunk = ({ path }) => /-[A-Z0-9]{8}\.js$/.test(path);
  for (const { path, contents } of outputFiles.sort((a, b) => isChunk(b) - isChunk(a))) emit(path, contents);
}

/** Leaves the other commands out, and loads child_process, which commander imports but we never use, on demand. */
const onlyQuickCommands = {
  name: 'only-quick-commands',
  setup(plugin) {
    plugin.onResolve({ filter: /^\.\/\w+\.js$/ }, ({ path, importer }) =>
      importer === join(ROOT, 'cli', 'commands', 'index.ts') && !QUICK_COMMANDS.includes(path.slice(2, -3))
        ? { path, external: true }
        : undefined,
    );
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({ path, namespace: 'on-demand' }));
    plugin.onLoad({ filter: /./, namespace: 'on-demand' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, key) => process.getBuiltinModule('${path}')[key] });`,
    }));
  },
};

async function buildQuickScript() {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ['cli/main.ts'],
    format: 'cjs',
    define: { 'import.meta.url': 'importMetaUrl' },
    minifyWhitespace: true,
    lineLimit: 500,
    plugins: [onlyQuickCommands],
  });
  // A script that comes from a code cache cannot use import(), so the launcher lends it its own.
  const body = outputFiles[0].text.replace(/(?<![\w.])import\(/g, 'importModule(');
  const cache = `quick-${createHash('sha256').update(body).digest('hex').slice(0, 16)}.cache`;
  emit('quick.js', `// ${cache}\n(function (require, importMetaUrl, importModule) {${body}})`);
  return cache;
}

async function buildLauncher() {
  const { outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ['cli/launcher.ts'],
    format: 'cjs',
    define: { 'import.meta.url': 'importMetaUrl', QUICK_COMMANDS: JSON.stringify(QUICK_COMMANDS) },
    banner: { js: "#!/usr/bin/env node\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  emit('cli.cjs', outputFiles[0].text, 0o755);
}

/** V8 reads ASCII much faster than other UTF-8. */
function asciiJson(data) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(data).replace(/[^ -~]/g, escape);
}

function writeCodeCache(name) {
  const draft = join(DIST, `${name}.${process.pid}.tmp`);
  node([join(DIST, 'cli.cjs'), 'run', 'examples/relay.ray'], { ...process.env, RAYLAB_WRITE_CODE_CACHE: draft });
  renameSync(draft, join(DIST, name));
}

function removeOldFiles(keepMs) {
  for (const name of readdirSync(DIST)) {
    const file = statSync(join(DIST, name), { throwIfNoEntry: false });
    if (file?.isFile() && file.mtimeMs < began - keepMs) rmSync(join(DIST, name), { force: true });
  }
}

const withTypes = process.argv.includes('--types');
const stamp = sourceStamp();
const isCurrent = existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp;
if (!(isCurrent && process.argv.includes('--if-stale'))) {
  const [cache] = await Promise.all([buildQuickScript(), buildModules(), buildLauncher()]);
  const { PRECOMPUTED } = await import('../dist/precompute.js');
  for (const [path, compute] of PRECOMPUTED) emit(join(ROOT, path), asciiJson(compute()));
  writeCodeCache(cache);
  for (const extra of EXTRA_BUILDS) await extra();
  emit(STAMP, stamp);
  removeOldFiles(withTypes ? 1000 : KEEP_OLD_FILES_MS);
}
if (withTypes) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  node([tsc, '--project', 'tsconfig.types.json']);
}
