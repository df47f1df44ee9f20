import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseGround } from '../../engine/notation/ground.js';
import { printValue, quote } from '../../engine/print/index.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import { Seq } from '../../engine/terms/seq.js';
import { BAG, Hole, type Node, SEQ, type Value } from '../../engine/terms/value.js';
import { builtin, refusalOf } from './support.js';

const ray = builtin('ray');
const lambda = builtin('lambda');

function read(ruleSet: RuleSet, sort: string, text: string) {
  return parseGround(ruleSet, sort, { file: 'term', text });
}

const NAMES = [
  'x',
  'a',
  's',
  'in',
  'let',
  'Int',
  'true',
  'my_var',
  '_',
  '_x',
  'x%2',
  '%3',
  '%%0',
  'o1',
  'λ',
  'é',
  'sigma',
  'a b',
  '"',
  'ε',
  "x'",
  '$',
];

function randomValue({ signature }: RuleSet, sortName: string, pick: (bound: number) => number, depth: number): Value {
  const value = (inner: string) => randomValue({ signature } as RuleSet, inner, pick, depth - 1);
  const sort = signature.sort(sortName);
  const some = Array.from({ length: depth > 0 ? pick(3) : 0 });
  if (sort.kind === 'int') return pick(20) - 10;
  if (sort.kind === 'bool') return pick(2) === 0;
  if (sort.kind === 'name')
    return sort.names.prefix ? sort.names.at(pick(12)) : sort.names.named(NAMES[pick(NAMES.length)]);
  if (sort.kind === 'map')
    return signature.map(
      sort.name,
      some.map(() => [value(sort.key) as never, value(sort.value)]),
    );
  if ('item' in sort)
    return Seq.of(
      some.map(() => value(sort.item)),
      sort.kind === 'bag' ? BAG : SEQ,
    );
  const leaves = [
    'Int',
    'Bool',
    ...signature.declarations.filter(({ shape }) => shape.kind === 'name').map(({ name }) => name),
  ];
  const forms = [
    ...leaves
      .filter((leaf) => signature.includes(sortName, leaf))
      .map((leaf) => ({ size: 0, make: () => value(leaf) })),
    ...signature.constructors
      .filter(({ tag }) => sort.tags.has(tag))
      .map(({ name, argSorts }) => ({
        size: argSorts.length,
        make: () => signature.node(name, ...argSorts.map(value)),
      })),
  ];
  const closed = forms.filter(({ size }) => size === 0);
  const choices = depth > 0 ? forms : closed.length > 0 ? closed : forms.slice(0, 1);
  return choices[pick(choices.length)].make();
}

describe('a ground term', () => {
  it.each([
    [ray, 'Configuration'],
    [ray, 'Program'],
    [ray, 'Frame'],
    [builtin('ray', 'failures'), 'Configuration'],
    [lambda, 'Configuration'],
    [lambda, 'Term'],
  ])('reads back from the printer (%#)', (ruleSet, sort) => {
    fc.assert(
      fc.property(fc.infiniteStream(fc.noBias(fc.nat())), (numbers) => {
        const value = randomValue(ruleSet, sort, (bound) => numbers.next().value % bound, 6);
        const text = printValue(ruleSet, value);
        expect(quote(ruleSet.signature, read(ruleSet, sort, text).term), text).toEqual(quote(ruleSet.signature, value));
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it.each(['twice', 'race', 'knot'])('%s.lam is a program', (name) => {
    const { term } = read(lambda, 'Term', readFileSync(`examples/lambda/${name}.lam`, 'utf8'));
    expect(lambda.signature.constructorAt((term as Node).tag)?.name).toBe('Let');
  });

  it('takes a keyword for a name only where it is no keyword', () => {
    const { term } = read(ray, 'Frame', '<[s |-> true, a |-> o3], // the locals\r\n let in = new in await>^s_my_var');
    const quoted = read(ray, 'Frame', '⟨["s" ↦ true, "a" ↦ "o3"], let "in" = "new" in "await"⟩^s_"my_var"').term;
    expect(quote(ray.signature, term)).toEqual(quote(ray.signature, quoted));
  });

  it('has a separate unknown for each question mark', () => {
    const { a, b } = read(lambda, 'Type', '? → ?').term as Node;
    expect([a instanceof Hole, b instanceof Hole, a === b]).toEqual([true, true, false]);
  });

  it('knows where each node and argument stands', () => {
    const { term, origins } = read(ray, 'Expr', '\n  xs.add(one, two)');
    const at = (column: number, length: number) => ({ file: 'term', line: 2, column, length });
    expect(origins.get(term as Node)).toEqual({ at: at(3, 16), args: [at(3, 2), at(6, 3), [at(10, 3), at(15, 3)]] });
  });

  it('may be deeper and longer than the host stack', () => {
    let term = read(ray, 'Expr', `${'let x = None in '.repeat(6000)}x`).term as Node;
    let depth = 0;
    for (; term.c !== undefined; depth++) term = term.c as Node;
    expect(depth).toBe(6000);
    expect((read(ray, 'Value*', `[${'None, '.repeat(3000)}o1]`).term as Seq).size).toBe(3001);
  });

  it('is refused past its limits', () => {
    expect(refusalOf(() => read(lambda, 'Term', 'é'.repeat(20_000))).message).toContain('longer than 10000');
    expect(refusalOf(() => read(lambda, 'Term', '('.repeat(200_001))).message).toContain('at most 200000');
  });

  it('may be a long chain of operators', () => {
    expect(printValue(lambda, read(lambda, 'Term', `${'f x + 1; '.repeat(1000)}unit`).term).split(';')).toHaveLength(
      1001,
    );
  });

  it.each([
    ['Expr', '', 'unexpected-end', 1],
    ['Expr', 'let x = 1', 'unexpected-end', 10],
    ['Expr', 'let x = 1 im x', 'syntax', 11],
    ['Value', 'p0', 'syntax', 1],
    ['Value', 'Some(?)', 'syntax', 6],
    ['Status', 'done({}, {})', 'wrong-arity', 1],
    ['Locals', '[x ↦ 1, x ↦ 2]', 'duplicate-key', 9],
    ['Locals', '[x ↦ 1', 'unclosed-bracket', 1],
  ])('refuses the %s `%s`', (sort, text, code, column) => {
    expect(refusalOf(() => read(ray, sort, text))).toMatchObject({ code, at: { line: 1, column }, excerpt: text });
  });
});
