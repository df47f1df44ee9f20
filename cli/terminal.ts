import { fstatSync, writeSync } from 'node:fs';
import { stringify } from '../engine/stringify.js';

const [OUT, ERR] = [1, 2] as const;
type Stream = typeof OUT | typeof ERR;

const WAIT_FOR_READER_MS = 2;
const PROGRESS_INTERVAL_MS = 200;
const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;

const terminals = new Map<Stream, NodeJS.WriteStream | undefined>();
let progressShown = false;
let progressAt = Date.now();

/** Node's own streams are slow to set up and write to pipes asynchronously, so they serve only terminals. */
function terminalOf(stream: Stream): NodeJS.WriteStream | undefined {
  if (!terminals.has(stream)) {
    const own = fstatSync(stream).isCharacterDevice() ? (stream === OUT ? process.stdout : process.stderr) : undefined;
    terminals.set(stream, own?.isTTY === true ? own : undefined);
  }
  return terminals.get(stream);
}

function writeAll(stream: Stream, text: string): void {
  const terminal = terminalOf(stream);
  if (terminal !== undefined) return void terminal.write(text);
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has had enough.
      if (code === 'EPIPE' || code === 'ECONNRESET') process.exit();
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAIT_FOR_READER_MS);
    }
  }
}

export function clearProgress(): void {
  if (progressShown) writeAll(ERR, '\r\x1b[K');
  progressShown = false;
}

/** One line on standard error that replaces the last, if that is a terminal. Call it as often as you like. */
export function progress(text: string): void {
  const terminal = terminalOf(ERR);
  if (terminal === undefined || Date.now() - progressAt < PROGRESS_INTERVAL_MS) return;
  writeAll(ERR, `\r\x1b[K${text.slice(0, (terminal.columns || 80) - 1)}`);
  [progressShown, progressAt] = [true, Date.now()];
}

/** Writes to standard output as it is. All of it is written on return; if the reader has gone, the process ends. */
export function write(text: string): void {
  clearProgress();
  writeAll(OUT, text);
}

export function print(line: string): void {
  write(`${line}\n`);
}

export function printJson(value: unknown): void {
  print(stringify(value));
}

/** A line on standard error. */
export function warn(line: string): void {
  clearProgress();
  writeAll(ERR, `${line}\n`);
}

/** For standard output. */
export function paint(colour: keyof typeof COLOURS, text: string): string {
  const isWanted = terminalOf(OUT) !== undefined && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return isWanted ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Colours the marks of premises that held and failed. */
export function marked(text: string): string {
  return text.replace(/^( *)([✓✗])/gm, (_, indent: string, mark: string) => {
    return indent + paint(mark === '✓' ? 'green' : 'red', mark);
  });
}

/** `1 step`, `1,500 steps`. */
export function count(number: number, noun: string): string {
  return `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${number === 1 ? '' : 's'}`;
}
