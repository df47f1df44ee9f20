import type { Meta } from '../../spec/rule.generated.js';
import { GREEK } from './spelling.js';

export type Metavariable = Pick<Meta, 'name' | 'sort' | 'index'>;

const MACRON = /[\u0304\u0305]/g;
const PARTS = /^\\?([\p{L}\p{M}]+)(\d*)('*)(?:_\{?(\d+)\}?('*))?(?:_\{?(i-1|i|n)\}?)?$/u;

/** The metavariable roots of a rule set, each with its canonical sort. */
export class Roots {
  constructor(readonly sorts: ReadonlyMap<string, string>) {}

  /** Reads a word, in any of its spellings, as a metavariable. */
  read(word: string): Metavariable | undefined {
    const plain = word
      .replace(/[′’]/g, "'")
      .replace(/[₀-₉]/g, (digit) => String(digit.charCodeAt(0) - '₀'.charCodeAt(0)))
      .replace(/ /g, '')
      .replace('−', '-');
    const parts = PARTS.exec(plain);
    if (parts === null) return undefined;
    const [, letters, digits, primes, subscript = '', morePrimes = ''] = parts;
    const index = parts.at(-1);
    const unbarred = letters.normalize('NFD').replace(MACRON, '').normalize('NFC');
    const stem = this.readStem(unbarred === letters ? letters : `${unbarred}s`);
    if (stem === undefined) return undefined;
    const name = stem.name + digits + subscript + primes + morePrimes;
    return index === undefined ? { ...stem, name } : { ...stem, name, index: index as Meta['index'] };
  }

  private readStem(letters: string): Metavariable | undefined {
    const whole = GREEK.get(letters) ?? letters;
    const sort = this.sorts.get(whole);
    if (sort !== undefined) return { name: whole, sort };
    if (!letters.endsWith('s')) return undefined;
    const root = GREEK.get(letters.slice(0, -1)) ?? letters.slice(0, -1);
    const plural = this.sorts.get(`${root}s`);
    const item = this.sorts.get(root);
    return item === undefined ? undefined : { name: `${root}s`, sort: plural ?? `${item}*` };
  }
}
