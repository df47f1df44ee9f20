import { describe, expect, test } from 'vitest';
import { type ExploreOptions, explore } from '../../library/explore.js';
import type { ProgramInput } from '../../library/prepare.js';
import type { Rules } from '../../library/rules.js';
import { run } from '../../library/run.js';
import { loadRules } from '../../loader/load-rules.js';
import { readSource } from '../../loader/text.js';
import { outcomesOf, ray, rayWith, thread } from './support.js';

const lamp = loadRules({ rules: readSource('test/explore/lamp.rule') });
const said = (program: string) => outcomesOf(lamp, program, { unchecked: true }).map(({ events }) => events.a);

describe('reduction follows the rules', () => {
  test('a step that a user has made read the heap is interleaved', () => {
    const rules = rayWith(`replace rule E-Const
  The literal 7 stands for the number of objects.

  v = cases
    |dom(H)| if c = 7
    c if c ≠ 7
  ---
  H, ⟨L, let x = c in e⟩^l → H, ⟨L[x ↦ v], e⟩^l
`);
    const program = `class C { }\n${thread('a', 'yield(7)')}${thread('b', 'new C()')}0`;
    expect(outcomesOf(ray, program).map(({ events }) => events.a)).toEqual([[7]]);
    expect(outcomesOf(rules, program).map(({ events }) => events.a)).toEqual([[3], [4]]);
  });

  test('a write is shared even if it changes nothing just now', () => {
    expect(said('{on(look("a", stop)), off(look("a", stop))}')).toContainEqual([true, true]);
    expect(said('{on(stop), off(look("a", stop))}')).toEqual([[false], [true]]);
  });

  test('steps that only observe do not commute', () => {
    expect(said('{say("a", 1, stop), say("a", 2, stop)}')).toEqual([
      [1, 2],
      [2, 1],
    ]);
  });

  test('every local alternative is taken, also in a thread that a local step starts', () => {
    const program = '{fork(stop, dither(either(say("a", 1, stop), say("a", 2, stop)))), say("a", 3, stop)}';
    expect(said(program)).toEqual([
      [1, 3],
      [2, 3],
      [3, 1],
      [3, 2],
    ]);
  });

  test('a schedule fits although equal threads hold their bags in different orders', () => {
    expect(said('{any("a", {1, 2}), idle(any("a", {2, 1}))}')).toEqual([
      [1, 1],
      [1, 2],
      [2, 1],
      [2, 2],
    ]);
  });

  test('rules that depend on the order of a bag get no schedule that does not fit', () => {
    const program = '{first("a", {1, 2}), first("a", {2, 1})}';
    expect(() => explore(lamp, program, { unchecked: true })).toThrow('depends on the order of the items in a bag');
  });
});

/** The counterexample, which replays to the same violation. */
function refuted(rules: Rules, program: ProgramInput, options: ExploreOptions = {}) {
  const { violation } = explore(rules, program, { verify: true, unchecked: true, ...options });
  const replay = run(rules, program, { replay: violation?.schedule ?? '', verify: true, unchecked: true });
  expect(replay.violation).toMatchObject({ property: violation?.property, step: replay.steps });
  return violation;
}

describe('verifying', () => {
  test('finds a fault in the first state, and in how a run ends', () => {
    expect(refuted(lamp, '{inside(stop), inside(stop)}')).toMatchObject({ property: 'exclusion', step: 0 });
    const stuck = refuted(loadRules({ without: ['await-done'] }), readSource('examples/witnesses/await-done.ray'));
    expect(stuck).toMatchObject({ property: 'progress', stuck: [{ thread: 'reader' }] });
  });

  test('finds a fault in a step', () => {
    const violation = refuted(
      loadRules({ without: ['heap-evolution'] }),
      readSource('examples/witnesses/heap-evolution.ray'),
    );
    expect(violation?.property).toBe('evolution');
  });

  test('finds a fault that lasts for one step of a local run, in the second alternative', () => {
    const violation = refuted(lamp, '{off(either(stop, idle(inside(idle(stop)))))}');
    expect(violation).toMatchObject({ property: 'lit', turns: [{ rules: ['Off', 'Right', 'Idle'] }] });
  });

  test('finds a fault that needs two threads in the middle of their local runs', () => {
    expect(refuted(lamp, '{idle(inside(stop)), idle(idle(inside(stop)))}')).toMatchObject({
      property: 'exclusion',
      step: 3,
    });
  });

  test.each(['spin', 'count(0)', 'dither(stop)'])('%s does not hide a fault in another thread', (endless) => {
    const program = `{${endless}, look("a", off(inside(stop)))}`;
    // The search itself finds it, and not the second one without reduction.
    expect(explore(lamp, program, { verify: true, unchecked: true }).reason).toBe('violation');
    expect(refuted(lamp, program)?.property).toBe('lit');
  });

  test('says whether it saw every state', () => {
    expect(explore(ray, readSource('examples/race.ray'), { verify: true })).toMatchObject({
      verified: 'all',
      complete: true,
    });
    const program = '{idle(idle(idle(stop))), idle(idle(on(stop)))}';
    const options = { verify: true, unchecked: true, maxStates: 10 };
    expect(explore(lamp, program, options)).toMatchObject({ verified: 'visited', complete: true });
    expect(explore(lamp, program, { ...options, reduce: false }).verified).toBeUndefined();
  });
});
