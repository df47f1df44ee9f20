import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { BAG, SEQ, type Value } from './value.js';

export class Cell {
  constructor(
    readonly item: Value,
    /** Only whoever is still building the list may set it. */
    public next: Cell | null,
  ) {}
}

/**
 * A persistent sequence or, with the tag BAG, a multiset. Both ends cost amortised O(1): the items are `front`
 * followed by `back` reversed, and the two are rebalanced in place, which no reader can observe.
 */
export class Seq {
  id = 0;

  private constructor(
    readonly tag: number,
    readonly size: number,
    private front: Cell | null,
    private back: Cell | null,
  ) {}

  static readonly empty: Seq = new Seq(SEQ, 0, null, null);
  static readonly emptyBag: Seq = new Seq(BAG, 0, null, null);

  static of(items: readonly Value[], tag: number = SEQ): Seq {
    let front: Cell | null = null;
    for (let i = items.length - 1; i >= 0; i--) front = new Cell(items[i], front);
    return new Seq(tag, items.length, front, null);
  }

  /** For a loop that has linked the cells itself, and so made no sequence on the way. */
  static linked(tag: number, size: number, first: Cell): Seq {
    return new Seq(tag, size, first, null);
  }

  prepend(item: Value): Seq {
    return new Seq(this.tag, this.size + 1, new Cell(item, this.front), this.back);
  }

  append(item: Value): Seq {
    return new Seq(this.tag, this.size + 1, this.front, new Cell(item, this.back));
  }

  first(): Value | undefined {
    if (this.front === null) {
      if (this.back === null) return undefined;
      if (this.size === 1) return this.back.item;
      this.rebalance();
    }
    return (this.front as Cell).item;
  }

  last(): Value | undefined {
    if (this.back === null) {
      if (this.front === null) return undefined;
      if (this.size === 1) return this.front.item;
      this.rebalance();
    }
    return (this.back as Cell).item;
  }

  /** Not for the empty sequence. */
  withoutFirst(): Seq {
    if (this.size === 1) return this.tag === SEQ ? Seq.empty : Seq.emptyBag;
    if (this.front === null) this.rebalance();
    return new Seq(this.tag, this.size - 1, (this.front as Cell).next, this.back);
  }

  /** Not for the empty sequence. */
  withoutLast(): Seq {
    if (this.size === 1) return this.tag === SEQ ? Seq.empty : Seq.emptyBag;
    if (this.back === null) this.rebalance();
    return new Seq(this.tag, this.size - 1, this.front, (this.back as Cell).next);
  }

  /** Costs the length of the shorter side. */
  concat(other: Seq): Seq {
    if (other.size === 0) return this;
    if (this.size === 0) return other;
    if (Math.min(this.size, other.size) > LIMITS.joinedItems) {
      const sizes = `more than ${LIMITS.joinedItems} items each`;
      refuse('limit', `a rule joins two collections of ${sizes}; does it recurse without end?`);
    }
    return this.size < other.size
      ? this.toArray().reduceRight<Seq>((joined, item) => joined.prepend(item), other)
      : other.toArray().reduce<Seq>((joined, item) => joined.append(item), this);
  }

  toArray(): Value[] {
    if (this.size === 1) return [((this.front ?? this.back) as Cell).item];
    const items = new Array<Value>(this.size);
    let i = 0;
    for (let cell = this.front; cell !== null; cell = cell.next) items[i++] = cell.item;
    i = this.size;
    for (let cell = this.back; cell !== null; cell = cell.next) items[--i] = cell.item;
    return items;
  }

  /** The first cell of a list of all the items. It costs nothing unless the sequence has been appended to. */
  forwards(): Cell | null {
    if (this.back === null) return this.front;
    if (this.size === 1) return this.back;
    return Seq.of(this.toArray()).front;
  }

  /** For the interner, which recognises the cells that sequences share. */
  cells(): { front: Cell | null; back: Cell | null } {
    return { front: this.front, back: this.back };
  }

  private rebalance(): void {
    const items = this.toArray();
    const half = items.length >> 1;
    this.front = null;
    this.back = null;
    for (let i = half - 1; i >= 0; i--) this.front = new Cell(items[i], this.front);
    for (let i = half; i < items.length; i++) this.back = new Cell(items[i], this.back);
  }
}
