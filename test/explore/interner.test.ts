import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interner } from '../../engine/explore/interner.js';
import { NameMap } from '../../engine/terms/name-map.js';
import { Namespace } from '../../engine/terms/namespace.js';
import { Seq } from '../../engine/terms/seq.js';
import { equal } from '../../engine/terms/unify.js';
import { BAG, Node, type Value } from '../../engine/terms/value.js';

const [PAIR, NAME, MAP] = [10, 11, 12];
const names = new Namespace(NAME, 'n');
const upTo = (n: number) => Array.from({ length: n }, (_, i) => i);
const mapOf = (keys: number[]) => keys.reduce((map, key) => map.setAt(key, true), NameMap.empty(MAP));

/** The items, of which the first `split` are prepended and the rest appended. */
function splitAt(items: Value[], split: number) {
  return items.slice(split).reduce<Seq>((seq, item) => seq.append(item), Seq.of(items.slice(0, split)));
}

const { term } = fc.letrec<{ term: Value }>((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom<Value>(
      0,
      1,
      -1,
      2 ** 28,
      2 ** 30,
      -(2 ** 31),
      true,
      false,
      names.at(0),
      names.at(1),
      names.at(2 ** 20),
    ),
    fc.tuple(tie('term'), tie('term')).map(([a, b]) => new Node(PAIR, a, b)),
    fc.array(tie('term'), { maxLength: 2 }).map((items) => Seq.of(items)),
    fc.array(tie('term'), { maxLength: 3 }).map((items) => Seq.of(items, BAG)),
    fc.tuple(fc.nat(1), tie('term')).map(([key, value]) => NameMap.empty(MAP).setAt(key, value)),
    fc.tuple(fc.nat(30), fc.nat(2)).map(([split, odd]) =>
      splitAt(
        upTo(30).map((i) => i === odd * 14),
        split,
      ),
    ),
    fc.nat(2).map((gap) => mapOf(upTo(40).filter((i) => i !== gap * 19))),
  ),
}));

test('terms have equal ids exactly if they are equal, whatever another interner does meanwhile', () => {
  const [ours, theirs] = [new Interner(), new Interner()];
  const property = fc.property(fc.array(term, { minLength: 20, maxLength: 30 }), (terms) => {
    const ids = terms.map((each, i) => (theirs.idOf(terms[terms.length - 1 - i]), ours.idOf(each)));
    return terms.every((left, i) => terms.every((right, j) => (ids[i] === ids[j]) === equal(left, right)));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('sequences whose hashes collide differ', () => {
  // Thue and Morse's sequence and its complement agree under every polynomial hash of 32 bits.
  const parity = (i: number) => i.toString(2).replaceAll('0', '').length % 2;
  const interner = new Interner();
  const [even, odd] = [0, 1].map((bit) => interner.idOf(Seq.of(upTo(1024).map((i) => parity(i) === bit))));
  expect(even).not.toBe(odd);
});

test('a map does not remember a key that it once had', () => {
  const interner = new Interner();
  expect(interner.idOf(mapOf([...upTo(40), 5000]).delete(names.at(5000)))).toBe(interner.idOf(mapOf(upTo(40))));
});

test('a term may be far deeper than the host stack', () => {
  const deep = (leaf: Value) =>
    upTo(60_000).reduce((inner, i) => (i % 2 ? new Node(PAIR, inner, i) : Seq.of([inner])), leaf);
  const interner = new Interner();
  const [first, again, other] = [true, true, false].map((leaf) => interner.idOf(deep(leaf)));
  expect([first === again, first === other]).toEqual([true, false]);
});
