import type { Term } from '../../spec/rule.generated.js';
import { ELIDED, quote, someEntries } from '../print/quote.js';
import type { Signature } from '../rules/signature.js';
import { differingIndices } from '../terms/map-difference.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import { equal } from '../terms/unify.js';
import { type Name, Node, type Value, unpack } from '../terms/value.js';

/** Nothing deeper is shown, which also bounds the recursion here. */
const DEEPEST = 24;
const MOST_SEARCHED = 64;
const ITEMS_SHOWN = 6;
/** Levels shown of a term that only one side has, and of one that both have. */
const [NEW_LEVELS, KEPT_LEVELS] = [3, 1];

function isCompound(value: Value): boolean {
  return value instanceof Node ? value.a !== undefined : value instanceof Seq || value instanceof NameMap;
}

function firstItems(collection: Seq): Value[] {
  const items: Value[] = [];
  for (let rest = collection; rest.size > 0 && items.length < ITEMS_SHOWN; rest = rest.withoutFirst()) {
    items.push(rest.first() as Value);
  }
  return items;
}

/** The parts nearest to the top, without entering maps. */
function upperParts(root: Value | undefined): Set<Value> {
  const found = new Set(root === undefined ? [] : [root]);
  for (const value of found) {
    if (found.size > MOST_SEARCHED) break;
    const parts = value instanceof Node ? unpack(value) : value instanceof Seq ? firstItems(value) : [];
    for (const part of parts) if (isCompound(part)) found.add(part);
  }
  return found;
}

/** Two versions of a term, each abridged to what sets it apart from the other. */
export class Contrast {
  private readonly kept = new Set<Value>();
  /** The nodes on the way down to a change that is in one place. */
  private readonly spine = new Set<Value>();
  private readonly changedKeys = new Map<NameMap, readonly Name[]>();

  constructor(
    private readonly signature: Signature,
    before: Value | undefined,
    after: Value | undefined,
  ) {
    this.compare(before, after, 0);
  }

  show(value: Value, sort: string, levels: number = NEW_LEVELS, depth = 0): Term {
    const { signature } = this;
    if (!isCompound(value)) return quote(signature, value, {}, sort);
    const elided: Term = { kind: 'meta', name: ELIDED, sort };
    const isKept = this.kept.has(value);
    const left = isKept ? Math.min(levels, KEPT_LEVELS) : levels;
    if (value instanceof Seq || value instanceof NameMap) {
      const items = depth >= DEEPEST ? [] : this.itemsOf(value, sort, left, depth + 1);
      if (value.size > items.length) items.push(elided);
      return { kind: 'collection', sort: signature.sort(sort).name, items };
    }
    const args = unpack(value as Node);
    const { name = '', argSorts = [], tag = -1 } = signature.constructorAt((value as Node).tag) ?? {};
    const isState = signature.isState(tag);
    const isFree = !isKept && (isState || this.spine.has(value));
    const isLeaf = args.every((arg) => !isCompound(arg) || arg instanceof Seq);
    if (depth >= DEEPEST || (isKept && isState && depth > 0) || (left <= 0 && !isFree && !isLeaf)) return elided;
    const inner = isFree ? NEW_LEVELS : left - 1;
    return { kind: 'node', name, args: args.map((arg, i) => this.show(arg, argSorts[i], inner, depth + 1)) };
  }

  private itemsOf(collection: Seq | NameMap, sort: string, levels: number, depth: number): Term[] {
    const { signature } = this;
    if (collection instanceof Seq) {
      const { item } = signature.sort(sort) as { item: string };
      return levels < -1 ? [] : firstItems(collection).map((part) => this.show(part, item, levels, depth));
    }
    if (this.kept.has(collection)) return [];
    const { name, value: valueSort } = signature.mapSort(signature.sortOf(collection).name);
    const keys =
      this.changedKeys.get(collection) ?? someEntries(signature, collection, ITEMS_SHOWN).map(([key]) => key);
    return keys.flatMap((key): Term[] => {
      const item = collection.get(key);
      if (item === undefined) return [];
      const value = this.show(item, valueSort, NEW_LEVELS, depth);
      return [{ kind: 'entry', sort: name, key: quote(signature, key), value }];
    });
  }

  private compare(before: Value | undefined, after: Value | undefined, depth: number): void {
    if (depth >= DEEPEST) return;
    const [old, current] = [upperParts(before), upperParts(after)];
    for (const value of old) if (current.has(value)) this.kept.add(value);
    this.descend(before, after);
    const [oldMaps, maps] = [old, current].map((parts) =>
      [...parts].filter((part) => part instanceof NameMap).filter((map) => !this.kept.has(map)),
    );
    for (const map of maps) {
      // A map may have moved, so it is compared with whichever old one it is most like.
      const match = oldMaps
        .filter((other) => other.tag === map.tag && !this.changedKeys.has(other))
        .map((other) => ({ other, keys: this.differingKeys(other, map) }))
        .sort((a, b) => a.keys.length - b.keys.length)
        .at(0);
      if (match === undefined) continue;
      this.changedKeys.set(map, match.keys).set(match.other, match.keys);
      for (const key of match.keys) this.compare(match.other.get(key), map.get(key), depth + 3);
    }
  }

  private descend(before: Value | undefined, after: Value | undefined): void {
    let [a, b] = [before, after];
    for (let depth = 0; depth < DEEPEST && a instanceof Node && b instanceof Node && a.tag === b.tag; depth++) {
      const [left, right] = [unpack(a), unpack(b)];
      const differing = left.flatMap((arg, i) => (arg === right[i] ? [] : [i]));
      if (differing.length !== 1) return;
      this.spine.add(a).add(b);
      [a, b] = [left[differing[0]], right[differing[0]]];
    }
  }

  private differingKeys(before: NameMap, after: NameMap): Name[] {
    const { signature } = this;
    const names = signature.namespace(signature.mapSort(signature.sortOf(after).name).key);
    const keys = differingIndices(before, after).flatMap((index) => {
      const [old, current] = [before.at(index), after.at(index)];
      return old !== undefined && current !== undefined && equal(old, current) ? [] : [names.at(index)];
    });
    return names.prefix === undefined ? keys.sort((a, b) => (a.text < b.text ? -1 : 1)) : keys;
  }
}
