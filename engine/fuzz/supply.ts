import type { Random } from '../random.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Signature } from '../rules/signature.js';
import { Seq } from '../terms/seq.js';
import { BAG, BOOL, INT, type Name, SEQ, type Value, pack } from '../terms/value.js';
import { Gap } from './gap.js';

const EDGE_INTEGERS = [-1, -2, -7, 2 ** 31 - 1, -(2 ** 31)];
const RANKS_FAVOURED = 6;

const mentioned = new WeakMap<RuleSet, Name[]>();

/** The names that the helpers and rules spell out, since only these will satisfy them. */
function namesMentionedBy(ruleSet: RuleSet): Name[] {
  const known = mentioned.get(ruleSet);
  if (known !== undefined) return known;
  const names = new Set<Name>();
  const parts: unknown[] = [...ruleSet.helpers.values(), ...ruleSet.rules];
  for (const part of parts) {
    if (typeof part !== 'object' || part === null) continue;
    const { kind, sort, text } = part as Partial<Record<string, string>>;
    if (kind === 'name' && sort !== undefined && text !== undefined) names.add(ruleSet.signature.name(sort, text));
    else parts.push(...(Object.values(part) as unknown[]));
  }
  mentioned.set(ruleSet, [...names]);
  return [...names];
}

/** The raw material of one program: its random choices, its names and its gaps. */
export class Supply {
  readonly signature: Signature;
  /** Each with its place in order of creation. */
  private readonly made = new Map<Name, number>();
  private readonly reserved = new Set<Name>();
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly ruleSet: RuleSet,
    readonly random: Random,
  ) {
    this.signature = ruleSet.signature;
  }

  chance(probability: number): boolean {
    return this.random.fraction() < probability;
  }

  /** A random order, in which an item comes early in proportion to its weight. Those that weigh nothing are dropped. */
  shuffled<T>(items: readonly T[], weigh: (item: T, index: number) => number = () => 1): T[] {
    return items
      .map((item, index) => ({ item, wait: -Math.log(1 - this.random.fraction()) / weigh(item, index) }))
      .filter(({ wait }) => Number.isFinite(wait))
      .sort((a, b) => a.wait - b.wait)
      .map(({ item }) => item);
  }

  gap(sort: string, size = 0): Gap {
    return new Gap(sort, this.signature.sort(sort).tags, size);
  }

  fresh(sort: string, stem = this.rootOf(sort)): Name {
    const count = (this.counts.get(stem) ?? 0) + 1;
    this.counts.set(stem, count);
    const name = this.signature.name(sort, `${stem}${count}`);
    this.made.set(name, this.made.size);
    return name;
  }

  /** A fresh name that no filling of a gap will mention. */
  reserve(sort: string, stem: string): Name {
    const name = this.fresh(sort, stem);
    this.reserved.add(name);
    return name;
  }

  integer(): number {
    return this.chance(0.1) ? this.random.pick(EDGE_INTEGERS) : this.random.below(this.chance(0.5) ? 4 : 10);
  }

  /** A random order that favours the latest names, so that what is computed tends to be used. */
  latestFirst(names: readonly Name[]): Name[] {
    const age = (name: Name): number => -(this.made.get(name) ?? -1);
    const usable = names.filter((name) => !this.reserved.has(name)).sort((a, b) => age(a) - age(b));
    return this.shuffled(usable, (_, rank) => Math.max(1, RANKS_FAVOURED - rank));
  }

  /** The sort of the names with this tag, unless they are numbered: no program has those. */
  nameSort(tag: number): string | undefined {
    const { signature } = this;
    const named = signature.declarations.filter(({ shape }) => shape.kind === 'name' && shape.numbered !== true);
    return named.find(({ name }) => signature.sort(name).tags.has(tag))?.name;
  }

  /** A collection of `length` gaps. */
  collection(sort: string, length = this.random.below(3)): Value {
    const declared = this.signature.sort(sort);
    if (!('item' in declared)) return this.signature.map(sort);
    return Seq.of(
      Array.from({ length }, () => this.part(declared.item)),
      declared.kind === 'bag' ? BAG : SEQ,
    );
  }

  /** What the top of a gap could be, in random order. The parts of each are gaps. */
  tops(gap: Gap, tags: Iterable<number> = gap.tags): Value[] {
    const { signature } = this;
    if (['seq', 'bag', 'map'].includes(signature.sort(gap.sort).kind)) return [this.collection(gap.sort)];
    const tops = [...tags].flatMap((tag): Value[] => {
      if (tag === INT) return [this.integer()];
      if (tag === BOOL) return [false, true];
      const declared = signature.constructorAt(tag);
      if (declared !== undefined)
        return [
          pack(
            tag,
            declared.argSorts.map((sort) => this.part(sort)),
          ),
        ];
      if (this.nameSort(tag) === undefined) return [];
      const names = new Set([...this.made.keys(), ...namesMentionedBy(this.ruleSet)]);
      return [...names].filter((name) => name.tag === tag && !this.reserved.has(name));
    });
    return this.shuffled(tops);
  }

  /** Inference finds the parts that it can. */
  private part(sort: string): Value {
    const { signature } = this;
    return signature.isInferred(sort) && signature.sort(sort).kind === 'union' ? signature.hole(sort) : this.gap(sort);
  }

  private rootOf(sort: string): string {
    return this.signature.declarations.find(({ name }) => name === sort)?.roots[0] ?? 'n';
  }
}
