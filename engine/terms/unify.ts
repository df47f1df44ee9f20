import { NameMap } from './name-map.js';
import { Seq } from './seq.js';
import { childrenOf } from './traverse.js';
import { BAG, Hole, Name, Node, type Value, deref, tagOf } from './value.js';

function sameItems(left: Seq, right: Seq): boolean {
  const unmatched = right.toArray();
  return left.toArray().every((item) => {
    const at = unmatched.findIndex((other) => equal(item, other));
    if (at >= 0) unmatched.splice(at, 1);
    return at >= 0;
  });
}

/** Compares the tops of two terms, and leaves their children on `pending` in pairs. */
function decompose(left: Value, right: Value, pending: Value[]): boolean {
  if (typeof left !== 'object' || typeof right !== 'object' || left.tag !== right.tag) return false;
  if (left instanceof Node) {
    const other = right as Node;
    if (left.d !== other.d) pending.push(left.d as Value, other.d as Value);
    if (left.c !== other.c) pending.push(left.c as Value, other.c as Value);
    if (left.b !== other.b) pending.push(left.b as Value, other.b as Value);
    if (left.a !== other.a) pending.push(left.a as Value, other.a as Value);
    return true;
  }
  if (left instanceof Seq) {
    if (left.size !== (right as Seq).size) return false;
    if (left.tag === BAG) return sameItems(left, right as Seq);
    const others = (right as Seq).toArray();
    left.toArray().forEach((item, i) => pending.push(item, others[i]));
    return true;
  }
  if (!(left instanceof NameMap) || left.size !== (right as NameMap).size) return false;
  let sameKeys = true;
  left.forEach((index, value) => {
    const other = (right as NameMap).at(index);
    if (other === undefined) sameKeys = false;
    else pending.push(value, other);
  });
  return sameKeys;
}

function compare(first: Value, second: Value, trail: Trail | undefined): boolean {
  const pending = [first, second];
  while (pending.length > 0) {
    const right = deref(pending.pop() as Value);
    const left = deref(pending.pop() as Value);
    if (left === right) continue;
    if (left instanceof Hole) {
      if (!trail?.solve(left, right)) return false;
    } else if (right instanceof Hole) {
      if (!trail?.solve(right, left)) return false;
    } else if (!decompose(left, right, pending)) return false;
  }
  return true;
}

export function equal(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' && typeof right !== 'object') return false;
  return compare(left, right, undefined);
}

function isConstant(value: Value): value is Node & { a: undefined } {
  return value instanceof Node && value.a === undefined;
}

function occurs(hole: Hole, value: Value): boolean {
  let inner = value;
  while (inner instanceof Node && inner.a !== undefined && inner.b === undefined) inner = deref(inner.a);
  if (inner instanceof Hole) return inner === hole;
  if (inner instanceof Name || isConstant(inner)) return false;
  const seen = new Set<Value>([inner]);
  for (const part of seen) {
    if (part === hole) return true;
    for (const child of childrenOf(part)) seen.add(deref(child));
  }
  return false;
}

/** Unifies terms, and remembers what it solved so that a failed attempt can be undone. */
export class Trail {
  private readonly solved: Hole[] = [];

  /** Whether `hole` has made a variable since `close`. */
  isOpen = false;

  hole(tags: ReadonlySet<number>): Hole {
    this.isOpen = true;
    return new Hole(tags);
  }

  /** For when no variable is in use any more. */
  close(): void {
    while (this.solved.length > 0) this.solved.pop();
    this.isOpen = false;
  }

  get mark(): number {
    return this.solved.length;
  }

  undo(mark: number): void {
    while (this.solved.length > mark) (this.solved.pop() as Hole).value = undefined;
  }

  /** On failure, some variables may be left solved. */
  unify(left: Value, right: Value): boolean {
    const one = deref(left);
    const other = deref(right);
    if (one === other) return true;
    if (one instanceof Hole) return this.solve(one, other);
    if (other instanceof Hole) return this.solve(other, one);
    return isConstant(one) ? one.tag === tagOf(other) : compare(one, other, this);
  }

  /** `value` is dereferenced, and is not `hole`. */
  solve(hole: Hole, value: Value): boolean {
    if (value instanceof Hole) {
      const narrowed = this.restrict(value, hole.tags);
      return narrowed !== undefined && this.assign(hole, narrowed);
    }
    if (!hole.tags.has(tagOf(value))) return false;
    return !occurs(hole, value) && this.assign(hole, value);
  }

  /** The variable, bounded by `tags` as well. */
  restrict(hole: Hole, tags: ReadonlySet<number>): Hole | undefined {
    if (hole.tags === tags) return hole;
    const common = [...hole.tags].filter((tag) => tags.has(tag));
    if (common.length === hole.tags.size) return hole;
    if (common.length === 0) return undefined;
    const narrower = new Hole(common.length === tags.size ? tags : new Set(common));
    this.assign(hole, narrower);
    return narrower;
  }

  private assign(hole: Hole, value: Value): true {
    hole.value = value;
    this.solved.push(hole);
    return true;
  }
}
