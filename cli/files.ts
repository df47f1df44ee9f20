import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { refuse } from '../engine/diagnostic.js';

export type Content = string | Uint8Array;

/** Lists what raylab wrote into a folder, which is all that it will replace there. */
const LEDGER = '.raylab-files';
const LEDGER_HEADER = 'raylab files 1';
const REASONS = new Map([
  ['ENOENT', 'its folder does not exist'],
  ['ENOTDIR', 'part of its path is a file, not a folder'],
  ['EEXIST', 'part of its path is a file, not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENOSPC', 'the disk is full'],
]);

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return refuse('unwritable-file', `cannot write ${path}: ${REASONS.get(code) ?? code}`);
  }
}

/** Every file is written beside its place before any is moved there. */
function writeTogether(files: readonly (readonly [path: string, content: Content])[]): void {
  const drafts: { path: string; target: string; draft: string }[] = [];
  try {
    for (const [path, content] of files) {
      writing(path, () => {
        const existing = statSync(path, { throwIfNoEntry: false });
        // A device or a pipe must not be replaced, and a folder refuses.
        if (existing?.isFile() === false) {
          writeFileSync(path, content);
          return;
        }
        mkdirSync(dirname(path), { recursive: true });
        const target = existing ? realpathSync(path) : path;
        const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
        drafts.push({ path, target, draft });
        writeFileSync(draft, content, { mode: existing?.mode });
      });
    }
    for (const { path, target, draft } of drafts) writing(path, () => renameSync(draft, target));
  } finally {
    for (const { draft } of drafts) if (existsSync(draft)) rmSync(draft);
  }
}

/** Writes a file that the user named, whole or not at all. */
export function writeFile(path: string, content: Content): void {
  writeTogether([[path, content]]);
}

/** Writes `stem` with each ending, and gives the paths. If other content has one of them, it tries `stem-2`, etc. */
export function writeNewFiles(stem: string, files: ReadonlyMap<string, string>): string[] {
  const isFree = (path: string, content: string): boolean => {
    const existing = lstatSync(path, { throwIfNoEntry: false });
    return existing === undefined || (existing.isFile() && readFileSync(path, 'utf8') === content);
  };
  for (let copy = 1; ; copy++) {
    const wanted = [...files].map(
      ([ending, content]) => [`${stem}${copy > 1 ? `-${copy}` : ''}${ending}`, content] as const,
    );
    if (!writing(stem, () => wanted.every(([path, content]) => isFree(path, content)))) continue;
    writeTogether(wanted);
    return wanted.map(([path]) => path);
  }
}

/** Refuses, before any long work, an output that cannot be a file or is one of the inputs. */
export function checkOutput(path: string, inputs: readonly string[] = []): void {
  if (path === '-') refuse('unwritable-file', 'an output needs a name: - stands only for standard input');
  const existing = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  if (existing?.isDirectory()) refuse('unwritable-file', `cannot write ${path}: it is a folder`);
  if (existing?.isFile() && inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(path))) {
    refuse('unwritable-file', `will not write over ${path}, which is an input`);
  }
}

/** Writes files, by relative path, into a folder. It deletes nothing, and replaces only what it wrote before. */
export function writeFolder(folder: string, files: Iterable<readonly [name: string, content: Content]>): void {
  const ledger = join(folder, LEDGER);
  const written = new Set(writing(ledger, () => (existsSync(ledger) ? readFileSync(ledger, 'utf8').split('\n') : [])));
  const wanted = [...files];
  for (const [name, content] of wanted) {
    const path = join(folder, name);
    const isOurs = written.has(name) || !existsSync(path);
    if (!isOurs && !writing(path, () => readFileSync(path)).equals(Buffer.from(content))) {
      refuse('unwritable-file', `will not write over ${path}, which raylab did not write`, undefined, [
        'Move it away, or choose another folder.',
      ]);
    }
    written.add(name);
  }
  const names = [...written].filter((name) => name !== '' && name !== LEDGER_HEADER).sort();
  writeTogether([
    [ledger, `${[LEDGER_HEADER, ...names].join('\n')}\n`],
    ...wanted.map(([name, content]) => [join(folder, name), content] as const),
  ]);
}
