import { closeSync, openSync, readSync } from 'node:fs';
import { refuse, type Source } from '../engine/diagnostic.js';
import { LIMITS } from '../engine/limits.js';
import { checkSize, decodeSource } from '../engine/text.js';

const CHUNK_BYTES = 64 * 1024;
const STANDARD_INPUT = 0;
const WAIT_FOR_INPUT_MS = 10;
const REASONS = new Map([
  ['ENOENT', 'there is no such file'],
  ['ENOTDIR', 'there is no such file'],
  ['EISDIR', 'it is a folder, not a file'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['ELOOP', 'its symbolic links form a loop'],
  ['ENAMETOOLONG', 'its name is too long'],
]);

/** Runs `work`, and refuses `path` if the file system does. */
export function reading<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return refuse(
      code === 'ENOENT' || code === 'ENOTDIR' ? 'missing-file' : 'unreadable-file',
      `cannot read ${path}: ${REASONS.get(code) ?? code}`,
    );
  }
}

function readChunk(descriptor: number, chunk: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      // A pipe that does not block has nothing yet.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAIT_FOR_INPUT_MS);
    }
  }
}

/** In chunks, because a pipe or a device does not tell its size. */
function readAll(descriptor: number, file: string, mostBytes: number): Buffer {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  let size = 0;
  for (let count = readChunk(descriptor, chunk); count > 0; count = readChunk(descriptor, chunk)) {
    checkSize(file, (size += count), mostBytes);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
  return Buffer.concat(chunks);
}

let isInputRead = false;

/** The one place that reads text. */
function readText(path: string, mostBytes: number, file: string = path === '-' ? '<stdin>' : path): Source {
  if (path === '-' && isInputRead)
    refuse('unreadable-file', 'standard input can be read only once, so only one - may be given');
  isInputRead ||= path === '-';
  return reading(file, () => {
    const descriptor = path === '-' ? STANDARD_INPUT : openSync(path, 'r');
    try {
      return decodeSource(file, readAll(descriptor, file, mostBytes), mostBytes);
    } finally {
      if (path !== '-') closeSync(descriptor);
    }
  });
}

/** `-` is standard input. `file` is what messages call it. */
export function readSource(path: string, file?: string): Source {
  return readText(path, LIMITS.sourceBytes, file);
}

export function readScheduleSource(path: string): Source {
  return readText(path, LIMITS.scheduleBytes);
}
