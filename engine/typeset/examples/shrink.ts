import type { Constructor, Signature } from '../../rules/signature.js';
import { NameMap } from '../../terms/name-map.js';
import { Seq } from '../../terms/seq.js';
import { subterms } from '../../terms/traverse.js';
import { Name, Node, type Value, pack, stemOf, tagOf, unpack } from '../../terms/value.js';

const STAND_INS = 3;

/** Counts no further than `most`. A name that a front end made up counts double, since it reads badly. */
export function sizeOf(values: readonly Value[], most = Infinity): number {
  let size = 0;
  for (const part of subterms(Seq.of(values))) {
    size += part instanceof Name && stemOf(part) !== part.text ? 2 : 1;
    if (size >= most) break;
  }
  return size;
}

/** Drops and simplifies the parts of terms for as long as a test holds. It recurses, so the terms must be small. */
export class Shrinker {
  constructor(private readonly signature: Signature) {}

  all(values: readonly Value[], sorts: readonly string[], holds: (values: Value[]) => boolean): Value[] {
    const current = [...values];
    current.forEach((value, i) => (current[i] = this.one(value, sorts[i], (other) => holds(current.with(i, other)))));
    return current;
  }

  private one(value: Value, sortName: string, holds: (value: Value) => boolean): Value {
    const { signature } = this;
    const sort = signature.sort(sortName);
    if (value instanceof Seq && 'item' in sort) {
      return this.items(value.toArray(), sort.item, (items) => Seq.of(items, value.tag), holds);
    }
    if (value instanceof NameMap && sort.kind === 'map') {
      let entries = signature.entries(value);
      for (const entry of entries.toReversed()) {
        const rest = entries.filter((other) => other !== entry);
        if (holds(signature.map(sort.name, rest))) entries = rest;
      }
      const build = (values: Value[]): Value =>
        signature.map(
          sort.name,
          values.map((item, i) => [entries[i][0], item]),
        );
      return build(
        this.all(
          entries.map(([, item]) => item),
          entries.map(() => sort.value),
          (values) => holds(build(values)),
        ),
      );
    }
    if (!(value instanceof Node)) return value;
    const standIns = [...new Set(subterms(value))].filter(
      (part) => part !== value && sort.tags.has(tagOf(part)) && !this.isIgnored(part),
    );
    const smaller = standIns.map((part) => ({ part, size: sizeOf([part]) })).sort((a, b) => a.size - b.size);
    const standIn = smaller.slice(0, STAND_INS).find(({ part }) => holds(part));
    if (standIn !== undefined) return this.one(standIn.part, sortName, holds);
    const { argSorts } = signature.constructorAt(value.tag) as Constructor;
    return pack(
      value.tag,
      this.all(unpack(value), argSorts, (args) => holds(pack(value.tag, args))),
    );
  }

  /** A name that a map ignores is never bound, so it would be a puzzling thing to mention. */
  private isIgnored(value: Value): boolean {
    return (
      value instanceof Name &&
      this.signature.declarations.some(({ shape }) => shape.kind === 'map' && shape.ignoring === value.text)
    );
  }

  private items(all: Value[], sort: string, build: (items: Value[]) => Value, holds: (value: Value) => boolean): Value {
    let items = all;
    for (let i = all.length - 1; i >= 0; i--) if (holds(build(items.toSpliced(i, 1)))) items = items.toSpliced(i, 1);
    return build(
      this.all(
        items,
        items.map(() => sort),
        (others) => holds(build(others)),
      ),
    );
  }
}
