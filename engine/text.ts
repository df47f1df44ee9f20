import type { Span } from '../spec/rule.generated.js';
import { refuse, type Source } from './diagnostic.js';
import { LIMITS } from './limits.js';

const ENCODING_SAMPLE = 4096;

export function checkSize(file: string, size: number, most: number = LIMITS.sourceBytes): void {
  if (size > most) refuse('limit', `${file} is larger than the limit of ${most / 2 ** 20} MB`);
}

/** Undoes what editors and word processors do to text: line ends, odd spaces, invisible marks, split accents. */
function normalizeText(text: string): string {
  if (!/[^\t\n -~]/.test(text)) return text;
  return text
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, '\n')
    .replace(/[\ufeff\u00ad\u200b\u200e\u200f\u2060]/g, '')
    .replace(/[\f\v\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]/g, ' ')
    .normalize('NFC');
}

export function normalizeSource({ file, text }: Source, mostBytes?: number): Source {
  checkSize(file, text.length, mostBytes);
  return { file, text: normalizeText(text) };
}

/** Without a byte order mark, UTF-16 shows in the zero high bytes of its ASCII characters. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, ENCODING_SAMPLE);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) * 4 <= sample.length) return 'utf-8';
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function isValid(encoding: string, bytes: Uint8Array): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function placeOf(file: string, text: string, offset: number): Span {
  const before = normalizeText(text.slice(0, offset)).split('\n');
  return { file, line: before.length, column: before[before.length - 1].length + 1 };
}

/** Takes UTF-8, UTF-16 and Latin-1. */
export function decodeSource(file: string, bytes: Uint8Array, mostBytes?: number): Source {
  checkSize(file, bytes.length, mostBytes);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  // eslint-disable-next-line no-control-regex -- no text has these
  const control = text.search(/[\0-\x08]/);
  if (control >= 0)
    refuse('binary-file', `${file} is not a text file: it has a control byte`, placeOf(file, text, control));
  const escape = text.indexOf('\x1b');
  if (escape >= 0)
    refuse(
      'binary-file',
      "this is a terminal's escape code, as left by copying coloured text",
      placeOf(file, text, escape),
    );
  if (isValid(encoding, bytes)) return { file, text: normalizeText(text) };
  // Reading damaged Unicode as Latin-1 would garble all its symbols.
  if (encoding !== 'utf-8' || /[\u0080-\ufffc]/.test(text)) {
    refuse(
      'bad-encoding',
      `this byte is not ${encoding.toUpperCase()}, though the rest of the file is`,
      placeOf(file, text, text.indexOf('\ufffd')),
    );
  }
  return { file, text: normalizeText(new TextDecoder('latin1').decode(bytes)) };
}
