import { describe, expect, test } from 'vitest';
import { subterms } from '../../engine/terms/traverse.js';
import { Node } from '../../engine/terms/value.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { main, parse, programsIn, ray, refusal, run, show } from './support.js';

describe('core syntax lowers to itself, also under paper', () => {
  const paper = loadRuleSet({ rules: 'paper' }).signature;
  test.each([
    ['let x = 1 in x', '(let x = 1 in x)'],
    ['let x = (let y = null in y) in x', '(let x = (let y = Null in y) in x)'],
    ['let go = true in while (go) { go }', '(let go = true in While(go, go))'],
    ['let c = true in let x = if (c) { c } else { 1 } in x', '(let c = true in (let x = Cond(c, c, 1) in x))'],
    ['let u = start.f = start in u.m(u, start)', '(let u = Assign(start, f, start) in Invoke(u, m, [u start]))'],
    [
      'let s = rasync[Int](start) { let z = await(start) in let a = yield(z) in yield(z) } in s',
      '(let s = RAsync(IntType, [start], (let z = Await(start) in (let a = Yield(z) in Yield(z)))) in s)',
    ],
    ['val x: Int = -2147483648; x', '(let x = -2147483648 in x)'],
  ])('%s', (text, core) => {
    expect(main(text, paper)).toBe(core);
  });

  test.each([
    ['1 + 2', 3, 'the operator `+`'],
    ['!true', 1, '`!`'],
    ['var x = 1; x = 2', 12, 'assignment to a variable'],
    ['Some(1)', 1, '`Some`'],
    ['List(1)', 1, '`List`'],
    ['val x: Option[Int] = null', 8, 'the type `Option`'],
    ['while (start.f) {}', 8, 'a loop condition that is not a variable'],
    ['rasync { 1 }', 1, '`rasync` without a list of sources'],
  ])('paper has no syntax for %s', (text, column, form) => {
    expect(refusal(text, paper)).toMatchObject({ message: `this rule set has no syntax for ${form}`, at: { column } });
  });
});

test.each([
  ['val x = 1; val x = x; x', '(let x = 1 in (let x%2 = x in x%2))'],
  ['val r = 1; val _ = r; val start = _; start', '(let r%2 = 1 in (let _%2 = r%2 in (let start%2 = _%2 in start%2)))'],
  ['var x = 1; x + x', '(let x = 1 in Binary(x, Add, x))'],
  ['var x = 1; x + (x = x)', '(let x = 1 in (let %2 = x in (let %1 = Set(x, x) in Binary(%2, Add, %1))))'],
  ['rasync() {}', '(let rasync%1 = RAsync(?, [], false) in rasync%1)'],
  ['val s: Observable[Int] = rasync() {}', '(let s = Ascribe(RAsync(?, [], false), ObservableType(IntType)) in false)'],
  ['val été = 1; val λ = e\u0301te\u0301; λ', '(let été = 1 in (let λ = été in λ))'],
  ['val constructor = 1; val __proto__ = 2', '(let constructor = 1 in (let __proto__ = 2 in false))'],
])('%s lowers to %s', (text, core) => {
  expect(main(text)).toBe(core);
});

test('each method numbers its names anew', () => {
  const { term } = parse('class A { def f(x: Int): Int = -(-x)  def g(x: Int): Int = -(-x) }');
  expect(show(term).split('(let %1 = Unary(Negate, x) in Unary(Negate, %1))')).toHaveLength(3);
});

test.each([
  ['1 +\n2', 3],
  ['val x = 1\n-2', -2],
  ['(1\n+ 2)', 3],
  ['({ 1\n-2 })', -2],
  ['val x =\n\n  4 // four\nx /* a\nb */ x', 4],
  ['if (false)\n{ 1 }\nelse { 2 }', 2],
  ['let x = 1\nin x', 1],
  ['List(1)\n  .head', 1],
  [';; { ; 1; ; };', 1],
  ['', false],
  ['{ val x = 1 }', false],
  ['if (true) { 1 }', false],
  ['1 :: 2 + 3 :: Nil', [1, 5]],
  ['1 :: Nil == 1 :: Nil && 1 < 2 == true || false', true],
  ['- -2147483648', -2147483648],
  ['var a = 1; var b = 2; a = b = 3; List(a, b)', [3, 3]],
  ['var x = 1; x :: (x = 2) :: x :: Nil', [1, 2, 2]],
  ['var x = 1; List(x, if (true) { x = 2 } else { 0 })', [1, 2]],
  ['class C { var f: Int }; var c = new C(1); val d = c; c.f = { c = new C(2); 3 }; List(c.f, d.f)', [2, 3]],
  ['class C { var f: Int; def m(x: Int): Int = this.f }; var c = new C(1); c.m({ c = new C(2); 0 })', 1],
  ['class A { var b: B } class B { var size: Int } new A(new B(4)).b.size', 4],
  ['var n = 0; if (false) { n = 1 } else if (true) { n = 2; null } else { true }; n', 2],
  ['var n = 0; while (n < 2) { n = n + 1; if (true) { 1 } else { { if (true) { 2 } else { true } } } }; n', 2],
  ['var n = 0; var m = 0; while ({ while (m < n) { m = m + 1 }; m < 3 }) { n = n + 1 }; List(n, m)', [3, 3]],
])('%j is %j', (text, result) => {
  expect(run(text, { verify: true })).toMatchObject({ typed: true, violation: undefined, outcome: { result } });
});

test('only a declaration whose whole right side is the rasync names the observable', () => {
  const { outcome } = run(`
    class A { def f(): Observable[Int] = rasync() { yield(1) } }
    val a = new A().f()
    val b = if (true) { rasync() { yield(2) } } else { a }
    var c: Observable[Int] = rasync() { yield(3) }
    c = rasync() { yield(4) }
    val c = rasync() { yield(5) }`);
  expect(outcome.events).toEqual({ rasync: [1], 'rasync#2': [2], c: [3], 'rasync#3': [4], 'c#2': [5] });
});

test('sources are the outer variables awaited outside nested bodies, once each', () => {
  const core = main(`val a = start; val b = start; val c = start
    rasync { val own = c; awaitNext(b); await(own); rasync(a) { await(a) }; await(start); await(b) }`);
  expect(core).toContain('RAsync(?, [b start],');
});

test('a round of a counting loop takes no needless step', () => {
  const steps = (n: number) => run(`val n = ${n}; var i = 0; while (i < n) { i = i + 1 }`).steps;
  // E-While, four bindings of two steps each, and the Set of the condition.
  expect(steps(2) - steps(1)).toBe(10);
});

describe('origins', () => {
  test('an operand in a temporary, and a bare branch, keep their places', () => {
    const text = 'if ((1 + 2).f) { 34 } else { start }';
    const { term, origins } = parse(text);
    const quoted = (name: string) => {
      const tag = ray.signature.findConstructor(name)?.tag;
      const origin = origins.get([...subterms(term)].find((part) => part instanceof Node && part.tag === tag) as Node);
      const spans = [origin?.at, ...(origin?.args ?? [])].flat();
      return spans.map((span) => span && text.slice(span.column - 1, span.column - 1 + (span.length ?? 0)));
    };
    expect(quoted('Cond')).toEqual([text, '(1 + 2).f', '34', 'start']);
    expect(quoted('Select')).toEqual(['(1 + 2).f', '(1 + 2)', 'f']);
    expect(quoted('Binary')).toEqual(['1 + 2', '1', '+', '2']);
  });

  test.each(programsIn('examples'))('every node of $file has one', ({ text }) => {
    const { term, origins } = parse(text);
    expect([...subterms(term)].filter((part) => part instanceof Node && !origins.has(part))).toEqual([]);
  });
});
