import type { Namespace } from './namespace.js';
import { BLANK, NOBODY, OWNER, type Trie, childOf, copyOf, drop, gather, writable } from './trie.js';
import type { Name, Value } from './value.js';

const NONE = -1;
/** Numbered keys make large maps, where copying a path should be cheap. Other maps are small, and best flat. */
const [NARROW_BITS, WIDE_BITS] = [3, 6];

/** Owners are counted out from 1. Up to `retired`, they own no map that is stored in a term. */
const owners = { latest: 0, retired: 0 };

/** Freezes, at once, every draft that is stored in a term. */
export function freezeStoredDrafts(): void {
  owners.retired = owners.latest;
}

/**
 * A persistent finite map from the names of one sort: a trie on their dense indices. One entry is kept
 * loose, in front of the trie, so that a map of one entry, or one more update of the same key, copies no branch.
 *
 * `put` and `thaw` give a draft, which `put` and `remove` change in place, so it may have only one holder. `setAt`
 * and `delete` leave a draft as it is, but give one with the same branches: only one of the two may be kept, unless
 * both are frozen. A map that is taken out of a term must pass through `claim`, `thaw` or `freeze` before a `put`.
 */
export class NameMap {
  id = 0;

  private constructor(
    readonly tag: number,
    public size: number,
    private readonly bits: number,
    private shift: number,
    private root: Trie,
    private looseIndex: number,
    private loose: Value | undefined,
    /** Positive for a draft. */
    private owner: number,
  ) {}

  static empty(tag: number, hasNumberedKeys = true): NameMap {
    return new NameMap(tag, 0, hasNumberedKeys ? NARROW_BITS : WIDE_BITS, 0, BLANK, NONE, undefined, 0);
  }

  get(key: Name): Value | undefined {
    return this.at(key.index);
  }

  at(index: number): Value | undefined {
    return index === this.looseIndex ? this.loose : this.inTrie(index);
  }

  set(key: Name, value: Value): NameMap {
    return this.setAt(key.index, value);
  }

  setAt(index: number, value: Value): NameMap {
    const updated = this.copy(this.owner);
    if (index !== this.looseIndex) {
      if (this.at(index) === undefined) updated.size++;
      updated.tighten();
      updated.looseIndex = index;
    }
    updated.loose = value;
    return updated;
  }

  put(index: number, value: Value): NameMap {
    const leaf = this.shift === 0 ? this.root : this.leafOf(index);
    const at = (this.shift === 0 ? index : index & ((1 << this.bits) - 1)) + 1;
    if (leaf[OWNER] !== this.owner || at >= leaf.length || this.looseIndex !== NONE) return this.draft(index, value);
    if (leaf[at] === undefined) this.size++;
    leaf[at] = value;
    return this;
  }

  /** `put` for each index and value of `flat`. */
  putAll(flat: readonly Value[]): NameMap {
    let map: NameMap | undefined;
    for (let i = 0; i < flat.length; i += 2) map = (map ?? this).put(flat[i] as number, flat[i + 1]);
    return map ?? this;
  }

  /** As `putAll`, but this map stays as it is. */
  setAll(flat: readonly Value[]): NameMap {
    return flat.length === 0 ? this : this.fork().putAll(flat).freeze();
  }

  /** For a draft. */
  remove(index: number): void {
    if (this.at(index) !== undefined) this.erase(index, this.owner);
  }

  freeze(): this {
    this.owner = 0;
    return this;
  }

  /** Takes the map out of a term. It is still a draft, unless stored drafts have been frozen since it became one. */
  claim(): this {
    return this.owner > owners.retired ? this : this.freeze();
  }

  /** As `claim`, but a map that is not a draft gives one. */
  thaw(): NameMap {
    return this.owner > owners.retired ? this : this.fork();
  }

  delete({ index }: Name): NameMap {
    if (this.at(index) === undefined) return this;
    if (this.size === 1) return NameMap.empty(this.tag, this.bits === NARROW_BITS);
    const rest = this.copy(this.owner);
    rest.erase(index, NOBODY);
    return rest;
  }

  /** Each key's index and then its value. The order of unnumbered names depends on what was loaded before. */
  flat(): Value[] {
    if (this.size === 1 && this.loose !== undefined) return [this.looseIndex, this.loose];
    const flat = new Array<Value>(this.size * 2);
    this.tighten();
    gather(this.root, this.shift, this.bits, 0, flat, 0);
    return flat;
  }

  /** In the order of `flat`. */
  forEach(each: (index: number, value: Value) => void): void {
    const flat = this.flat();
    for (let i = 0; i < flat.length; i += 2) each(flat[i] as number, flat[i + 1]);
  }

  /** Keys and values by turns, in an order that depends on the keys alone. */
  flatEntries(keys: Namespace): Value[] {
    const flat = this.flat();
    for (let i = 0; i < flat.length; i += 2) flat[i] = keys.at(flat[i] as number);
    if (keys.prefix !== undefined || this.size < 2) return flat;
    const names = flat.filter((_, i) => i % 2 === 0) as Name[];
    names
      .sort((a, b) => (a.text < b.text ? -1 : 1))
      .forEach((name, i) => {
        flat[2 * i] = name;
        flat[2 * i + 1] = this.get(name) as Value;
      });
    return flat;
  }

  /** For the interner, which recognises the branches that maps share. Values stand `height` levels below the root. */
  trie(): { root: Trie; height: number; ways: number } {
    this.tighten();
    return { root: this.root, height: this.shift / this.bits, ways: 1 << this.bits };
  }

  private inTrie(index: number): Value | undefined {
    const found =
      this.shift === 0 ? childOf(this.root, index) : childOf(this.leafOf(index), index & ((1 << this.bits) - 1));
    return found as Value | undefined;
  }

  /** For a trie of more than one level. */
  private leafOf(index: number): Trie {
    const { bits } = this;
    let branch = childOf(this.root, index >> this.shift) as Trie | undefined;
    for (let shift = this.shift - bits; shift > 0 && branch !== undefined; shift -= bits) {
      branch = childOf(branch, (index >> shift) & ((1 << bits) - 1)) as Trie | undefined;
    }
    return branch ?? BLANK;
  }

  private copy(owner: number): NameMap {
    return new NameMap(this.tag, this.size, this.bits, this.shift, this.root, this.looseIndex, this.loose, owner);
  }

  /** A new draft, which changes none of this map's branches. */
  private fork(): NameMap {
    return this.copy(++owners.latest);
  }

  private draft(index: number, value: Value): NameMap {
    const draft = this.owner > 0 ? this : this.fork();
    if (this.at(index) === undefined) draft.size++;
    if (index === draft.looseIndex || draft.size === 1) {
      draft.looseIndex = index;
      draft.loose = value;
    } else {
      draft.tighten(draft.owner);
      draft.write(index, value, draft.owner);
    }
    return draft;
  }

  private erase(index: number, owner: number): void {
    this.size--;
    if (index === this.looseIndex) {
      this.looseIndex = NONE;
      this.loose = undefined;
      if (this.inTrie(index) === undefined) return;
    }
    this.root = drop(this.root, this.shift, this.bits, index, owner) ?? BLANK;
  }

  /** Moves the loose entry into the trie, which no reader can observe. */
  private tighten(owner = NOBODY): void {
    if (this.loose === undefined) return;
    this.write(this.looseIndex, this.loose, owner);
    this.looseIndex = NONE;
    this.loose = undefined;
  }

  /** Copies what `owner` does not own on the way to the entry. */
  private write(index: number, value: Value, owner: number): void {
    const { bits } = this;
    const mask = (1 << bits) - 1;
    for (; index >> this.shift > mask; this.shift += bits) {
      if (this.root === BLANK) continue;
      const grown = copyOf(BLANK, 0, owner);
      grown[1] = this.root;
      this.root = grown;
    }
    let slot = index >> this.shift;
    let branch = (this.root = writable(this.root, slot, owner));
    for (let shift = this.shift - bits; shift >= 0; shift -= bits) {
      const below = (index >> shift) & mask;
      branch = branch[slot + 1] = writable((branch[slot + 1] ?? BLANK) as Trie, below, owner);
      slot = below;
    }
    branch[slot + 1] = value;
  }
}
