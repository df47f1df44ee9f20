import { expect, test } from 'vitest';
import { LIMITS } from '../../engine/limits.js';
import { subterms } from '../../engine/terms/traverse.js';
import { parse, refusal } from './support.js';

const N = 10_000;
const size = (text: string) => [...subterms(parse(text).term)].length;

test.each([
  ['statements', 'val x = 1\n'.repeat(N)],
  ['lets', `${'let x = 1 in '.repeat(N)}x`],
  ['else ifs', `${'if (true) { 1 } else '.repeat(N)}{ 2 }`],
  ['list items', `List(${'1, '.repeat(N)}1)`],
  ['additions', `${'1 + '.repeat(N)}1`],
  ['conjunctions', `${'true && '.repeat(N)}true`],
  ['prepends', `${'1 :: '.repeat(N)}Nil`],
  ['selections', `Nil${'.tail'.repeat(N)}`],
  ['negations', `${'!'.repeat(N)}true`],
  ['assignments', `var x = 1; ${'x = '.repeat(N)}2`],
])('a chain of 10,000 %s does not count as nesting', (_, text) => {
  expect(size(text)).toBeGreaterThan(N);
});

test.each([
  ['(', ')'],
  ['{', '}'],
  ['let x = ', ' in x'],
  ['x = if (x) {', '}'],
  ['List(1 + ', ')'],
])('%s nests up to the limit, and is refused by name past it', (open, close) => {
  const nested = (depth: number) => `var x = 1; ${open.repeat(depth)}x${close.repeat(depth)}`;
  expect(size(nested(LIMITS.programNesting))).toBeGreaterThan(1);
  expect(refusal(nested(100_000))).toMatchObject({ code: 'limit', message: expect.stringContaining('limit of 200') });
});

test.each([
  ['x = x || x && x == x < x :: x + x * -x.m(', ')'],
  ['x || x && x == x < x :: x + x * -rasync {', '}'],
])('%s meets the limit on expressions before the host stack ends', (open, close) => {
  const depth = LIMITS.programNesting;
  expect(refusal(`var x = 1; ${open.repeat(depth)}x${close.repeat(depth)}`).message).toContain('limit of 700');
});

test('loops in loop conditions do not double the term', () => {
  expect(size(`${'while ('.repeat(40)}true${') {}'.repeat(40)}`)).toBeLessThan(2000);
});

test('a program past the limit on its length is refused by name', () => {
  const { code, message } = refusal(`${'!'.repeat(LIMITS.programTokens)}true`);
  expect([code, message]).toEqual(['limit', expect.stringContaining(`limit of ${LIMITS.programTokens} words`)]);
});
