import { parseHTML } from 'linkedom';
import { expect, it, vi } from 'vitest';
import { workloadSource } from '../../bench/programs.js';
import newestFirst from '../../examples/schedulers/newest-first.mjs';
import { compare, loadRules, readSource, run } from '../../index.js';
import { Meter } from '../../library/compare/meter.js';
import { comparisonReport } from '../../library/compare/report.js';
import { comparisonCsv, comparisonTable } from '../../library/compare/text.js';

const HOSTILE = '=1+1,"<script>alert(1)</script>&';
const rules = loadRules();
const program = (file, { text }) => ({ file, text });
const programs = [
  program('pipeline', workloadSource('pipeline', { n: 10 })),
  program('race', readSource('test/conformance/race-null.ray')),
];
const seeds = Array.from({ length: 30 }, (_, i) => 100 + i);
const options = {
  schedulers: ['round-robin', 'random', 'priority', { name: HOSTILE, factory: newestFirst }],
  priorities: { source: 1 },
  seed: 100,
  seeds: 30,
  time: 1,
};
const comparison = await compare(rules, programs, options);
const result = (name, scheduler) =>
  comparison.results.find((row) => row.program === name && row.scheduler === scheduler);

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
  const statuses = seeds.map((seed) => run(rules, programs[1], { scheduler: 'random', seed }).status);
  const first = statuses.indexOf('error');
  expect(result('race', 'random')).toMatchObject({
    distinctOutcomes: 2,
    failures: statuses.filter((status) => status === 'error').length,
    firstFailure: { run: first + 1, seed: seeds[first], status: 'error' },
  });
  expect(result('pipeline', 'random')).toMatchObject({ distinctOutcomes: 1, failures: 0, firstFailure: null });
});

it('gives a speed inside its interval', () => {
  for (const {
    stepsPerSecond: { low, mean, high },
  } of comparison.results) {
    expect(low >= 0 && low < mean && mean < high && Number.isFinite(high)).toBe(true);
  }
});

it('measures each seed once, and none of the timed runs', async () => {
  const measured = vi.spyOn(Meter.prototype, 'finish');
  const noted = vi.spyOn(Meter.prototype, 'note');
  const factory = vi.fn(newestFirst);
  const { results } = await compare(rules, [programs[1]], {
    schedulers: [{ name: 'own', factory }],
    seeds: 2,
    time: 1,
  });
  expect([measured.mock.calls.length, noted.mock.calls.length]).toEqual([2, 2 * results[0].steps]);
  expect(factory.mock.calls.length).toBeGreaterThan(6);
  vi.restoreAllMocks();
});

it('counts an endless run as a failure', async () => {
  const { results } = await compare(rules, ['while (true) {}'], { seeds: 1, maxSteps: 50, time: 1 });
  expect(results[0]).toMatchObject({ steps: 50, latency: null, firstFailure: { status: 'limit' } });
});

it('renders a table', () => {
  expect(comparisonTable(comparison)).toMatch(/^pipeline \(rules ray, 30 seeds from 100\)\n +round-robin +random/);
});

it('renders CSV in which a name is no formula', () => {
  const lines = comparisonCsv(comparison).trimEnd().split('\n');
  expect(lines).toHaveLength(9);
  expect(lines[1].split(',')).toHaveLength(lines[0].split(',').length);
  expect(lines[4]).toContain(`pipeline,"'=1+1,""<script>alert(1)</script>&",`);
});

it('renders a page that stands alone, in which a name stays text', () => {
  const results = comparison.results.map((row) => ({
    ...row,
    program: row.program + HOSTILE,
    timeline: { ...row.timeline, lanes: [{ name: '<img src=x>', steps: [1] }, ...row.timeline.lanes] },
  }));
  const { document } = parseHTML(comparisonReport({ ...comparison, results }));
  expect(document.querySelectorAll('script, img, link, [src], [href]')).toHaveLength(0);
  expect(document.querySelector('h2').textContent).toBe(`pipeline${HOSTILE}`);
  const timelines = document.querySelectorAll('svg[aria-label^="which thread"]');
  expect(timelines).toHaveLength(8);
  expect(timelines[0].textContent).toContain('<img src=x>');
  expect(timelines[0].querySelectorAll('rect').length).toBeGreaterThan(10);
});

it('shows no queues where the rules declare none', async () => {
  const race = readSource('examples/lambda/race.lam');
  const { results } = await compare(loadRules({ rules: 'lambda' }), [race], { schedulers: ['random'], time: 1 });
  expect(results[0]).toMatchObject({ latency: null, longestQueue: null, distinctOutcomes: 2 });
});
