import type { NameMap } from './name-map.js';
import { BLANK, NOBODY, type Trie, childOf } from './trie.js';

function rootAt(map: NameMap, wanted: number): Trie {
  let { root, height } = map.trie();
  for (; height < wanted; height++) root = [NOBODY, root];
  return root;
}

/** The first indices at which two maps do not hold the very same value. Branches that they share cost nothing. */
export function differingIndices(one: NameMap, other: NameMap, most = Infinity): number[] {
  const found: number[] = [];
  const { ways } = one.trie();
  const visit = (a: Trie[number], b: Trie[number], levels: number, index: number): void => {
    if (a === b || found.length >= most) return;
    if (levels === 0) found.push(index);
    for (let slot = 0; levels > 0 && slot < ways; slot++) {
      visit(childOf((a ?? BLANK) as Trie, slot), childOf((b ?? BLANK) as Trie, slot), levels - 1, index * ways + slot);
    }
  };
  const height = Math.max(one.trie().height, other.trie().height);
  visit(rootAt(one, height), rootAt(other, height), height + 1, 0);
  return found;
}
