import { describe, expect, it } from 'vitest';
import { RaylabError, check, loadRules, readSource, run } from '../../index.js';

const ray = loadRules();
const conformance = (name: string) => readSource(`test/conformance/${name}.ray`);

describe('a stuck thread', () => {
  const { stuck = [] } = run(loadRules({ without: ['await-done'] }), conformance('await-after-done'));

  it('has its name, its place and its top frame', () => {
    expect(stuck).toMatchObject([
      { thread: 'greedy', at: { line: 2, column: 72 }, frame: expect.stringContaining('await(source)') },
    ]);
  });

  it('has the nearest rules, with the premises that held and the first that failed', () => {
    expect(stuck[0].nearest.map(({ rule }) => rule)).toEqual(['E-Await3', 'E-Await1', 'E-Await2']);
    expect(stuck[0].nearest[0]).toMatchObject({
      held: [{ premise: "L(y) = o'", values: { y: 'source', "o'": 'o1' } }, { values: { Ss: '{⟨o2, []⟩}' } }],
      failed: { premise: 'Ss = Rs ⊎ {⟨o, q :: v⟩}', reason: expect.stringContaining('needed a queue'), found: '[]' },
    });
  });

  it('is shown the rule for its form, even one that expects it in another place', () => {
    const result = run(loadRules({ without: ['yield-let'] }), readSource('examples/witnesses/yield-let.ray'));
    expect(result.stuck?.[0].nearest[0]).toMatchObject({ rule: 'E-Yield', failed: { part: 'conclusion' } });
  });

  it('is shown the closest conclusions when no rule is for it', () => {
    const [nearest] =
      run(loadRules({ rules: 'paper' }), 'let x = 1 in x', { unchecked: true }).stuck?.[0].nearest ?? [];
    expect(nearest).toMatchObject({ rule: 'E-Var', failed: { part: 'conclusion', found: '1' } });
  });
});

describe('a type error', () => {
  const CELL = 'class Cell { var value: Int; def add(n: Int): Int = n }\n';
  const fault = (text: string) => {
    try {
      check(ray, CELL + text);
    } catch (error) {
      if (error instanceof RaylabError) return error.diagnostic;
    }
    throw new Error('the program was accepted');
  };

  it.each([
    ['1 + true', 'true', 'expected Int, found Boolean'],
    ['val n = 1\nif (n + 1) { 1 } else { 2 }', 'n + 1', 'expected Boolean, found Int'],
    ['val x: Option[Int] = Some(true)', 'Some(true)', 'expected Option[Int], found Option[Boolean]'],
    ['var x = 1\nx = false', 'false', 'expected Int, found Boolean'],
    ['new Cell(null)', 'null', 'expected Int, found some RefType'],
    ['new Cell(1, 2)', 'new Cell(1, 2)', 'expected 1 item, found 2'],
    ['new Cell(1).add(true)', 'true', 'expected Int, found Boolean'],
    ['new Cell(1).size', 'new Cell(1).size', 'ftype(Cell, size) is undefined'],
    ['val c = null\nc.value', 'c.value', 'add a type annotation'],
    ['val xs = List()\nxs.head.value', 'xs.head.value', 'add a type annotation'],
    ['val n = 1\nrasync[Int](n) { 0 }', 'n', 'expected Observable['],
    ['rasync[Int]() { yield(true) }', 'true', 'expected Int, found Boolean'],
    ['class A { def m(): Int = true }', 'true', 'expected Int, found Boolean'],
    ['var xs = List()\nxs = xs :: Nil', 'xs :: Nil', 'contain itself'],
  ])('in %j blames %s', (text, blamed, message) => {
    const { at, excerpt = '', message: said, notes = [] } = fault(text);
    const from = (at?.column ?? 0) - 1;
    expect([excerpt.slice(from, from + (at?.length ?? 0)), said]).toEqual([blamed, expect.stringContaining(message)]);
    expect([said, ...notes].join()).not.toMatch(/%\d/);
  });
});

it('shows a quantified metavariable only at the premise that broke, and a looked-up map by its name', () => {
  const { violation } = run(loadRules({ without: ['heap-evolution'] }), conformance('relay'), { verify: true });
  const [{ held, failed }] = violation?.nearest ?? [];
  expect([held[0].values.o, failed.values.o]).toEqual([undefined, 'o0']);
  expect(failed.reason).toBe("evolves(o0, H(o0), H'(o0), {o0}) is false");
});

it('says of any one rule why it does or does not apply', () => {
  const why = (rule: string) => run(ray, 'let x = 1 in x', { why: { rule, step: 1 } }).why;
  expect(JSON.stringify(why('E-Const'))).toContain('"verdict":"fires"');
  expect(JSON.stringify(why('E-Var'))).toContain('expected y of sort Var, found 1');
  expect(JSON.stringify(why('T-Let'))).toContain('"verdict":"not-asked"');
});

describe("a form of the user's", () => {
  const withPeek = (conclusion: string) => {
    const text = `extend sort Expr\n  Peek: peek(x)\n\nrule T-Peek\n  Mine.\n\n  ---\n  ${conclusion}\n`;
    return loadRules({ with: [{ file: 'peek.rule', text }] });
  };

  it('is named and marked when no rule reduces it', () => {
    const { stuck } = run(withPeek('Γ; Δ ⊢ peek(x) : Int'), 'val a = peek(1); a');
    expect(stuck).toMatchObject([{ lacking: 'peek(x) (Peek)', at: { column: 9, length: 7 } }]);
  });

  it('does not have its reduction rule taken for a misplaced typing rule', () => {
    const lambda = loadRules({ rules: 'lambda', without: ['T-Add'] });
    expect(() => check(lambda, '1 + 2')).toThrow(/^(?![^]*concludes)[^]*no rule of lambda gives a type/);
  });

  it('has its rule pointed out when that is for another judgment', () => {
    expect(() => check(withPeek('Γ ⊢ peek(x) : Int'), 'val a = peek(1); a')).toThrow(
      'T-Peek concludes `Γ ⊢ e : σ`, but `Γ; Δ ⊢ e : σ` is needed',
    );
  });
});

it.each(['List(1, b)', 'List(1, b, 3)', 'List[Int](b)', 'List(i, b)'])('%s is blamed on the variable', (list) => {
  const program = `val i = 1; val b = true\n${list}`;
  expect(() => check(ray, program)).toThrow(`:2:${list.indexOf('b') + 1}: type error: expected Int, found Boolean`);
});
