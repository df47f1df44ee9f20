import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

let isBuilt = false;

/** The path of the built command, which is built first if the sources are newer. */
export function builtCli() {
  if (!isBuilt) execFileSync(process.execPath, ['scripts/build.mjs', '--if-stale'], { cwd: ROOT });
  isBuilt = true;
  return join(ROOT, 'dist', 'cli.cjs');
}

interface Options {
  input?: string | Buffer;
  cwd?: string;
  env?: Record<string, string>;
}

export function execute(file: string, args: string[], { input, cwd = ROOT, env }: Options = {}) {
  const { status, stdout, stderr } = spawnSync(file, args, {
    input,
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 280_000,
  });
  return { status, stdout, stderr };
}

export function raylab(args: string[], options?: Options) {
  return execute(process.execPath, [builtCli(), ...args], options);
}

/** Runs a shell line in which `raylab` is the built command. */
export function shell(line: string, options: Options = {}) {
  const env = { ...options.env, TEST_NODE: process.execPath, TEST_CLI: builtCli() };
  return execute('bash', ['-c', `raylab() { "$TEST_NODE" "$TEST_CLI" "$@"; }\n${line}`], { ...options, env });
}

const folders: string[] = [];
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function writeInto(folder: string, files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A new folder that holds these files, and is removed after the test file has run. */
export function scratch(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'raylab test '));
  folders.push(folder);
  writeInto(folder, files);
  return folder;
}
