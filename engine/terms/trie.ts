import type { Value } from './value.js';

/**
 * A branch of a NameMap: the owner that may change it in place, and then its children. It may stop short of its full
 * width, and the children that it lacks are absent.
 */
export type Trie = (Trie | Value | undefined)[];

export const OWNER = 0;
export const NOBODY = -1;

/** Branches without children, eight slots longer each. Slicing is the host's quickest way to make an array. */
const BLANKS = Array.from({ length: 9 }, (_, eighths): Trie => [
  NOBODY,
  ...Array.from({ length: eighths * 8 }, () => undefined),
]);

export const BLANK: Trie = BLANKS[1];

export function childOf(branch: Trie, slot: number): Trie[number] {
  return slot + 1 < branch.length ? branch[slot + 1] : undefined;
}

/** One more than the last slot that has a child. */
export function widthOf(branch: Trie): number {
  return branch.findLastIndex((child) => child !== undefined);
}

/** A copy with room for `slot`. */
export function copyOf(branch: Trie, slot: number, owner: number): Trie {
  if (slot + 1 >= branch.length) {
    const longer = BLANKS[(slot >> 3) + 1].slice();
    for (let i = 1; i < branch.length; i++) longer[i] = branch[i];
    longer[OWNER] = owner;
    return longer;
  }
  if (branch.length === BLANK.length) {
    return [owner, branch[1], branch[2], branch[3], branch[4], branch[5], branch[6], branch[7], branch[8]];
  }
  const copy = branch.slice();
  copy[OWNER] = owner;
  return copy;
}

/** The branch itself if `owner` may change its `slot`, and else a copy that is the owner's. */
export function writable(branch: Trie, slot: number, owner: number): Trie {
  return owner > 0 && branch[OWNER] === owner && slot + 1 < branch.length ? branch : copyOf(branch, slot, owner);
}

/** A frozen map's branches need no owner, so that slot is scratch for whoever interns terms, like `Node.id`. */
export function idOfBranch(branch: Trie): number {
  return NOBODY - (branch[OWNER] as number);
}

export function setIdOfBranch(branch: Trie, id: number): void {
  branch[OWNER] = NOBODY - id;
}

/** The trie without the entry at `index`, which it has. `shift` is how many bits of an index the levels below use. */
export function drop(branch: Trie, shift: number, bits: number, index: number, owner: number): Trie | undefined {
  const slot = (index >> shift) & ((1 << bits) - 1);
  const child = shift === 0 ? undefined : drop(branch[slot + 1] as Trie, shift - bits, bits, index, owner);
  let isEmpty = child === undefined;
  for (let i = 1; isEmpty && i < branch.length; i++) isEmpty = i === slot + 1 || branch[i] === undefined;
  if (isEmpty) return undefined;
  const rest = writable(branch, slot, owner);
  rest[slot + 1] = child;
  return rest;
}

/** Writes each index and its value into `into` from `at` on, and gives where it stopped. */
export function gather(branch: Trie, shift: number, bits: number, base: number, into: Value[], at: number): number {
  let next = at;
  for (let slot = 0; slot + 1 < branch.length; slot++) {
    const child = branch[slot + 1];
    if (child === undefined) continue;
    if (shift > 0) next = gather(child as Trie, shift - bits, bits, base + (slot << shift), into, next);
    else {
      into[next++] = base + slot;
      into[next++] = child as Value;
    }
  }
  return next;
}
