import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { raylab, scratch } from '../cli/support.js';

const compare = (...args) => raylab(['compare', '--time', '1', ...args]);
const OWN = 'examples/schedulers/newest-first.mjs';

it('prints JSON and writes a report, for a scheduler of your own too', () => {
  const out = join(scratch(), 'report.html');
  const { status, stdout, stderr } = compare(
    'examples/zip.ray',
    '--scheduler',
    'random',
    '--scheduler',
    OWN,
    '--out',
    out,
    '--json',
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(JSON.parse(stdout).results.map(({ scheduler }) => scheduler)).toEqual(['random', OWN]);
  expect(readFileSync(out, 'utf8')).toMatch(/^<!doctype html>[^]*<svg/);
});

it('exits with 1 for a failure, whose seed fails under run as well', () => {
  const program = ['bench/workloads/ordering-fault.ray', '--scheduler', 'pct'];
  const { status, stdout } = compare(...program, '--seed', '200', '--format', 'csv');
  const seed = stdout.trimEnd().split(',').at(-1);
  expect([status, seed]).toEqual([1, '211']);
  expect([seed, String(seed - 1)].map((tried) => raylab(['run', ...program, '--seed', tried]).status)).toEqual([1, 0]);
});

it.each([
  [['examples/zip.ray', '--scheduler', 'fastest'], /no scheduler fastest/],
  [['examples/zip.ray', '--seed', '4294967295'], /first seed must be/],
  [['test/conformance/reject-yield-type.ray'], /reject-yield-type\.ray:\d+:\d+/],
])('refuses %j', (args, message) => {
  expect(compare(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
