import type { Term } from '../../spec/rule.generated.js';
import type { Constructor, Signature } from '../rules/signature.js';
import { differingIndices } from '../terms/map-difference.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import { Hole, Name, SEQ, type Value, deref, unpack } from '../terms/value.js';

export interface Limits {
  /** How many levels of constructors and collections are shown. */
  readonly depth?: number;
  /** How many items of each collection are shown. */
  readonly width?: number;
}

/** What is left out, and a unification variable that nothing has determined, are metavariables of these names. */
export const ELIDED = '…';
export const UNKNOWN = '?';

function sortOfValue(signature: Signature, value: Value): string {
  let wrap = (sort: string): string => sort;
  let inner: Value | undefined = value;
  if (inner instanceof Seq) {
    wrap = inner.tag === SEQ ? (sort): string => `${sort}*` : (sort): string => `{${sort}}`;
    inner = inner.first();
  }
  if (inner instanceof Name || inner instanceof NameMap) return wrap(signature.sortOf(inner).name);
  if (typeof inner === 'object') return wrap(signature.constructorAt(inner.tag)?.sort ?? 'Int');
  return wrap(typeof inner === 'boolean' ? 'Bool' : 'Int');
}

const LARGEST_SORTED = 64;

/** The first entries of a map; of a large one, those that are quickest to find. */
export function someEntries(signature: Signature, map: NameMap, most: number): [Name, Value][] {
  if (map.size <= Math.max(most, LARGEST_SORTED)) return signature.entries(map).slice(0, most);
  const { key, empty } = signature.mapSort(signature.sortOf(map).name);
  return differingIndices(map, empty, most).map((index) => [
    signature.namespace(key).at(index),
    map.at(index) as Value,
  ]);
}

interface Job {
  readonly value: Value;
  readonly sort: string | undefined;
  readonly depth: number;
  readonly place: (term: Term) => void;
}

/** The term that denotes a value. `sort` matters only for a sequence or bag, which does not know its own. */
export function quote(signature: Signature, value: Value, limits: Limits = {}, sort?: string): Term {
  const { depth: maxDepth = Infinity, width = Infinity } = limits;
  const jobs: Job[] = [];
  const elided = (of: string): Term => ({ kind: 'meta', name: ELIDED, sort: of });

  function later(values: readonly Value[], sortAt: (i: number) => string | undefined, depth: number): Term[] {
    const terms = new Array<Term>(values.length);
    values.forEach((item, i) => jobs.push({ value: item, sort: sortAt(i), depth, place: (t) => (terms[i] = t) }));
    return terms;
  }

  function itemsOf(collection: Seq | NameMap, of: string, shown: number, depth: number): Term[] {
    if (collection instanceof Seq) {
      const declared = signature.sort(of);
      return later(collection.toArray().slice(0, shown), () => ('item' in declared ? declared.item : undefined), depth);
    }
    const { key: keySort, value: valueSort } = signature.mapSort(of);
    return someEntries(signature, collection, shown).map(([key, item]) => {
      const entry: Term = {
        kind: 'entry',
        sort: of,
        key: { kind: 'name', sort: keySort, text: key.text },
        value: elided(of),
      };
      jobs.push({ value: item, sort: valueSort, depth, place: (term) => (entry.value = term) });
      return entry;
    });
  }

  function shallow({ value: given, sort: expected, depth }: Job): Term {
    const current = deref(given);
    if (typeof current === 'number') return { kind: 'int', value: current };
    if (typeof current === 'boolean') return { kind: 'bool', value: current };
    if (current instanceof Name) return { kind: 'name', sort: signature.sortOf(current).name, text: current.text };
    const of = expected === undefined || current instanceof NameMap ? sortOfValue(signature, current) : expected;
    if (current instanceof Hole) return { kind: 'meta', name: UNKNOWN, sort: of };
    if (current instanceof Seq || current instanceof NameMap) {
      const shown = depth >= maxDepth ? 0 : width;
      const items = shown === 0 ? [] : itemsOf(current, of, shown, depth + 1);
      if (current.size > shown) items.push(elided(of));
      return { kind: 'collection', sort: signature.sort(of).name, items };
    }
    const { name, argSorts } = signature.constructorAt(current.tag) as Constructor;
    if (depth >= maxDepth && argSorts.length > 0) return elided(of);
    return { kind: 'node', name, args: later(unpack(current), (i) => argSorts[i], depth + 1) };
  }

  const root = later([value], () => sort, 0);
  for (let job = jobs.pop(); job !== undefined; job = jobs.pop()) job.place(shallow(job));
  return root[0];
}
