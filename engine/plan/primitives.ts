import type { Signature } from '../rules/signature.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import { childrenOf } from '../terms/traverse.js';
import { type Trail, equal } from '../terms/unify.js';
import { BAG, type Hole, Name, Node, TUPLE, type Value, deref, pack, tagOf } from '../terms/value.js';
import type { Constant, Instruction } from './plan.js';

type Test = true | undefined;

const holds = (condition: boolean): Test => condition || undefined;
const among = (items: readonly Value[], item: Value): boolean =>
  item instanceof Name ? items.includes(item) : items.some((other) => equal(item, other));

function without(bag: Seq, item: Value): Seq | undefined {
  const items = bag.toArray();
  const at = items.findIndex((other) => equal(item, other));
  return at < 0 ? undefined : Seq.of(items.toSpliced(at, 1), bag.tag);
}

function merge(left: NameMap, right: NameMap, mayOverlap: boolean): NameMap | undefined {
  if (left.size === 0 || right.size === 0) return left.size === 0 ? right : left;
  const merged = left.setAll(right.flat());
  return mayOverlap || merged.size === left.size + right.size ? merged : undefined;
}

function mapEntries(map: NameMap, signature: Signature, empty: Seq, item: (key: Value, value: Value) => Value): Seq {
  const flat = signature.flatEntries(map);
  let items = empty;
  for (let i = flat.length - 2; i >= 0; i -= 2) items = items.prepend(item(flat[i], flat[i + 1]));
  return items;
}

function partsOf(term: Value, signature: Signature): Value[] {
  const children = term instanceof NameMap ? signature.entries(term).map(([, value]) => value) : childrenOf(term);
  return children.flatMap((child) =>
    child instanceof Seq || child instanceof NameMap ? partsOf(child, signature) : [child],
  );
}

/**
 * Everything that rules can compute without a helper. One that gives undefined makes its premise fail.
 * Those that need them take the signature and a sort after their arguments.
 */
export const primitives = {
  add: (i: number, j: number): number => (i + j) | 0,
  subtract: (i: number, j: number): number => (i - j) | 0,
  multiply: (i: number, j: number): number => Math.imul(i, j),
  divide: (i: number, j: number): number | undefined => (j === 0 ? undefined : (i / j) | 0),
  remainder: (i: number, j: number): number | undefined => (j === 0 ? undefined : (i % j) | 0),
  less: (i: number, j: number): Test => holds(i < j),
  atMost: (i: number, j: number): Test => holds(i <= j),

  size: (collection: Seq | NameMap): number => collection.size,
  first: (items: Seq): Value | undefined => items.first(),
  last: (items: Seq): Value | undefined => items.last(),
  withoutFirst: (items: Seq): Seq => items.withoutFirst(),
  withoutLast: (items: Seq): Seq => items.withoutLast(),
  prepend: (items: Seq, item: Value): Seq => items.prepend(item),
  append: (items: Seq, item: Value): Seq => items.append(item),
  concat: (left: Seq, right: Seq): Seq => left.concat(right),
  without,
  difference: (whole: Seq, part: Seq): Seq | undefined =>
    part.toArray().reduce<Seq | undefined>((rest, item) => rest && without(rest, item), whole),
  contains: (items: Seq, item: Value): Test => holds(among(items.toArray(), item)),
  subset(left: Seq, right: Seq): Test {
    const others = right.toArray();
    return holds(left.toArray().every((item) => among(others, item)));
  },
  disjoint(left: Seq, right: Seq): Test {
    if (left.size === 0 || right.size === 0) return true;
    const others = right.toArray();
    return holds(!left.toArray().some((item) => among(others, item)));
  },
  pairs(collection: Seq): Seq {
    const items = collection.toArray();
    const pairs: Node[] = [];
    items.forEach((a, i) => items.forEach((b, j) => i !== j && pairs.push(new Node(TUPLE, a, b))));
    return Seq.of(pairs);
  },
  splits(sequence: Seq): Seq {
    const items = sequence.toArray();
    const cut = (_: unknown, at: number): Node => new Node(TUPLE, Seq.of(items.slice(0, at)), Seq.of(items.slice(at)));
    return Seq.of(Array.from({ length: items.length + 1 }, cut));
  },
  parts: (term: Value, signature: Signature, sort: string): Seq =>
    Seq.of(
      partsOf(deref(term), signature).filter((part) => signature.sort(sort).tags.has(tagOf(deref(part)))),
      BAG,
    ),

  lookup: (map: NameMap, key: Name): Value | undefined => map.get(key),
  update: (map: NameMap, key: Name, value: Value): NameMap => map.set(key, value),
  updateUnless: (map: NameMap, key: Name, value: Value, ignored: Name): NameMap =>
    key === ignored ? map : map.set(key, value),
  remove: (map: NameMap, key: Name): NameMap => map.delete(key),
  override: (left: NameMap, right: NameMap): NameMap => merge(left, right, true) as NameMap,
  disjointUnion: (left: NameMap, right: NameMap): NameMap | undefined => merge(left, right, false),
  mapDifference: (whole: NameMap, part: NameMap, signature: Signature): NameMap | undefined =>
    signature.entries(part).reduce<NameMap | undefined>((rest, [key, value]) => {
      const found = rest?.get(key);
      return found !== undefined && equal(found, value) ? rest?.delete(key) : undefined;
    }, whole),
  keys: (map: NameMap, signature: Signature): Seq => mapEntries(map, signature, Seq.emptyBag, (key) => key),
  entries: (map: NameMap, signature: Signature): Seq =>
    mapEntries(map, signature, Seq.empty, (key, value) => new Node(TUPLE, key, value)),
  /** A function of its argument alone, so that equal states have equal successors. */
  fresh(taken: NameMap | Seq, signature: Signature, sort: string): Name {
    const names = signature.namespace(sort);
    for (let n = taken.size; ; n++) {
      const name = names.candidate(n);
      if (taken instanceof NameMap ? taken.get(name) === undefined : !taken.toArray().includes(name)) return name;
    }
  },
};

export type PrimitiveName = keyof typeof primitives;

export const PARTIAL_PRIMITIVES: ReadonlySet<PrimitiveName> = new Set<PrimitiveName>([
  ...(['divide', 'remainder', 'less', 'atMost', 'first', 'last', 'without', 'difference', 'contains'] as const),
  ...(['subset', 'disjoint', 'lookup', 'disjointUnion', 'mapDifference'] as const),
]);

export function constantValue(signature: Signature, constant: Constant): Value {
  if (constant.kind === 'literal') return constant.value;
  if (constant.kind === 'name') return signature.name(constant.sort, constant.text);
  if (constant.kind === 'nullary') return signature.constant(constant.tag);
  const sort = signature.sort(constant.sort);
  return sort.kind === 'map' ? sort.empty : sort.kind === 'bag' ? Seq.emptyBag : Seq.empty;
}

/** What the `narrow` instruction makes of a unification variable that is still unsolved. */
export function narrowHole(
  signature: Signature,
  trail: Trail,
  hole: Hole,
  as: (Instruction & { op: 'narrow' })['as'],
): Value | undefined {
  if ('sort' in as) return trail.restrict(hole, signature.sort(as.sort).tags);
  const argSorts = signature.constructorAt(as.tag)?.argSorts ?? [];
  const node = pack(
    as.tag,
    argSorts.map((sort) => signature.hole(sort)),
  );
  return trail.solve(hole, node) ? node : undefined;
}
