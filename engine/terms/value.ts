import type { NameMap } from './name-map.js';
import type { Seq } from './seq.js';

/** A term at run time. Terms are immutable, so a state can be kept by keeping a reference to it. */
export type Value = number | boolean | Node | Name | Seq | NameMap | Hole;

export const INT = 0;
export const BOOL = 1;
export const HOLE = 2;
export const SEQ = 3;
export const BAG = 4;
/** A map's entry, and the arguments of a constructor beyond its third. */
export const TUPLE = 5;
export const FIRST_DECLARED_TAG = 6;

export interface Rearranged {
  readonly site: number;
  readonly term: Node;
  readonly other: Rearranged | undefined;
}

/** A constructor applied. Every arity has this one shape, so that compiled code stays monomorphic. */
export class Node {
  /** No part of the value. It holds `id`, or the terms that compiled rules have built from this one alone. */
  scratch: number | Rearranged | undefined = undefined;

  constructor(
    readonly tag: number,
    readonly a?: Value,
    readonly b?: Value,
    readonly c?: Value,
    readonly d?: Value,
  ) {}

  /** Scratch for whoever interns terms, which may be lost. Seq and NameMap have one too. */
  get id(): number {
    return typeof this.scratch === 'number' ? this.scratch : 0;
  }

  set id(id: number) {
    this.scratch = id;
  }
}

export const FIELDS = ['a', 'b', 'c', 'd'] as const;

export function fieldOf(node: Node, index: number): Value {
  return (index === 0 ? node.a : index === 1 ? node.b : index === 2 ? node.c : node.d) as Value;
}

export function pack(tag: number, args: readonly Value[]): Node {
  return new Node(tag, args[0], args[1], args[2], args.length > 4 ? pack(TUPLE, args.slice(3)) : args[3]);
}

export function unpack(node: Node): Value[] {
  const args: Value[] = [];
  for (const field of FIELDS) {
    const arg = node[field];
    if (arg === undefined) break;
    if (field === 'd' && tagOf(arg) === TUPLE) args.push(...unpack(arg as Node));
    else args.push(arg);
  }
  return args;
}

/** Names are interned by their Namespace: equal names are identical, and `index` is dense. */
export class Name {
  constructor(
    readonly tag: number,
    readonly index: number,
    readonly text: string,
  ) {}
}

/** A renamed binder is written `x%2`, and a temporary `%2`. The stem is what the user wrote. */
export function stemOf(name: Name): string {
  return name.text.replace(/%\d+$/, '');
}

/** A unification variable that may stand for any term with one of `tags`. */
export class Hole {
  readonly tag = HOLE;
  value: Value | undefined = undefined;

  constructor(readonly tags: ReadonlySet<number>) {}
}

export function tagOf(value: Value): number {
  return typeof value === 'object' ? value.tag : typeof value === 'number' ? INT : BOOL;
}

export function deref(value: Value): Value {
  let current = value;
  while (current instanceof Hole && current.value !== undefined) current = current.value;
  return current;
}
