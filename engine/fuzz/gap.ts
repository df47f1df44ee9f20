import type { Signature } from '../rules/signature.js';
import { NameMap } from '../terms/name-map.js';
import { childrenOf } from '../terms/traverse.js';
import { Hole, type Value, deref } from '../terms/value.js';

/** What the typing judgment was asked about a gap: its inputs, and the outputs that its filling must have. */
export interface Goal {
  readonly inputs: readonly Value[];
  readonly outputs: readonly Value[];
}

/** A part of a program that is still to be generated. */
export class Gap extends Hole {
  goal: Goal | undefined = undefined;

  constructor(
    readonly sort: string,
    tags: ReadonlySet<number>,
    /** About how many typing rules its filling may use. */
    public size = 0,
  ) {
    super(tags);
  }
}

/** `childrenOf`, in an order that does not depend on which names were seen first. */
export function partsOf(signature: Signature, value: Value): Value[] {
  return value instanceof NameMap ? signature.entries(value).map(([, part]) => part) : childrenOf(value);
}

/** The gaps of a term that are still open, left to right. */
export function gapsIn(signature: Signature, root: Value): Gap[] {
  const gaps: Gap[] = [];
  const pending = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const value = deref(next);
    if (value instanceof Gap) gaps.push(value);
    else pending.push(...partsOf(signature, value).reverse());
  }
  return gaps;
}
