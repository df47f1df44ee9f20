import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Value } from '../../engine/terms/value.js';
import { Seq } from '../../engine/terms/seq.js';
import { programText } from '../../language/unparse.js';
import { parse, programsIn, ray, run } from './support.js';

const { signature } = ray;
const rewritten = (text: string) => programText(parse(text).term, signature);

function expectSameOutcome(text: string) {
  const { typed, outcome } = run(text);
  expect(typed).toBe(true);
  expect(run(rewritten(text))).toMatchObject({ typed, outcome });
}

const deterministic = programsIn('examples').filter(({ file }) => !/race|late/.test(file));

test.each(deterministic)('$file keeps its outcome', ({ text }) => {
  expectSameOutcome(text);
});

test.each([
  'var i = 0\nwhile (i < 3 && !false) { i = i + 1 }\n(i - (1 - i)) * 2\n',
  'class A {\n  var f: Int\n  def m(x: Int): Int = this.f = x\n}\nnew A(1).m(2)\n',
  'val s = rasync[Int](start) { if (await(start).isEmpty) { yield(1) } }\n0\n',
  'if (1 < 2) { 1 } else if (2 < 3) { 2 } else { 3 }\n',
])('%j is written as it was', (text) => {
  expect(rewritten(text)).toBe(text);
});

test('observables keep their names, though variables are renamed', () => {
  expectSameOutcome(`val s = rasync() { yield(1) }
    val t = { val s = rasync() { yield(2) }; s }
    val u = { rasync(s, t) { yield(3) } }
    u == u`);
});

test('a body that assigns an outer variable declares its copy', () => {
  const node = (name: string, ...args: Value[]) => signature.node(name, ...args);
  const [x, y, s, drop] = ['x', 'y', 's', '_'].map((text) => signature.name('Var', text));
  const body = node('Let', y, 2, node('Let', drop, node('Set', x, y), node('Yield', x)));
  const term = node('Let', x, 1, node('Let', s, node('RAsync', node('IntType'), Seq.empty, body), x));
  const text = programText(node('Program', signature.map('ClassTable'), term), signature);
  expect(run(text).outcome).toEqual({ status: 'done', result: 1, events: { s: [2] } });
});

/** An integer expression over two variables and a field, with what it computes. Each is free to assign them. */
interface Sample {
  text: string;
  evaluate: (state: Record<string, number>) => number;
}

const place = fc.constantFrom('a', 'b', 'c.f');
const { sample } = fc.letrec<{ sample: Sample }>((tie) => {
  const pair = (text: (x: string, y: string) => string, evaluate: (x: () => number, y: () => number) => number) =>
    fc.tuple(tie('sample'), tie('sample')).map(([x, y]): Sample => ({
      text: text(x.text, y.text),
      evaluate: (state) =>
        evaluate(
          () => x.evaluate(state),
          () => y.evaluate(state),
        ) | 0,
    }));
  return {
    sample: fc.oneof(
      { maxDepth: 4 },
      place.map((name): Sample => ({ text: name, evaluate: (state) => state[name] })),
      fc.integer({ min: -3, max: 9 }).map((value): Sample => ({ text: `${value}`, evaluate: () => value })),
      fc.tuple(place, tie('sample')).map(([name, { text, evaluate }]): Sample => ({
        text: `(${name} = ${text})`,
        evaluate: (state) => (state[name] = evaluate(state)),
      })),
      pair(
        (x, y) => `(${x} - ${y})`,
        (x, y) => x() - y(),
      ),
      pair(
        (x, y) => `c.minus(${x}, ${y})`,
        (x, y) => x() - y(),
      ),
      pair(
        (x, y) => `{ ${x}; ${y} }`,
        (x, y) => [x(), y()][1],
      ),
      pair(
        (x, y) => `(let v = ${x} in let w = ${y} in w - v)`,
        (x, y) => -x() + y(),
      ),
      pair(
        (x, y) => `List(${x}, ${y}).head`,
        (x, y) => [x(), y()][0],
      ),
      pair(
        (x, y) => `(if (${x} > 1 || ${y} > 1) { 1 } else { 2 })`,
        (x, y) => (x() > 1 || y() > 1 ? 1 : 2),
      ),
    ),
  };
});

test('lowering, and folding back, keep the order of evaluation', () => {
  const property = fc.property(sample, sample, (first, second) => {
    const state = { a: 1, b: 2, 'c.f': 3 };
    const result = [first.evaluate(state), second.evaluate(state), ...Object.values(state)];
    const text = `class C { var f: Int; def minus(x: Int, y: Int): Int = x - y }
      var a = 1; var b = 2; val c = new C(3)
      List(${first.text}, ${second.text}, a, b, c.f)`;
    for (const version of [text, rewritten(text)]) {
      expect(run(version)).toMatchObject({ typed: true, outcome: { result } });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
