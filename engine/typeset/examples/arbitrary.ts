import type { Random } from '../../random.js';
import type { Signature, Sort } from '../../rules/signature.js';
import { Seq } from '../../terms/seq.js';
import { BAG, BOOL, INT, type Name, SEQ, type Value, pack } from '../../terms/value.js';

const NAMES_OF_A_SORT = 3;

/** Makes small random terms of any sort. They share a few names, so that lookups often succeed. */
export class Arbitrary {
  /** The least depth of a term of each union, which is infinite if it has none. */
  private readonly heights = new Map<string, number>();

  constructor(
    readonly signature: Signature,
    readonly random: Random,
  ) {
    const unions = signature.declarations.filter(({ shape }) => shape.kind === 'union').map(({ name }) => name);
    for (let changed = true; changed;) {
      changed = false;
      for (const name of unions) {
        const height = Math.min(...[...signature.sort(name).tags].map((tag) => this.heightOf(tag)));
        changed ||= height < (this.heights.get(name) ?? Infinity);
        this.heights.set(name, height);
      }
    }
  }

  /** Of at most this depth, if the sort has such a term. Undefined if it has none at all. */
  value(sortName: string, depth: number): Value | undefined {
    const { signature, random } = this;
    const sort = signature.sort(sortName);
    if ('item' in sort) return Seq.of(this.some(sort.item, depth), sort.kind === 'seq' ? SEQ : BAG);
    if (sort.kind === 'map')
      return signature.map(
        sort.name,
        this.some(sort.value, depth).map((item) => [this.name(sort.key), item]),
      );
    const least = this.heights.get(sort.name) ?? 0;
    if (least === Infinity) return undefined;
    const tag = random.pick([...sort.tags].filter((candidate) => this.heightOf(candidate) <= Math.max(least, depth)));
    if (tag === INT) return random.below(3);
    if (tag === BOOL) return random.below(2) === 0;
    const declared = signature.constructorAt(tag);
    if (declared !== undefined)
      return pack(
        tag,
        declared.argSorts.map((arg) => this.value(arg, depth - 1) as Value),
      );
    const names = signature.declarations.find(
      ({ name, shape }) => shape.kind === 'name' && signature.sort(name).tags.has(tag),
    );
    return names && this.name(names.name);
  }

  /** Named after the sort's metavariables. */
  name(sortName: string): Name {
    const { names } = this.signature.sort(sortName) as Sort & { kind: 'name' };
    if (names.prefix !== undefined) return names.at(this.random.below(NAMES_OF_A_SORT));
    const roots = this.signature.declarations.find(({ name }) => name === sortName)?.roots ?? [];
    return names.named(roots.length === 0 ? sortName : this.random.pick(roots.slice(0, NAMES_OF_A_SORT)));
  }

  private some(sort: string, depth: number): Value[] {
    const count = depth <= 0 ? 0 : this.random.below(NAMES_OF_A_SORT + 1);
    return Array.from({ length: count }, () => this.value(sort, depth - 1)).filter((item) => item !== undefined);
  }

  private heightOf(tag: number): number {
    const sorts = this.signature.constructorAt(tag)?.argSorts.map((name) => this.signature.sort(name)) ?? [];
    return Math.max(
      0,
      ...sorts.map(({ kind, name }) => 1 + (kind === 'union' ? (this.heights.get(name) ?? Infinity) : 0)),
    );
  }
}
