import { NameMap } from './name-map.js';
import { Seq } from './seq.js';
import { Node, type Value, deref, pack, unpack } from './value.js';

/** A node's arguments, a collection's items, or a map's values. */
export function childrenOf(value: Value): Value[] {
  if (value instanceof Node) return unpack(value);
  if (value instanceof Seq) return value.toArray();
  const values: Value[] = [];
  if (value instanceof NameMap) value.forEach((_, child) => values.push(child));
  return values;
}

function withChildren(value: Value, children: readonly Value[]): Value {
  if (value instanceof Node) return pack(value.tag, children);
  if (value instanceof Seq) return Seq.of(children, value.tag);
  let map = value as NameMap;
  let next = 0;
  map.forEach((index) => (map = map.setAt(index, children[next++])));
  return map;
}

/** The term and all that it holds, parents first and left to right. */
export function* subterms(root: Value): Generator<Value> {
  const pending = [root];
  while (pending.length > 0) {
    const value = deref(pending.pop() as Value);
    yield value;
    for (const child of childrenOf(value).reverse()) pending.push(child);
  }
}

/** Rebuilds a term from the leaves up, through solved unification variables. What does not change is shared. */
export function rewrite(root: Value, change: (rebuilt: Value, original: Value) => Value): Value {
  const open = (value: Value): { value: Value; children: Value[]; next: number; changed: boolean } => ({
    value,
    children: childrenOf(value),
    next: 0,
    changed: false,
  });
  const done = new Map<Value, Value>();
  const path = [open(deref(root))];
  for (;;) {
    let top = path[path.length - 1];
    let result: Value | undefined;
    if (top.next < top.children.length) {
      const child = deref(top.children[top.next]);
      result = done.get(child);
      if (result === undefined) {
        path.push(open(child));
        continue;
      }
    } else {
      result = change(top.changed ? withChildren(top.value, top.children) : top.value, top.value);
      done.set(top.value, result);
      path.pop();
      if (path.length === 0) return result;
      top = path[path.length - 1];
    }
    top.changed ||= result !== top.children[top.next];
    top.children[top.next++] = result;
  }
}

/** The term as it stands now, which later undoing of unifications will not change. */
export function resolve(value: Value): Value {
  return rewrite(value, (rebuilt) => rebuilt);
}
