import type { Namespace } from './namespace.js';
import type { Name, Value } from './value.js';

type Trie = (Trie | Value | undefined)[];

const BITS = 3;
const MASK = 7;
const BLANK: Trie = [undefined, undefined, undefined, undefined, undefined, undefined, undefined, undefined];

function copyWith(node: Trie, slot: number, child: Trie[number]): Trie {
  const copy = [node[0], node[1], node[2], node[3], node[4], node[5], node[6], node[7]];
  copy[slot] = child;
  return copy;
}

function put(node: Trie, shift: number, index: number, value: Value): Trie {
  const slot = (index >> shift) & MASK;
  if (shift === 0) return copyWith(node, slot, value);
  return copyWith(node, slot, put((node[slot] ?? BLANK) as Trie, shift - BITS, index, value));
}

function drop(node: Trie, shift: number, index: number): Trie | undefined {
  const slot = (index >> shift) & MASK;
  const child = shift === 0 ? undefined : drop(node[slot] as Trie, shift - BITS, index);
  if (child !== undefined) return copyWith(node, slot, child);
  for (let other = 0; other <= MASK; other++) {
    if (other !== slot && node[other] !== undefined) return copyWith(node, slot, undefined);
  }
  return undefined;
}

function visit(node: Trie, shift: number, base: number, each: (index: number, value: Value) => void): void {
  for (let slot = 0; slot <= MASK; slot++) {
    const child = node[slot];
    if (child === undefined) continue;
    if (shift === 0) each(base + slot, child as Value);
    else visit(child as Trie, shift - BITS, base + (slot << shift), each);
  }
}

/** A persistent finite map from the names of one sort: an eight-way trie on their dense indices. */
export class NameMap {
  id = 0;

  private constructor(
    readonly tag: number,
    readonly size: number,
    private readonly shift: number,
    private readonly root: Trie,
  ) {}

  static empty(tag: number): NameMap {
    return new NameMap(tag, 0, 0, BLANK);
  }

  get(key: Name): Value | undefined {
    return this.at(key.index);
  }

  at(index: number): Value | undefined {
    let shift = this.shift;
    if (index >> shift > MASK) return undefined;
    let node: Trie | undefined = this.root;
    for (; shift > 0; shift -= BITS) {
      node = node[(index >> shift) & MASK] as Trie | undefined;
      if (node === undefined) return undefined;
    }
    return node[index & MASK] as Value | undefined;
  }

  set(key: Name, value: Value): NameMap {
    return this.setAt(key.index, value);
  }

  setAt(index: number, value: Value): NameMap {
    const old = this.at(index);
    if (old === value) return this;
    let { shift, root } = this;
    for (; index >> shift > MASK; shift += BITS) root = root === BLANK ? BLANK : copyWith(BLANK, 0, root);
    return new NameMap(this.tag, old === undefined ? this.size + 1 : this.size, shift, put(root, shift, index, value));
  }

  delete(key: Name): NameMap {
    if (this.get(key) === undefined) return this;
    const root = drop(this.root, this.shift, key.index);
    return root === undefined ? NameMap.empty(this.tag) : new NameMap(this.tag, this.size - 1, this.shift, root);
  }

  /** In the order of the keys' indices, which for unnumbered names depends on what was loaded before. */
  forEach(each: (index: number, value: Value) => void): void {
    visit(this.root, this.shift, 0, each);
  }

  /** In an order that depends on the keys alone. */
  entries(keys: Namespace): [Name, Value][] {
    const entries: [Name, Value][] = [];
    this.forEach((index, value) => entries.push([keys.at(index), value]));
    return keys.prefix === undefined ? entries.sort(([a], [b]) => (a.text < b.text ? -1 : 1)) : entries;
  }
}
