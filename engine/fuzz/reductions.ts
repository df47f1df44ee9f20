import type { Signature } from '../rules/signature.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import { rewrite, subterms } from '../terms/traverse.js';
import { Name, Node, type Value, pack, tagOf, unpack } from '../terms/value.js';
import { partsOf } from './gap.js';

/** A place in a term. */
export interface Site {
  readonly value: Value;
  readonly sort: string;
  /** The whole term, with something else in this place. */
  readonly replacedBy: (value: Value) => Value;
}

/** Makes candidates from one place of a term. Few of them will be well typed. */
export type Reduction = (signature: Signature, site: Site, whole: Value) => Value[];

/** Every accepted reduction lowers this, so shrinking ends. */
export function weightOf(term: Value): number {
  let weight = 0;
  for (const part of subterms(term)) {
    if (typeof part === 'number') weight += part === 0 ? 1 : part === 1 ? 2 : 3;
    else weight += part instanceof Name || (part instanceof Node && part.a !== undefined) ? 4 : 1;
  }
  return weight;
}

function sitesBelow(signature: Signature, { value, sort, replacedBy }: Site): Site[] {
  const declared = signature.sort(sort);
  if (value instanceof NameMap && declared.kind === 'map') {
    return signature
      .entries(value)
      .map(([key, part]) => ({ value: part, sort: declared.value, replacedBy: (v) => replacedBy(value.set(key, v)) }));
  }
  if (!(value instanceof Node || value instanceof Seq)) return [];
  const parts = partsOf(signature, value);
  const rebuilt = (changed: Value[]): Value =>
    value instanceof Seq ? Seq.of(changed, value.tag) : pack(value.tag, changed);
  return parts.map((part, i) => ({
    value: part,
    sort: 'item' in declared ? declared.item : (signature.constructorAt(value.tag)?.argSorts[i] as string),
    replacedBy: (v) => replacedBy(rebuilt(parts.with(i, v))),
  }));
}

/** Parents first, and left to right. */
export function sitesOf(signature: Signature, term: Value, sort: string): Site[] {
  const sites: Site[] = [];
  const pending: Site[] = [{ value: term, sort, replacedBy: (value) => value }];
  for (let site = pending.pop(); site !== undefined; site = pending.pop()) {
    sites.push(site);
    pending.push(...sitesBelow(signature, site).reverse());
  }
  return sites;
}

function fitting(signature: Signature, { sort }: Site, values: readonly Value[]): Value[] {
  const declared = signature.sort(sort);
  return 'item' in declared ? [] : values.filter((value) => declared.tags.has(tagOf(value)));
}

function namesIn(term: Value): Name[] {
  const names = new Set([...subterms(term)].filter((part) => part instanceof Name));
  return [...names].sort((a, b) => a.tag - b.tag || (a.text < b.text ? -1 : 1));
}

function without(items: Seq, index: number): Seq {
  return Seq.of(items.toArray().toSpliced(index, 1), items.tag);
}

const dropItem: Reduction = (signature, { value, replacedBy }) => {
  if (value instanceof NameMap) return signature.entries(value).map(([key]) => replacedBy(value.delete(key)));
  return value instanceof Seq ? value.toArray().map((_, i) => replacedBy(without(value, i))) : [];
};

const useLiteral: Reduction = (signature, site) =>
  fitting(signature, site, [0, false, 1]).map((literal) => site.replacedBy(literal));

/** Last parts first, which for a binder drops the binding. */
const usePart: Reduction = (signature, site) =>
  fitting(signature, site, partsOf(signature, site.value).reverse()).map((part) => site.replacedBy(part));

const useDeeperPart: Reduction = (signature, site) => {
  const deeper = partsOf(signature, site.value).flatMap((part) => partsOf(signature, part));
  return fitting(signature, site, deeper).map((part) => site.replacedBy(part));
};

const useAtom: Reduction = (signature, site, whole) => {
  const constants = signature.constructors.filter(({ argSorts }) => argSorts.length === 0);
  const atoms = [...constants.map(({ tag }) => signature.constant(tag)), ...namesIn(whole)];
  return fitting(signature, site, atoms).map((atom) => site.replacedBy(atom));
};

/** Drops what may be a binder, and has its body use another name. */
const useOtherName: Reduction = (signature, site, whole) => {
  const parts = site.value instanceof Node ? unpack(site.value) : [];
  const bound = parts.find((part) => part instanceof Name);
  const body = fitting(signature, site, parts).at(-1);
  if (bound === undefined || !(body instanceof Node)) return [];
  const others = namesIn(whole).filter((name) => name.tag === bound.tag && name !== bound);
  return others.map((other) => site.replacedBy(rewrite(body, (part) => (part === bound ? other : part))));
};

/** Drops an item along with its counterparts under another constructor, as a parameter goes with its arguments. */
const dropColumn: Reduction = (signature, { value, replacedBy }, whole) => {
  if (!(value instanceof Seq)) return [];
  const isCounterpart = (part: Value): part is Seq => part instanceof Seq && part.size === value.size;
  const holders = [...subterms(whole)].filter((part) => part instanceof Node && unpack(part).some(isCounterpart));
  const tags = [...new Set(holders.map(tagOf))].sort((a, b) => a - b);
  return value.toArray().flatMap((_, index) =>
    tags.map((tag) =>
      rewrite(replacedBy(without(value, index)), (part) => {
        if (!(part instanceof Node) || part.tag !== tag) return part;
        return pack(
          tag,
          partsOf(signature, part).map((arg) => (isCounterpart(arg) ? without(arg, index) : arg)),
        );
      }),
    ),
  );
};

/** The second kind makes many more candidates, so it waits until the first has done what it can. */
export const COARSE: readonly Reduction[] = [dropItem, useLiteral, usePart];
export const FINE: readonly Reduction[] = [useOtherName, useDeeperPart, useAtom, dropColumn];
