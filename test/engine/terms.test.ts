import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NameMap } from '../../engine/terms/name-map.js';
import { Namespace } from '../../engine/terms/namespace.js';
import { Seq } from '../../engine/terms/seq.js';
import { resolve, rewrite } from '../../engine/terms/traverse.js';
import { Trail, equal } from '../../engine/terms/unify.js';
import { BAG, Hole, Node, type Value, pack, unpack } from '../../engine/terms/value.js';

const seeded = { seed: 1, numRuns: 200 };

describe('sequences', () => {
  it('behave as arrays do, and every earlier version stays as it was', () => {
    const operation = fc.tuple(fc.constantFrom('prepend', 'append', 'first', 'last', 'concat'), fc.nat(), fc.nat());
    fc.assert(
      fc.property(fc.array(operation, { maxLength: 60, size: 'max' }), (operations) => {
        const versions: [Seq, Value[]][] = [[Seq.empty, []]];
        for (const [name, which, item] of operations) {
          const [seq, model] = versions[which % 3 ? versions.length - 1 : which % versions.length];
          const [other, otherModel] = versions[item % versions.length];
          expect([seq.first(), seq.last()]).toEqual([model.at(0), model.at(-1)]);
          if (name === 'prepend') versions.push([seq.prepend(item), [item, ...model]]);
          if (name === 'append') versions.push([seq.append(item), [...model, item]]);
          if (name === 'concat' && model.length < 99) versions.push([seq.concat(other), [...model, ...otherModel]]);
          if (name === 'first' && seq.size > 0) versions.push([seq.withoutFirst(), model.slice(1)]);
          if (name === 'last' && seq.size > 0) versions.push([seq.withoutLast(), model.slice(0, -1)]);
        }
        for (const [seq, model] of versions) expect(seq.toArray()).toEqual(model);
      }),
      seeded,
    );
  });

  it('are equal in order, and bags in any order', () => {
    expect(equal(Seq.of([1, 2]), Seq.of([2, 1]))).toBe(false);
    expect(equal(Seq.of([1, 2, 1], BAG), Seq.of([2, 1, 1], BAG))).toBe(true);
    expect(equal(Seq.of([1, 2, 1], BAG), Seq.of([2, 1, 2], BAG))).toBe(false);
  });
});

describe('maps', () => {
  it.each([true, false])('behave as Map does, and no draft changes a frozen version (numbered: %s)', (numbered) => {
    const keys = new Namespace(9, 'k');
    const index = fc.oneof(fc.nat(12), fc.nat(80), fc.nat(5000));
    const operation = fc.tuple(fc.constantFrom('set', 'put', 'delete'), fc.nat(), fc.array(index, { maxLength: 9 }));
    fc.assert(
      fc.property(fc.array(operation, { maxLength: 40, size: 'max' }), (operations) => {
        const versions: [NameMap, Map<number, Value>][] = [[NameMap.empty(8, numbered), new Map()]];
        operations.forEach(([name, which, indices], value) => {
          const version = versions[which % versions.length];
          const model = new Map(version[1]);
          let [map] = version;
          for (const at of indices) {
            if (name === 'delete') model.delete(at);
            else model.set(at, value);
            map =
              name === 'delete' ? map.delete(keys.at(at)) : name === 'set' ? map.setAt(at, value) : map.put(at, value);
          }
          versions.push([map.freeze(), model]);
        });
        for (const [map, model] of versions) {
          expect(map.flat()).toEqual([...model].sort(([a], [b]) => a - b).flat());
          for (const at of [0, 7, 8, 64, 99999, ...model.keys()]) expect(map.at(at)).toBe(model.get(at));
        }
      }),
      seeded,
    );
  });
});

describe('unification', () => {
  const [A, B, F] = [10, 11, 12];
  const any = () => new Hole(new Set([A, B, F]));

  it('solves, and undoes', () => {
    const [trail, x] = [new Trail(), any()];
    expect(trail.unify(new Node(F, x, x), new Node(F, new Node(A), any()))).toBe(true);
    expect(equal(resolve(x), new Node(A))).toBe(true);
    expect(trail.unify(x, new Node(B))).toBe(false);
    trail.undo(0);
    expect(trail.unify(x, new Node(B))).toBe(true);
  });

  it('keeps the bounds of both variables', () => {
    const [trail, x, y] = [new Trail(), new Hole(new Set([A, B])), new Hole(new Set([B, F]))];
    expect(trail.unify(x, y)).toBe(true);
    expect([trail.unify(y, new Node(A)), trail.unify(x, new Node(F)), trail.unify(x, new Node(B))]).toEqual([
      false,
      false,
      true,
    ]);
  });

  it('refuses a term that would contain itself', () => {
    const x = any();
    expect(new Trail().unify(x, new Node(F, x))).toBe(false);
    expect(new Trail().unify(x, new Node(F, new Node(A), new Node(F, x)))).toBe(false);
  });
});

it('gives back any number of arguments', () => {
  for (let n = 0; n < 12; n++) expect(unpack(pack(9, [...Array(n).keys()]))).toEqual([...Array(n).keys()]);
});

it('compares and rewrites terms deeper than the stack', () => {
  const chain = (leaf: Value) => [...Array(100_000).keys()].reduce<Value>((inner) => new Node(9, inner), leaf);
  expect(equal(chain(1), chain(2))).toBe(false);
  expect(
    equal(
      rewrite(chain(1), (term) => (term === 1 ? 2 : term)),
      chain(2),
    ),
  ).toBe(true);
});
