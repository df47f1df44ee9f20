/** Thrown when a table cannot grow. What it holds stays valid. */
export const OUT_OF_ROOM = new Error('a table is full');

/** So that a position, and a tuple's number with two more bits, fit in 32 bits. */
const MAX_LENGTH = 2 ** 30;

function allocated(length: number): Int32Array<ArrayBuffer> {
  if (length > MAX_LENGTH) throw OUT_OF_ROOM;
  try {
    return new Int32Array(length);
  } catch {
    throw OUT_OF_ROOM;
  }
}

function doubled(array: Int32Array, needed: number): Int32Array<ArrayBuffer> {
  const larger = allocated(Math.max(2 * array.length, needed));
  larger.set(array);
  return larger;
}

/**
 * Numbers tuples of 32-bit integers from 0, so that equal tuples, and no others, have equal numbers.
 * A tuple is written with `open`, `push` and `close`, and others may be written in between.
 */
export class TupleTable {
  size = 0;
  /** The finished tuples end to end, and where each starts. */
  private words = new Int32Array(1024);
  private starts = new Int32Array(256);
  /** Open addressing: a hash, then the tuple's number plus one. */
  private slots = new Int32Array(512);
  private unfinished = new Int32Array(256);
  private top = 0;

  open(): number {
    return this.top;
  }

  push(word: number): void {
    if (this.top === this.unfinished.length) this.unfinished = doubled(this.unfinished, 0);
    this.unfinished[this.top++] = word;
  }

  /** Sorts the last `count` words that were pushed. */
  sortLast(count: number): void {
    if (count > 1) this.unfinished.subarray(this.top - count, this.top).sort();
  }

  abandon(opened: number): void {
    this.top = opened;
  }

  close(opened: number): number {
    const { unfinished, slots, top } = this;
    let hash = top - opened;
    for (let i = opened; i < top; i++) {
      hash = Math.imul(hash ^ unfinished[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.top = opened;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && this.holds(slots[slot + 1] - 1, opened, top)) return slots[slot + 1] - 1;
    }
    this.append(opened, top);
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    if (3 * this.size > slots.length) this.rehash();
    return this.size - 1;
  }

  of(...words: number[]): number {
    const opened = this.open();
    for (const word of words) this.push(word);
    return this.close(opened);
  }

  word(tuple: number, position: number): number {
    return this.words[this.starts[tuple] + position];
  }

  private holds(tuple: number, from: number, to: number): boolean {
    const { words, unfinished } = this;
    let at = this.starts[tuple];
    if (this.starts[tuple + 1] - at !== to - from) return false;
    for (let i = from; i < to; i++) if (words[at++] !== unfinished[i]) return false;
    return true;
  }

  private append(from: number, to: number): void {
    let at = this.starts[this.size];
    if (at + to - from > this.words.length) this.words = doubled(this.words, at + to - from);
    if (this.size + 2 > this.starts.length) this.starts = doubled(this.starts, 0);
    const { words, unfinished } = this;
    for (let i = from; i < to; i++) words[at++] = unfinished[i];
    this.starts[this.size + 1] = at;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = allocated(2 * old.length);
    const mask = slots.length - 1;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = (old[i] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
    this.slots = slots;
  }
}
