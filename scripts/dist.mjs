import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
export const DIST = join(ROOT, 'dist');
/** Holds the `sourceStamp()` of the last build. */
export const STAMP = join(DIST, 'stamp');

const SOURCE_FOLDERS = 'cli engine examples language library loader playground rules schedulers scripts spec'.split(
  ' ',
);
const SOURCE_FILES = ['index.ts', 'package.json', 'package-lock.json'];

/** Writes a file, by its path from dist/, so that no reader sees half of it. */
export function emit(name, content, mode) {
  const path = resolve(DIST, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}.tmp`, content, { mode });
  renameSync(`${path}.${process.pid}.tmp`, path);
}

/** Changes whenever a build would differ. */
export function sourceStamp() {
  const files = SOURCE_FOLDERS.filter((folder) => existsSync(join(ROOT, folder))).flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  const hash = createHash('sha256').update(process.version);
  for (const file of [...SOURCE_FILES, ...files.sort()]) {
    const path = join(ROOT, file);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) hash.update(file).update(readFileSync(path));
  }
  return hash.digest('hex');
}
