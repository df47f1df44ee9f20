import type { ConstructorDeclaration, NotationPart, SortDeclaration } from '../../spec/rule.generated.js';
import { NameMap } from '../terms/name-map.js';
import { Namespace } from '../terms/namespace.js';
import {
  BAG,
  BOOL,
  FIRST_DECLARED_TAG,
  Hole,
  INT,
  type Name,
  type Node,
  SEQ,
  type Value,
  pack,
} from '../terms/value.js';

export interface Constructor extends ConstructorDeclaration {
  readonly tag: number;
  readonly sort: string;
  readonly argSorts: readonly string[];
}

/** `tags` are those that a term of the sort can have at its top. */
export type Sort = { readonly name: string; readonly tags: ReadonlySet<number> } & (
  | { readonly kind: 'int' | 'bool' | 'union' }
  | { readonly kind: 'name'; readonly names: Namespace }
  | { readonly kind: 'seq' | 'bag'; readonly item: string }
  | MapSort
);

interface MapSort {
  readonly kind: 'map';
  readonly key: string;
  readonly value: string;
  readonly notation: readonly NotationPart[];
  readonly ignoring?: string;
  readonly empty: NameMap;
}

export function argSortsOf(notation: readonly NotationPart[]): string[] {
  return notation.flatMap((part) => ('sort' in part ? [part.sort] : []));
}

/** The sorts and constructors of one rule set. A term belongs to the signature that made it. */
export class Signature {
  readonly constructors: Constructor[] = [];
  private readonly sorts = new Map<string, Sort>();
  private readonly constructorsByName = new Map<string, Constructor>();
  private readonly constructorsByTag: Constructor[] = [];
  private readonly sortsByTag: Sort[] = [];
  private readonly keysByTag: Namespace[] = [];
  private readonly constants: Node[] = [];
  private readonly inferredTags = new Set<number>();
  private readonly holdsMapBySort = new Map<string, boolean>();

  /** The declarations must be well formed: every sort that they name is declared, and no union includes itself. */
  constructor(readonly declarations: readonly SortDeclaration[]) {
    this.sorts.set('Int', { kind: 'int', name: 'Int', tags: new Set([INT]) });
    this.sorts.set('Bool', { kind: 'bool', name: 'Bool', tags: new Set([BOOL]) });
    const isNumbered = (sort: string): boolean =>
      declarations.some(({ name, shape }) => name === sort && shape.kind === 'name' && shape.numbered === true);
    let nextTag = FIRST_DECLARED_TAG;
    for (const { name, roots, shape } of declarations) {
      if (shape.kind === 'union') {
        for (const declared of shape.constructors) this.addConstructor(declared, name, nextTag++);
      } else if (shape.kind !== 'alias') {
        const tag = nextTag++;
        const tags = new Set([tag]);
        const sort: Sort =
          shape.kind === 'name'
            ? { kind: 'name', name, tags, names: new Namespace(tag, shape.numbered ? roots[0] : undefined) }
            : { ...shape, name, tags, empty: NameMap.empty(tag, isNumbered(shape.key)) };
        this.sorts.set(name, sort);
        this.sortsByTag[tag] = sort;
      }
    }
    for (const { name, shape } of declarations) {
      if (shape.kind === 'union' && shape.inferred) this.sort(name).tags.forEach((tag) => this.inferredTags.add(tag));
    }
  }

  /** Takes a canonical name or an alias. */
  findSort(name: string): Sort | undefined {
    let sort = this.sorts.get(name);
    if (sort === undefined) {
      sort = this.derive(name);
      if (sort !== undefined) this.sorts.set(name, sort);
    }
    return sort;
  }

  sort(name: string): Sort {
    const sort = this.findSort(name);
    if (sort === undefined) throw new Error(`no sort ${name}`);
    return sort;
  }

  mapSort(name: string): Sort & MapSort {
    return this.sort(name) as Sort & MapSort;
  }

  namespace(sort: string): Namespace {
    return (this.sort(sort) as Sort & { kind: 'name' }).names;
  }

  /** The sort of a name or a map. */
  sortOf(value: Name | NameMap): Sort {
    return this.sortsByTag[value.tag];
  }

  /** Whether every `inner` is an `outer`. */
  includes(outer: string, inner: string): boolean {
    return this.compare(outer, inner, (a, b) => [...b.tags].every((tag) => a.tags.has(tag)));
  }

  overlaps(one: string, other: string): boolean {
    return this.compare(one, other, (a, b) => [...b.tags].some((tag) => a.tags.has(tag)));
  }

  /** Whether a unification variable can stand where this sort is expected. */
  isInferred(sort: string): boolean {
    return [...this.sort(sort).tags].some((tag) => this.inferredTags.has(tag));
  }

  /** Whether a term of the sort can be a map, or have one in it. */
  canHoldMap(sort: string): boolean {
    let holds = this.holdsMapBySort.get(sort);
    if (holds === undefined) this.holdsMapBySort.set(sort, (holds = this.reachesMap(sort)));
    return holds;
  }

  /** A constructor that can have a map inside it is state, and the others are code or data. */
  isState(tag: number): boolean {
    return this.constructorAt(tag)?.argSorts.some((sort) => this.canHoldMap(sort)) ?? false;
  }

  findConstructor(name: string): Constructor | undefined {
    return this.constructorsByName.get(name);
  }

  constructorAt(tag: number): Constructor | undefined {
    return this.constructorsByTag[tag];
  }

  node(name: string, ...args: Value[]): Node {
    const declared = this.findConstructor(name);
    if (declared?.argSorts.length !== args.length)
      throw new Error(`no constructor ${name} of ${args.length} arguments`);
    return pack(declared.tag, args);
  }

  /** The one shared term of a constructor without arguments. */
  constant(tag: number): Node {
    return (this.constants[tag] ??= pack(tag, []));
  }

  name(sort: string, text: string): Name {
    return this.namespace(sort).named(text);
  }

  hole(sort: string): Hole {
    return new Hole(this.sort(sort).tags);
  }

  map(sort: string, entries: Iterable<readonly [Name, Value]> = []): NameMap {
    let map = this.mapSort(sort).empty;
    for (const [key, value] of entries) map = map.set(key, value);
    return map;
  }

  /** In an order that depends on the keys alone. */
  entries(map: NameMap): [Name, Value][] {
    const flat = this.flatEntries(map);
    const entries: [Name, Value][] = [];
    for (let i = 0; i < flat.length; i += 2) entries.push([flat[i] as Name, flat[i + 1]]);
    return entries;
  }

  /** Keys and values by turns, in the order of `entries`. */
  flatEntries(map: NameMap): Value[] {
    return map.size === 0
      ? []
      : map.flatEntries((this.keysByTag[map.tag] ??= this.namespace((this.sortOf(map) as MapSort).key)));
  }

  isNumbered(name: Name): boolean {
    return this.namespace(this.sortOf(name).name).prefix !== undefined;
  }

  /** The tags of the numbered, or the unnumbered, names that a sort includes. */
  nameTags(sort: string, numbered: boolean): number[] {
    return [...this.sort(sort).tags].filter((tag) => {
      const named = this.sortsByTag[tag] as Sort | undefined;
      return named?.kind === 'name' && (named.names.prefix !== undefined) === numbered;
    });
  }

  private reachesMap(sort: string): boolean {
    const reached = new Set([sort]);
    for (const name of reached) {
      const inner = this.sort(name);
      if ('item' in inner) reached.add(inner.item);
      else {
        for (const tag of inner.tags) {
          if (tag === SEQ || tag === BAG || (this.sortsByTag[tag] as Sort | undefined)?.kind === 'map') return true;
          for (const argSort of this.constructorAt(tag)?.argSorts ?? []) reached.add(argSort);
        }
      }
    }
    return false;
  }

  private addConstructor(declared: ConstructorDeclaration, sort: string, tag: number): void {
    const added = { ...declared, tag, sort, argSorts: argSortsOf(declared.notation) };
    this.constructors.push(added);
    this.constructorsByName.set(added.name, added);
    this.constructorsByTag[tag] = added;
  }

  private derive(name: string): Sort | undefined {
    const isSeq = name.endsWith('*');
    if (isSeq || name.startsWith('{')) {
      const item = this.findSort(isSeq ? name.slice(0, -1) : name.slice(1, -1))?.name;
      if (item === undefined) return undefined;
      return isSeq
        ? { kind: 'seq', name: `${item}*`, item, tags: new Set([SEQ]) }
        : { kind: 'bag', name: `{${item}}`, item, tags: new Set([BAG]) };
    }
    const shape = this.declarations.find((declared) => declared.name === name)?.shape;
    if (shape?.kind === 'alias') return this.findSort(shape.of);
    if (shape?.kind !== 'union') return undefined;
    const own = this.constructors.filter(({ sort }) => sort === name).map(({ tag }) => tag);
    const inherited = shape.includes.flatMap((included) => [...this.sort(included).tags]);
    return { kind: 'union', name, tags: new Set([...own, ...inherited]) };
  }

  private compare(one: string, other: string, related: (a: Sort, b: Sort) => boolean): boolean {
    const a = this.sort(one);
    const b = this.sort(other);
    if (a === b) return true;
    return 'item' in a && 'item' in b ? a.kind === b.kind && this.compare(a.item, b.item, related) : related(a, b);
  }
}
