import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LIMITS } from '../engine/limits.js';
import { MAX_SEED } from '../engine/random.js';
import { compare, loadRules, run } from '../index.js';
import { COMPARE_DEFAULTS } from '../library/compare/index.js';
import { MAX_STEPS } from '../library/fuzz/generate.js';

const rows = [
  ...readFileSync('docs/limits.md', 'utf8').matchAll(/^\| ([\d,]+)( MB)? \| (.*?) \|.*\| ?`?(\w*)`? \|$/gm),
].map(([, digits, megabytes, what, name]) => ({
  name,
  what,
  figure: Number(digits.replaceAll(',', '')) * (megabytes ? 2 ** 20 : 1),
}));

it('docs/limits.md gives each of LIMITS, and no other by name', () => {
  const named = rows.filter(({ name }) => name !== '').map(({ name, figure }) => [name, figure]);
  expect(named.sort()).toEqual(Object.entries(LIMITS).sort());
});

it('docs/limits.md gives the limits that are kept elsewhere', async () => {
  const unnamed = rows.filter(({ name }) => name === '').map(({ figure }) => figure);
  const [fuzzSteps, compareSteps, seeds, depth, seed, ...others] = unnamed;
  expect([fuzzSteps, compareSteps, seed, others]).toEqual([MAX_STEPS, COMPARE_DEFAULTS.maxSteps, MAX_SEED, []]);
  const rules = loadRules();
  expect(() => run(rules, '1', { scheduler: 'pct', depth: depth + 1 })).toThrow(`to ${depth},`);
  await expect(compare(rules, ['1'], { seeds: seeds + 1 })).rejects.toThrow(`to ${seeds},`);
});
