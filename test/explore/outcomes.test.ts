import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { explore, startExploring } from '../../library/explore.js';
import { generate } from '../../library/fuzz/generate.js';
import { semanticsOf } from '../../library/rules.js';
import { loadRules } from '../../loader/load-rules.js';
import { readSource } from '../../loader/text.js';
import { outcomesOf, ray, replayed, thread } from './support.js';

const expected = JSON.parse(readFileSync('test/conformance/expected.json', 'utf8'));

test.each(Object.keys(expected).filter((file) => expected[file] !== 'rejected'))(
  '%s has exactly its expected outcomes',
  (file) => {
    const outcomes = outcomesOf(ray, readSource(`test/conformance/${file}`));
    expect(outcomes).toHaveLength(expected[file].length);
    expect(outcomes).toEqual(expect.arrayContaining(expected[file]));
  },
);

test('the lambda calculus loses an update too', () => {
  const outcomes = outcomesOf(loadRules({ rules: 'lambda' }), readSource('examples/lambda/race.lam'));
  expect(outcomes.map(({ result }) => result)).toEqual([1, 2]);
});

const variants = ['await-suspends', 'bounded', 'close', 'failures', 'spawn'];

describe("reduction keeps the outcomes of the fuzzer's programs", () => {
  test.each([{}, ...variants.map((variant) => ({ with: [variant] })), { rules: 'lambda' }])(
    '%j',
    { timeout: 120_000 },
    (selection) => {
      const rules = loadRules(selection);
      let [compared, saved] = [0, 0];
      for (let index = 0; index < 18; index++) {
        const text = generate(semanticsOf(rules), 5, index)?.text ?? '';
        const unreduced = explore(rules, text, { reduce: false, maxStates: 5000, schedules: false });
        if (!unreduced.complete) continue;
        const reduced = replayed(rules, text);
        expect(reduced, text).toMatchObject({ outcomes: unreduced.outcomes, complete: true });
        compared++;
        saved += unreduced.states - reduced.states;
      }
      expect(compared).toBeGreaterThan(8);
      expect(saved).toBeGreaterThan(compared);
    },
  );
});

// Few of the fuzzer's programs have a second outcome, so these are made to race.
describe('reduction keeps the outcomes of generated races', () => {
  const statement = fc.constantFrom(
    'c.n = c.n + 1',
    'c.n = 0',
    'yield(c.n)',
    'if (c.n == 1) { yield(7) }',
    'yield(6 / c.n)',
    'while (c.n == 2) { }',
    'rasync[Int](a) { if (await(a).isEmpty) { c.n = 2 } }',
  );
  const body = fc.array(statement, { minLength: 1, maxLength: 3 }).map((statements) => statements.join('; '));
  const race = fc.tuple(body, body).map(([second, third]) => {
    const threads = thread('a', 'c.n = 1; yield(c.n)') + thread('b', second) + thread('d', third);
    return `class C { var n: Int }\nval c = new C(0)\n${threads}0`;
  });
  test.each([[], ...variants.map((variant) => [variant])].map((names) => ({ with: names })))(
    '%j',
    { timeout: 120_000 },
    (selection) => {
      const rules = loadRules(selection);
      const counts = fc.sample(race, { seed: 3, numRuns: 6 }).map((program) => outcomesOf(rules, program).length);
      expect(counts.filter((count) => count > 1).length).toBeGreaterThan(3);
    },
  );
});

describe('a state', () => {
  const publishers = thread('a', 'yield(1); yield(2)') + thread('b', 'yield(3); yield(4)');

  test('does not hold the order of threads, or of events on different channels', () => {
    // Once main has set both going, each has three steps that others can see.
    const before = explore(ray, `${thread('a', '0')}${thread('b', '0')}0`).states - 2 * 2;
    expect(explore(ray, `${publishers}0`).states).toBe(before + 4 * 4);
  });

  test('holds what was published, though the heap has forgotten it', () => {
    const threads = thread('a', 'yield(c.n)') + thread('b', 'c.n = 10; c.n = 9');
    const program = `class C { var n: Int }\nval c = new C(0)\n${threads}0`;
    expect(outcomesOf(ray, program).map(({ events }) => events.a)).toEqual([[0], [9], [10]]);
  });

  test('holds which channel got a name first', () => {
    const maker = (name: string, value: number) => thread(name, `val inner = rasync[Int]() { yield(${value}) }; 0`);
    expect(outcomesOf(ray, `${maker('a', 1)}${maker('b', 2)}0`).map(({ events }) => events)).toEqual([
      { inner: [1], 'inner#2': [2] },
      { inner: [2], 'inner#2': [1] },
    ]);
  });

  test('is found again with a long queue and a large heap', () => {
    const program = `class C { var n: Int }
      var k = 0
      while (k < 40) { new C(k); k = k + 1 }
      ${thread('a', 'var i = 0; while (i < 60) { yield(i); i = i + 1 }')}
      val b = rasync[Int](a) {
        var sum = 0; var e = await(a)
        while (e.nonEmpty) { sum = sum + e.get; e = await(a) }
        yield(sum)
      }
      0`;
    const { outcomes, states } = replayed(ray, program);
    expect(outcomes.map(({ events }) => events.b)).toEqual([[1770]]);
    expect(states).toBeLessThan(60 * 60);
  });
});

test('two searches of one rule set may take turns', () => {
  const programs = ['examples/race.ray', 'examples/late-subscriber.ray'].map((file) => readSource(file));
  const searches = programs.map((program) => startExploring(ray, program));
  let slices = 0;
  while (searches.filter((search) => search.advance(0)).length > 0) slices++;
  expect(slices).toBeGreaterThan(10);
  expect(searches.map((search) => search.finish())).toEqual(programs.map((program) => explore(ray, program)));
});
