import { NameMap } from '../terms/name-map.js';
import { type Trie, childOf, idOfBranch, setIdOfBranch, widthOf } from '../terms/trie.js';
import { Seq } from '../terms/seq.js';
import { BAG, HOLE, type Hole, INT, Name, Node, type Value, deref } from '../terms/value.js';
import { SequenceTable } from './sequences.js';
import { TupleTable } from './tuples.js';

/** The two low bits of an id. Small integers, names and booleans need no tuple. */
const [TUPLE_ID, INT_ID, NAME_ID, OTHER_ID] = [0, 1, 2, 3];
const [ABSENT, FALSE, TRUE] = [OTHER_ID, 4 + OTHER_ID, 8 + OTHER_ID];
/** A term's tuple starts with its tag, and these start the others. */
const [LONG_SEQUENCE, LARGE_MAP, BRANCH, LIST] = [-1, -2, -3, -4];

/** A collection up to this size is one tuple. A larger one is in pieces, which its neighbours share. */
const FLAT_SIZE = 24;
const MAX_DEPTH = 200;
const TOO_DEEP = new Error('a subterm must be interned first');

/**
 * A term remembers its tuple in its `id`, as the tuple's number plus a base. An interner that takes over from another
 * moves its base above every `id` written so far, so it never believes a number that is not its own.
 */
const scratch = { owner: 0, owners: 0, highest: 0 };

/** Gives terms ids, so that equal terms, and no others, have equal ids. It keeps no term alive. */
export class Interner {
  private readonly serial = ++scratch.owners;
  private base = 0;
  private readonly table = new TupleTable();
  private readonly sequences = new SequenceTable();
  private readonly holes = new Map<Hole, number>();
  private readonly postponed: Value[] = [];

  idOf(term: Value): number {
    if (scratch.owner !== this.serial) {
      scratch.owner = this.serial;
      this.base = scratch.highest + 1;
    }
    const opened = this.table.open();
    for (;;) {
      try {
        if (this.postponed.length === 0) return this.intern(term, 0);
        this.intern(this.postponed[this.postponed.length - 1], 0);
        this.postponed.pop();
      } catch (error) {
        this.table.abandon(opened);
        if (error !== TOO_DEEP) throw error;
      }
    }
  }

  idOfAll(terms: readonly Value[]): number {
    const opened = this.table.open();
    this.table.push(LIST);
    for (const term of terms) this.table.push(this.idOf(term));
    return this.table.close(opened) << 2;
  }

  private intern(term: Value | undefined, depth: number): number {
    const { table } = this;
    if (typeof term !== 'object') {
      if (typeof term !== 'number') return term === undefined ? ABSENT : term ? TRUE : FALSE;
      return (term << 3) >> 3 === term ? (term << 2) | INT_ID : table.of(INT, term) << 2;
    }
    if (term instanceof Name) {
      const fits = term.tag < 1 << 10 && term.index < 1 << 18;
      return fits ? (term.index << 12) | (term.tag << 2) | NAME_ID : table.of(term.tag, term.index) << 2;
    }
    if (!(term instanceof Node || term instanceof Seq || term instanceof NameMap)) return this.internHole(term, depth);
    if (term.id >= this.base) return (term.id - this.base) << 2;
    if (depth > MAX_DEPTH) {
      this.postponed.push(term);
      throw TOO_DEEP;
    }
    const opened = table.open();
    if (term instanceof Node) this.writeNode(term, depth + 1);
    else if (term instanceof Seq) this.writeSeq(term, depth + 1);
    else this.writeMap(term, depth + 1);
    const tuple = table.close(opened);
    term.id = this.claim(tuple);
    return (tuple << 2) | TUPLE_ID;
  }

  private internHole(hole: Hole, depth: number): number {
    if (hole.value !== undefined) return this.intern(deref(hole), depth);
    if (!this.holes.has(hole)) this.holes.set(hole, this.holes.size);
    return this.table.of(HOLE, this.holes.get(hole) as number) << 2;
  }

  private writeNode({ tag, a, b, c, d }: Node, depth: number): void {
    const { table } = this;
    table.push(tag);
    if (a !== undefined) table.push(this.intern(a, depth));
    if (b !== undefined) table.push(this.intern(b, depth));
    if (c !== undefined) table.push(this.intern(c, depth));
    if (d !== undefined) table.push(this.intern(d, depth));
  }

  private writeSeq(seq: Seq, depth: number): void {
    const { table } = this;
    if (seq.tag !== BAG && seq.size > FLAT_SIZE) {
      table.push(LONG_SEQUENCE);
      table.push(this.sequences.numberOf(seq, (item) => this.intern(item, depth)));
      return;
    }
    table.push(seq.tag);
    for (const item of seq.toArray()) table.push(this.intern(item, depth));
    if (seq.tag === BAG) table.sortLast(seq.size);
  }

  private writeMap(map: NameMap, depth: number): void {
    const { table } = this;
    if (map.size <= FLAT_SIZE) {
      table.push(map.tag);
      for (const indexOrValue of map.flat()) table.push(this.intern(indexOrValue, depth));
      return;
    }
    let { root, height } = map.trie();
    // A map that once had a higher key is taller than an equal one that never did.
    for (; height > 0 && widthOf(root) === 1; height--) root = childOf(root, 0) as Trie;
    table.push(LARGE_MAP);
    table.push(map.tag);
    table.push(this.internBranch(root, height, depth));
  }

  private internBranch(branch: Trie | undefined, height: number, depth: number): number {
    if (branch === undefined) return ABSENT;
    if (idOfBranch(branch) >= this.base) return (idOfBranch(branch) - this.base) << 2;
    const { table } = this;
    const opened = table.open();
    table.push(BRANCH);
    table.push(height);
    for (let i = 0, width = widthOf(branch); i < width; i++) {
      const child = childOf(branch, i);
      table.push(
        height === 0 ? this.intern(child as Value, depth) : this.internBranch(child as Trie, height - 1, depth + 1),
      );
    }
    const tuple = table.close(opened);
    setIdOfBranch(branch, this.claim(tuple));
    return tuple << 2;
  }

  private claim(tuple: number): number {
    const id = this.base + tuple;
    if (id > scratch.highest) scratch.highest = id;
    return id;
  }
}
