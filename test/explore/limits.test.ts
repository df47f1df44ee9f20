import { expect, test } from 'vitest';
import { explore, startExploring } from '../../library/explore.js';
import { ray, replayed, thread } from './support.js';

const FLAG = 'class Flag { var up: Boolean }\nval flag = new Flag(false)\n';
const RAISER = thread('raiser', 'flag.up = true');
const COUNTING = 'var i = 0; while (true) { i = i + 1 }';
/** Has an outcome for every number. */
const UNBOUNDED = `${FLAG}${thread('a', 'var i = 0; while (!flag.up) { i = i + 1 }; yield(i)')}${RAISER}0`;

test.each([true, false])('a local cycle leaves the space finite, and no schedule ends (reduce: %s)', (reduce) => {
  const program = `${thread('a', 'var i = 0; while (true) { i = (i + 1) % 150 }')}${thread('b', 'yield(1)')}0`;
  expect(explore(ray, program, { reduce })).toMatchObject({ outcomes: [], complete: true });
});

test('a thread that may count for ever hides no outcome', () => {
  const slow = 'var j = 0; while (j < 300) { j = j + 1 }; yield(j)';
  const program = `${FLAG}${thread('a', `if (!flag.up) { ${COUNTING} }; ${slow}`)}${RAISER}0`;
  expect(replayed(ray, program, { maxSteps: 100_000 })).toMatchObject({
    outcomes: [{ events: { a: [300] } }],
    complete: false,
    reason: 'steps',
  });
});

test('long local runs that end are not interleaved', () => {
  const summing = (name: string) => thread(name, 'var i = 0; while (i < 1000) { i = i + 1 }; yield(i)');
  const { outcomes, states, complete } = replayed(ray, `${['a', 'b', 'c'].map(summing).join('')}0`);
  expect({ outcomes, complete }).toMatchObject({
    outcomes: [{ events: { a: [1000], b: [1000], c: [1000] } }],
    complete: true,
  });
  expect(states).toBeLessThan(60);
});

test('at a limit it gives what it has', () => {
  const byStates = replayed(ray, UNBOUNDED, { maxStates: 100 });
  expect(byStates).toMatchObject({ states: 100, complete: false, reason: 'states' });
  expect(byStates.outcomes.slice(0, 2).map(({ events }) => events.a)).toEqual([[0], [1]]);
  expect(replayed(ray, UNBOUNDED, { maxOutcomes: 3 })).toMatchObject({ outcomes: { length: 3 }, reason: 'outcomes' });
});

test('a space that just fits its limits is complete', () => {
  const program = `${FLAG}${thread('a', 'if (flag.up) { yield(1) }')}${RAISER}0`;
  const { states } = explore(ray, program);
  expect(explore(ray, program, { maxStates: states, maxOutcomes: 2 }).complete).toBe(true);
  expect(explore(ray, program, { maxStates: states - 1 }).complete).toBe(false);
});

test('the caller may stop it', () => {
  expect(explore(ray, UNBOUNDED, { stop: () => 'memory' })).toMatchObject({ complete: false, reason: 'memory' });
  const exploring = startExploring(ray, UNBOUNDED);
  while (exploring.progress.outcomes < 2) exploring.advance(0);
  expect(exploring.finish()).toMatchObject({ outcomes: { length: 2 }, complete: false, reason: 'interrupted' });
});

test('a limit must be a whole number', () => {
  expect(() => explore(ray, '1', { maxStates: NaN })).toThrow('the state limit must be a whole number');
});
