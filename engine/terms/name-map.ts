import type { Namespace } from './namespace.js';
import type { Name, Value } from './value.js';

/** Eight children, and then the owner that may change it in place. */
export type Trie = (Trie | Value | undefined)[];

const BITS = 3;
const MASK = 7;
const OWNER = 8;
const NOBODY = -1;
const NONE = -1;
const BLANK: Trie = [undefined, undefined, undefined, undefined, undefined, undefined, undefined, undefined, NOBODY];

let owners = 0;

function copy(node: Trie, owner: number): Trie {
  return [node[0], node[1], node[2], node[3], node[4], node[5], node[6], node[7], owner];
}

/** A frozen map's branches need no owner, so that slot is scratch for whoever interns terms, like `Node.id`. */
export function idOfBranch(node: Trie): number {
  return NOBODY - (node[OWNER] as number);
}

export function setIdOfBranch(node: Trie, id: number): void {
  node[OWNER] = NOBODY - id;
}

function drop(node: Trie, shift: number, index: number): Trie | undefined {
  const slot = (index >> shift) & MASK;
  const rest = copy(node, NOBODY);
  if ((rest[slot] = shift === 0 ? undefined : drop(node[slot] as Trie, shift - BITS, index)) !== undefined) return rest;
  for (let other = 0; other <= MASK; other++) if (rest[other] !== undefined) return rest;
  return undefined;
}

function gather(node: Trie, shift: number, base: number, into: Value[], at: number): number {
  let next = at;
  for (let slot = 0; slot <= MASK; slot++) {
    const child = node[slot];
    if (child === undefined) continue;
    if (shift > 0) next = gather(child as Trie, shift - BITS, base + (slot << shift), into, next);
    else {
      into[next++] = base + slot;
      into[next++] = child as Value;
    }
  }
  return next;
}

/**
 * A persistent finite map from the names of one sort: an eight-way trie on their dense indices. One entry is kept
 * loose, in front of the trie, so that a map of one entry, or one more update of the same key, copies no branch.
 *
 * `put` gives a draft, which further `put`s change in place. Whoever holds a draft holds the only reference to it,
 * and may only read it with `at` and `size` until `freeze` has made it a map like any other.
 */
export class NameMap {
  id = 0;

  private constructor(
    readonly tag: number,
    public size: number,
    private shift: number,
    private root: Trie,
    private looseIndex: number,
    private loose: Value | undefined,
    /** Positive for a draft, and never used again. */
    private owner: number,
  ) {}

  static empty(tag: number): NameMap {
    return new NameMap(tag, 0, 0, BLANK, NONE, undefined, 0);
  }

  get(key: Name): Value | undefined {
    return this.at(key.index);
  }

  at(index: number): Value | undefined {
    return index === this.looseIndex ? this.loose : (this.leafOf(index)?.[index & MASK] as Value | undefined);
  }

  set(key: Name, value: Value): NameMap {
    return this.setAt(key.index, value);
  }

  setAt(index: number, value: Value): NameMap {
    const updated = this.copy(0);
    if (index !== this.looseIndex) {
      if (this.at(index) === undefined) updated.size++;
      updated.tighten();
      updated.looseIndex = index;
    }
    updated.loose = value;
    return updated;
  }

  put(index: number, value: Value): NameMap {
    const leaf = this.leafOf(index);
    if (leaf === undefined || leaf[OWNER] !== this.owner || index === this.looseIndex) return this.draft(index, value);
    if (leaf[index & MASK] === undefined) this.size++;
    leaf[index & MASK] = value;
    return this;
  }

  freeze(): this {
    this.owner = 0;
    return this;
  }

  delete({ index }: Name): NameMap {
    if (this.at(index) === undefined) return this;
    if (this.size === 1) return NameMap.empty(this.tag);
    const rest = this.copy(0);
    rest.size--;
    if (index === this.looseIndex) {
      rest.looseIndex = NONE;
      rest.loose = undefined;
    }
    if (this.leafOf(index)?.[index & MASK] !== undefined) rest.root = drop(this.root, this.shift, index) ?? BLANK;
    return rest;
  }

  /** Each key's index and then its value. The order of unnumbered names depends on what was loaded before. */
  flat(): Value[] {
    if (this.size === 1 && this.loose !== undefined) return [this.looseIndex, this.loose];
    const flat = new Array<Value>(this.size * 2);
    this.tighten();
    gather(this.root, this.shift, 0, flat, 0);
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
  trie(): { root: Trie; height: number } {
    this.tighten();
    return { root: this.root, height: this.shift / BITS };
  }

  private leafOf(index: number): Trie | undefined {
    let shift = this.shift;
    if (index >> shift > MASK) return undefined;
    let node: Trie | undefined = this.root;
    for (; shift > 0 && node !== undefined; shift -= BITS) node = node[(index >> shift) & MASK] as Trie | undefined;
    return node;
  }

  private copy(owner: number): NameMap {
    return new NameMap(this.tag, this.size, this.shift, this.root, this.looseIndex, this.loose, owner);
  }

  private draft(index: number, value: Value): NameMap {
    const draft = this.owner > 0 ? this : this.copy(++owners);
    if (this.at(index) === undefined) draft.size++;
    if (index === draft.looseIndex || draft.looseIndex === NONE) {
      draft.looseIndex = index;
      draft.loose = value;
    } else draft.write(index, value, draft.owner);
    return draft;
  }

  /** Moves the loose entry into the trie, which no reader can observe. */
  private tighten(): void {
    if (this.loose === undefined) return;
    this.write(this.looseIndex, this.loose, NOBODY);
    this.looseIndex = NONE;
    this.loose = undefined;
  }

  /** Copies what `owner` does not own on the way to the entry. */
  private write(index: number, value: Value, owner: number): void {
    for (; index >> this.shift > MASK; this.shift += BITS) {
      if (this.root === BLANK) continue;
      const grown = copy(BLANK, owner);
      grown[0] = this.root;
      this.root = grown;
    }
    let node = (this.root = owner > 0 && this.root[OWNER] === owner ? this.root : copy(this.root, owner));
    for (let shift = this.shift; shift > 0; shift -= BITS) {
      const child = (node[(index >> shift) & MASK] ?? BLANK) as Trie;
      node = node[(index >> shift) & MASK] = owner > 0 && child[OWNER] === owner ? child : copy(child, owner);
    }
    node[index & MASK] = value;
  }
}
