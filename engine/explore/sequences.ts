import type { Cell, Seq } from '../terms/seq.js';
import type { Value } from '../terms/value.js';
import { TupleTable } from './tuples.js';

/** The words of a link, which stands for a cell and those after it. */
const [ITEM, REST, LENGTH, HASH, POWER] = [0, 1, 2, 3, 4];
const BASE = 0x01000193;
/** Weak entries are dear, so only one cell in this many has one. */
const REMEMBERED = 8;

/**
 * Numbers long sequences by their items, paying only for the cells that it has not seen.
 *
 * Equal sequences may be split differently into front and back. A polynomial hash, which does not depend on the split,
 * finds the candidates, and their items are then compared.
 */
export class SequenceTable {
  private readonly links = new TupleTable();
  private readonly end = this.links.of(0, -1, 0, 0, 1);
  private readonly known = { front: new WeakMap<Cell, number>(), back: new WeakMap<Cell, number>() };
  private readonly splits = new TupleTable();
  /** For each split, the first that had the same items. */
  private readonly firsts: number[] = [];
  private readonly firstsByHash = new Map<number, number[]>();

  numberOf(sequence: Seq, idOf: (item: Value) => number): number {
    const { links } = this;
    const cells = sequence.cells();
    const [front, back] = [this.linkOf(cells.front, 'front', idOf), this.linkOf(cells.back, 'back', idOf)];
    const split = this.splits.of(front, back);
    if (split === this.firsts.length) {
      const hash = (links.word(front, HASH) + Math.imul(links.word(front, POWER), links.word(back, HASH))) | 0;
      const candidates = this.firstsByHash.get(hash) ?? [];
      const first = candidates.find((candidate) => this.haveSameItems(candidate, split));
      if (first === undefined) this.firstsByHash.set(hash, [...candidates, split]);
      this.firsts.push(first ?? split);
    }
    return this.firsts[split];
  }

  private linkOf(first: Cell | null, side: 'front' | 'back', idOf: (item: Value) => number): number {
    const { links } = this;
    const known = this.known[side];
    const unseen: Cell[] = [];
    let cell = first;
    for (; cell !== null && !known.has(cell); cell = cell.next) unseen.push(cell);
    let link = cell === null ? this.end : (known.get(cell) as number);
    for (const next of unseen.reverse()) {
      const item = idOf(next.item);
      const [length, hash, power] = [links.word(link, LENGTH) + 1, links.word(link, HASH), links.word(link, POWER)];
      const longer = side === 'front' ? item + Math.imul(BASE, hash) : hash + Math.imul(power, item);
      link = links.of(item, link, length, longer | 0, Math.imul(power, BASE));
      if (length % REMEMBERED === 0) known.set(next, link);
    }
    return link;
  }

  private haveSameItems(left: number, right: number): boolean {
    const [ours, theirs] = [this.itemsOf(left), this.itemsOf(right)];
    return ours.length === theirs.length && ours.every((item, i) => item === theirs[i]);
  }

  private itemsOf(split: number): Int32Array {
    const { links, end } = this;
    const [front, back] = [this.splits.word(split, 0), this.splits.word(split, 1)];
    const items = new Int32Array(links.word(front, LENGTH) + links.word(back, LENGTH));
    for (let link = front, i = 0; link !== end; link = links.word(link, REST)) items[i++] = links.word(link, ITEM);
    for (let link = back, i = items.length; link !== end; link = links.word(link, REST))
      items[--i] = links.word(link, ITEM);
    return items;
  }
}
