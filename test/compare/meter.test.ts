import { expect, it } from 'vitest';
import { OBSERVATION_KINDS } from '../../engine/run/observation.js';
import { Seq } from '../../engine/terms/seq.js';
import { Node, TUPLE } from '../../engine/terms/value.js';
import { Histogram } from '../../library/compare/histogram.js';
import { Meter } from '../../library/compare/meter.js';
import { TimelineRecorder } from '../../library/compare/timeline.js';

const observe = (what, channel, detail) =>
  new Node(TUPLE, OBSERVATION_KINDS.indexOf(what), channel, Array.isArray(detail) ? Seq.of(detail) : detail);

/** Plays the machine's part, with a scheduler that does as it is told. */
function stage(names) {
  const threads = Object.fromEntries([...'abc'].map((name, id) => [name, { id, name }]));
  const latencies = new Histogram();
  let wanted;
  let steps = 0;
  const meter = new Meter({ add() {}, remove() {}, next: () => threads[wanted] }, latencies);
  for (const name of names) meter.add(threads[name]);
  const choose = (name) => ((wanted = name), meter.next(steps));
  const step = (name, observed = [], started = '') => {
    const thread = choose(name);
    const spawned = [...started].map((child) => threads[child]);
    for (const child of spawned) meter.add(child);
    meter.note({ step: ++steps, thread, successor: { observed }, spawned });
  };
  const play = (order) => [...order].forEach((name) => step(name));
  return { meter, latencies, threads, step, play, block: (name) => meter.remove(choose(name)) };
}

it('counts switches and the longest wait', () => {
  const { meter, threads, play } = stage('ab');
  play('aabbbabab');
  expect([meter.contextSwitches, meter.longestWait]).toEqual([5, 3]);
  expect(meter.finish([threads.a, threads.b])).toBeCloseTo(81 / 82);
});

it('counts a thread that starves until the limit', () => {
  const { meter, threads, play } = stage('ab');
  play('aaaaaa');
  expect(meter.finish([threads.a, threads.b])).toBeCloseTo(0.5);
  expect(meter.longestWait).toBe(6);
});

it('does not count the wait of a thread that had no rule', () => {
  const { meter, threads, play, block } = stage('ab');
  play('aaaa');
  block('b');
  expect([meter.finish([threads.a]), meter.longestWait]).toEqual([1, 0]);
});

it('times queued events, first in first out, for each reader', () => {
  const { meter, latencies, step, play } = stage('ab');
  step('a', [observe('enqueue', 0, [1, 2])]);
  step('a', [observe('enqueue', 0, [1])]);
  play('aa');
  step('b', [observe('dequeue', 0, 1)]);
  step('b', [observe('dequeue', 7, 1)]);
  step('b', [observe('dequeue', 0, 1)]);
  expect([meter.longestQueue, latencies.size, latencies.percentile(50), latencies.percentile(99)]).toEqual([
    2, 2, 4, 5,
  ]);
});

it('times an event that is handed over until its reader steps', () => {
  const { meter, latencies, step, play } = stage('a');
  step('a', [observe('handoff', 0, [1])], 'c');
  play('aacc');
  expect([latencies.size, latencies.percentile(50), meter.longestWait]).toEqual([1, 3, 2]);
});

it('keeps every step of a long run with many threads in a small timeline', () => {
  const recorder = new TimelineRecorder();
  for (let step = 0; step < 10_000; step++) recorder.record(step < 6400 ? 'first' : `t${step}`);
  const { sliceSteps, lanes } = recorder.finish();
  expect([sliceSteps, lanes.length, lanes.at(-1).name]).toEqual([32, 13, '(others)']);
  expect(lanes[0].steps).toEqual([...Array(200).fill(32), ...Array(113).fill(0)]);
  expect(lanes.flatMap(({ steps }) => steps).reduce((a, b) => a + b)).toBe(10_000);
});
