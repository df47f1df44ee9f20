import type { Meta, NotationPart } from '../../spec/rule.generated.js';
import type { Metavariable, Notations } from './pieces.js';

const RESERVED = ['true', 'false', 'dom', 'parts', 'if', 'cases', 'forall', 'not', 'where', 'ε'];

/** The words that mean something in one rule set's notation. */
export class Vocabulary {
  private static readonly known = new WeakMap<Notations, Vocabulary>();
  private readonly roots: ReadonlySet<string>;
  private readonly keywords: ReadonlySet<string>;

  private constructor(private readonly notations: Notations) {
    const { signature, judgments, helpers } = notations;
    this.roots = new Set(signature.declarations.flatMap(({ roots }) => roots));
    const maps = signature.declarations.flatMap(({ shape }) => (shape.kind === 'map' ? [shape] : []));
    const owners = [...signature.constructors, ...maps, ...judgments.values(), ...helpers.values()];
    const parts = owners.flatMap(({ notation }): readonly NotationPart[] => notation);
    this.keywords = new Set([...RESERVED, ...parts.flatMap((part) => ('text' in part ? [part.text] : []))]);
  }

  static of(notations: Notations): Vocabulary {
    let vocabulary = Vocabulary.known.get(notations);
    if (vocabulary === undefined) Vocabulary.known.set(notations, (vocabulary = new Vocabulary(notations)));
    return vocabulary;
  }

  /** Whether a name in a ground term reads back without quotation marks. */
  isPlainName(text: string): boolean {
    return /^(?:[A-Za-z][A-Za-z\d]*(?:%\d{1,9})?|%%?\d{1,9}|_)$/.test(text) && !this.keywords.has(text);
  }

  isMetavariable(word: string): boolean {
    const stem = word.replace(/\d*'*$/, '');
    return this.roots.has(stem) || (stem.endsWith('s') && this.roots.has(stem.slice(0, -1)));
  }

  metavariable({ name, sort, index }: Pick<Meta, 'name' | 'sort' | 'index'>): Metavariable {
    const [, stem, digits, primes] = /^(.*?)(\d*)('*)$/su.exec(name) as RegExpExecArray;
    const bar = this.isPlural(stem, sort);
    return { kind: 'meta', root: bar ? stem.slice(0, -1) : stem, bar, digits, primes: primes.length, index };
  }

  private isPlural(stem: string, sort: string): boolean {
    if (stem.length < 2 || !stem.endsWith('s')) return false;
    if (!this.roots.has(stem)) return this.roots.has(stem.slice(0, -1));
    const { kind } = this.notations.signature.sort(sort);
    return (
      (kind === 'seq' || kind === 'bag' || kind === 'map') && (stem.length === 2 || this.roots.has(stem.slice(0, -1)))
    );
  }
}
