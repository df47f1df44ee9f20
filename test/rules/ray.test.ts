import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Verifier } from '../../engine/check/verifier.js';
import { readSource } from '../../loader/text.js';
import { check, rules, run, stateOf, written } from './support.js';

const ray = rules();

describe('the repairs', () => {
  const repairs = readdirSync('rules/repairs');
  const dependents = new Map([
    ['yield-let', ['resubscribe']],
    ['primitives', ['await-type']],
  ]);

  it.each(repairs)('leaving out %s takes along only what builds on it', (repair) => {
    const kept = rules({ without: [repair] }).ruleSet.modules.map(({ name }) => name);
    expect(repairs.filter((name) => !kept.includes(name)).sort()).toEqual(
      [repair, ...(dependents.get(repair) ?? [])].sort(),
    );
  });
});

describe('typing', () => {
  const cell = 'class Cell { var value: Int; def add(n: Int): Int = this.value + n }\n';

  it.each([
    ['new Cell(1).add(2)', 'Int'],
    ['new Cell(1).value = 2', 'Int'],
    ['if (1 < 2) { null } else { new Cell(1) }', 'Cell'],
    ['var xs = Nil; xs = Some(true) :: xs; xs.tail', 'List[Option[Boolean]]'],
    ['rasync(start) { yield(await(start)) }', 'Observable[Option[Boolean]]'],
    ['rasync[Int]() { rasync[Boolean]() { yield(true) }; yield(-1) }', 'Observable[Int]'],
  ])('gives %s the type %s', (program, type) => {
    expect(check(ray, written(cell + program))).toBe(type);
  });

  it.each([
    ['if (1) { 1 } else { 2 }', 'T-Cond 1'],
    ['if (true) { 1 } else { false }', 'T-Cond 3'],
    ['while (1) { }', 'T-While 1'],
    ['new Cell(null)', 'T-New 3'],
    ['new Cell()', 'T-New 3'],
    ['new Cell(1).other', 'T-Field 1'],
    ['new Cell(1).value = true', 'T-Assign 3'],
    ['new Cell(1).add(true)', 'T-Invoke 2'],
    ['Some(1).head', 'T-Select 2'],
    ['1 == true', 'T-Prim 3'],
    ['!1', 'T-Unary 2'],
    ['var x = 1; x = true', 'T-Set 2'],
    ['val x: Int = true', 'T-Ascribe 1'],
    ['await(start)', 'T-Await 1'],
    ['val n = 1; rasync[Int](n) { }', 'T-RAsync 1'],
    ['rasync[Int]() { rasync[Boolean]() { yield(1) } }', 'T-Yield 1'],
    ['class Wrong { def get(): Int = true }', 'T-Method 2'],
  ])('refuses %s at %s', (program, premise) => {
    expect(check(ray, written(cell + program))).toContain(premise);
  });
});

describe('errors', () => {
  const cell =
    'class Cell { var value: Int; def get(): Int = 1 }\nval cell: Cell = null; val source: Observable[Int] = null\n';

  it.each([
    ['cell.value', 'null'],
    ['cell.value = 1', 'null'],
    ['cell.get()', 'null'],
    ['rasync[Int]() { await(source) }', 'null'],
    ['rasync[Int](start, source) { }', 'null'],
    ['val none: Option[Int] = None; none.get', 'empty'],
    ['List[Int]().head', 'empty'],
    ['List[Int]().tail', 'empty'],
    ['1 / 0', 'division-by-zero'],
    ['1 % 0', 'division-by-zero'],
    ['rasync[Int]() { await(start) }', 'unsubscribed'],
  ])('%s is the error %s', (program, kind) => {
    expect(run(ray, written(cell + program))).toMatchObject({ status: 'error', errors: [kind], violation: undefined });
  });

  it('leaves an ill-typed program stuck', () => {
    expect(run(ray, written('1 + true'), { verify: false }).status).toBe('stuck');
  });
});

describe('no-capture', () => {
  const breach = (expression: string) =>
    Verifier.of(ray).state(stateOf(ray, `{}, {⟨[y ↦ 1], ${expression}⟩^s ∘ ε}`), 'initially')?.property.name;

  it.each([
    'let x = (let y = 2 in y) in y',
    'let x = if (c) {let y = 2 in y} else {c} in new Cell(y)',
    'while (c) {let x = y in let y = 2 in y}',
    'rasync[Int]() {let x = (let y = 2 in y) in y + x}',
  ])('refuses %s', (expression) => {
    expect(breach(expression)).toBe('no-capture');
  });

  it.each([
    'let y = (let y = 2 in y) in y',
    'let x = (let y = 2 in y) in let y = 3 in y',
    'let x = rasync[Int]() {let y = 2 in y} in y',
  ])('accepts %s', (expression) => {
    expect(breach(expression)).toBeUndefined();
  });

  const text = readFileSync('rules/repairs/nested-let/no-capture.rule', 'utf8');
  const always = written(text.replace('property no-capture', 'property never-captures').replace('initially', 'always'));
  const checking = rules({ with: [{ name: 'never-captures', files: [always] }] });

  it.each(['shadow-in-loop', 'shadow-inner', 'short-circuit', 'recursion', 'relay'])(
    'holds in every state of %s',
    (name) => {
      expect(run(checking, readSource(`test/conformance/${name}.ray`), { maxSteps: 400 }).violation).toBeUndefined();
    },
  );
});
