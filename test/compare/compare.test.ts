import { parseHTML } from 'linkedom';
import { expect, it, vi } from 'vitest';
import { prepared, ray, workloadSource } from '../../bench/programs.js';
import { Machine } from '../../engine/run/machine.js';
import newestFirst from '../../examples/schedulers/newest-first.mjs';
import { compare, renderComparison } from '../../library/compare/index.js';
import { Meter } from '../../library/compare/meter.js';
import { readSource } from '../../loader/text.js';
import { createScheduler } from '../../schedulers/index.js';

const HOSTILE = '=1+1,"<script>alert(1)</script>&';
const program = (name, source) => ({ name, start: ray().start(prepared(source)) });
const programs = [
  program('pipeline', workloadSource('pipeline', { n: 10 })),
  program('race', readSource('test/conformance/race-null.ray')),
];
const seeds = Array.from({ length: 30 }, (_, i) => 100 + i);
const options = {
  programs,
  schedulers: [{ name: 'round-robin' }, { name: 'random' }, { name: 'priority' }, { name: HOSTILE, factory: newestFirst }],
  priorities: new Map([['source', 1]]),
  seeds,
  maxSteps: 10_000,
  time: 1,
};
const comparison = await compare(ray(), options);
const result = (name, scheduler) => comparison.results.find((row) => row.program === name && row.scheduler === scheduler);

it('tells the schedulers apart by what the rules observe', () => {
  const [even, unequal, eager] = ['round-robin', 'priority', HOSTILE].map((scheduler) => result('pipeline', scheduler));
  // The source outruns the first stage, which was handed one event and finds the other nine queued.
  expect([unequal.longestQueue, eager.longestQueue]).toEqual([9, 0]);
  expect(eager.latency).toEqual({ median: 1, p99: 1 });
  expect(unequal.latency.p99).toBeGreaterThan(even.latency.p99);
  expect(even.fairness).toBeGreaterThan(0.99);
  expect(eager.fairness).toBeLessThan(0.9);
  expect(even.longestWait).toBeLessThan(20);
  expect(even.contextSwitches).toBeGreaterThan(5 * eager.contextSwitches);
});

it('counts outcomes, and gives the first seed that fails', () => {
  const statuses = seeds.map((seed) => {
    const machine = new Machine(ray(), programs[1].start, createScheduler('random', { seed }));
    machine.run(10_000);
    return machine.outcome.status;
  });
  const first = statuses.indexOf('error');
  expect(result('race', 'random')).toMatchObject({
    distinctOutcomes: 2,
    failures: statuses.filter((status) => status === 'error').length,
    firstFailure: { run: first + 1, seed: seeds[first], status: 'error' },
  });
  expect(result('pipeline', 'random')).toMatchObject({ distinctOutcomes: 1, failures: 0, firstFailure: null });
});

it('gives a speed inside its interval', () => {
  for (const { stepsPerSecond: { low, mean, high } } of comparison.results) {
    expect(low >= 0 && low < mean && mean < high && Number.isFinite(high)).toBe(true);
  }
});

it('measures each seed once, and none of the timed runs', async () => {
  const measured = vi.spyOn(Meter.prototype, 'finish');
  const noted = vi.spyOn(Meter.prototype, 'note');
  const factory = vi.fn(newestFirst);
  const { results } = await compare(ray(), { ...options, programs: [programs[1]], schedulers: [{ name: 'own', factory }], seeds: [1, 2] });
  expect([measured.mock.calls.length, noted.mock.calls.length]).toEqual([2, 2 * results[0].steps]);
  expect(factory.mock.calls.length).toBeGreaterThan(6);
  vi.restoreAllMocks();
});

it('counts an endless run as a failure', async () => {
  const endless = program('endless', { file: 'endless.ray', text: 'while (true) {}' });
  const { results } = await compare(ray(), { ...options, programs: [endless], seeds: [0], maxSteps: 50 });
  expect(results[0]).toMatchObject({ steps: 50, latency: null, firstFailure: { status: 'limit' } });
});

it('renders a table and JSON', async () => {
  expect(await renderComparison(comparison, 'table')).toMatch(/^pipeline \(rules ray, 30 seeds from 100\)\n +round-robin +random/);
  expect(JSON.parse(await renderComparison(comparison, 'json'))).toEqual(comparison);
});

it('renders CSV in which a name is no formula', async () => {
  const lines = (await renderComparison(comparison, 'csv')).trimEnd().split('\n');
  expect(lines).toHaveLength(9);
  expect(lines[1].split(',')).toHaveLength(lines[0].split(',').length);
  expect(lines[4]).toContain(`pipeline,"'=1+1,""<script>alert(1)</script>&",`);
});

it('renders a page that stands alone, in which a name stays text', async () => {
  const results = comparison.results.map((row) => ({
    ...row,
    program: row.program + HOSTILE,
    timeline: { ...row.timeline, lanes: [{ name: '<img src=x>', steps: [1] }, ...row.timeline.lanes] },
  }));
  const { document } = parseHTML(await renderComparison({ ...comparison, results }, 'html'));
  expect(document.querySelectorAll('script, img, link, [src], [href]')).toHaveLength(0);
  expect(document.querySelector('h2').textContent).toBe(`pipeline${HOSTILE}`);
  const timelines = document.querySelectorAll('svg[aria-label^="which thread"]');
  expect(timelines).toHaveLength(8);
  expect(timelines[0].textContent).toContain('<img src=x>');
  expect(timelines[0].querySelectorAll('rect').length).toBeGreaterThan(10);
});
