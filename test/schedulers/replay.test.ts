import { describe, expect, it } from 'vitest';
import { drive } from '../../engine/run/drive.js';
import { Machine } from '../../engine/run/machine.js';
import { readSchedule, writeSchedule } from '../../engine/schedule/file.js';
import { ScheduleRecorder, changesSince, choicesOf, scheduleOf } from '../../engine/schedule/schedule.js';
import { Semantics } from '../../engine/semantics.js';
import { fingerprintsFor, prepare } from '../../library/prepare.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { readSource } from '../../loader/text.js';
import { createScheduler } from '../../schedulers/index.js';
import { ReplayScheduler } from '../../schedulers/replay.js';

const patched = (text, file = 'patch.rule') =>
  new Semantics(loadRuleSet({ with: [{ name: file, files: [{ file, text }] }] }));
const coinRule = (description = 'True may also become false.', value = 'false') => `rule E-Coin
  ${description}

  ---
  H, ⟨L, let x = true in e⟩^l → H, ⟨L[x ↦ ${value}], e⟩^l
`;
const ray = new Semantics(loadRuleSet());
const coin = patched(coinRule());
const race = readSource('examples/race.ray').text;

function load(text, semantics = ray, file = 'program.ray') {
  const prepared = prepare(semantics, { file, text });
  return { semantics, start: prepared.start, prints: fingerprintsFor(semantics, prepared) };
}

function record({ semantics, start, prints }, seed = 0, maxSteps = 10_000) {
  const recorder = new ScheduleRecorder();
  const machine = new Machine(semantics, start, createScheduler('random', { seed }));
  drive(machine, {
    maxSteps,
    onStep: (step) => recorder.record(step.thread.id, step.alternative, step.successor.rule),
  });
  const schedule = readSchedule({ file: 'schedule.json', text: writeSchedule(recorder.finish(prints)) });
  return { schedule, ending: { steps: machine.steps, ...machine.outcome } };
}

function replay({ semantics, start, prints }, schedule) {
  const scheduler = new ReplayScheduler(schedule, changesSince(schedule, prints));
  const machine = new Machine(semantics, start, scheduler);
  drive(machine, { maxSteps: scheduler.steps, onStep: (step) => scheduler.check(step) });
  scheduler.finish(machine);
  return { steps: machine.steps, ...machine.outcome };
}

describe('a replay reproduces', () => {
  it.each([
    ['a race', load(race), 3],
    ['a race that can end in an error', load(readSource('test/conformance/race-null.ray').text), 2],
    ['a choice among rules', load('List(true, true)', coin), 4],
  ])('%s', (_, program, outcomes) => {
    const seen = new Set();
    for (let seed = 0; seed < 60; seed++) {
      const { schedule, ending } = record(program, seed);
      expect(replay(program, schedule)).toEqual(ending);
      seen.add(JSON.stringify({ ...ending, steps: 0 }));
    }
    expect(seen.size).toBe(outcomes);
  });

  it.each([0, 1, 30])('a run that was cut after %i steps', (steps) => {
    const { schedule, ending } = record(load(race), 1, steps);
    expect(ending).toMatchObject({ status: 'limit', steps });
    expect(replay(load(race), schedule)).toEqual(ending);
  });

  it('choices without rule names', () => {
    const program = load('List(true, true, true)', coin);
    const { schedule, ending } = record(program, 3);
    const bare = [...choicesOf(schedule)].map(({ thread, alternative }) => ({ thread, alternative }));
    expect(replay(program, scheduleOf(bare, program.prints))).toEqual(ending);
  });

  it('a run on a changed program, as long as it fits', () => {
    const { schedule } = record(load('1 + 2'));
    expect(changesSince(schedule, load('1 + 5').prints)).toEqual([expect.stringMatching(/program has changed/)]);
    expect(replay(load('1 + 5'), schedule)).toMatchObject({ status: 'done', result: 6 });
  });

  it('a run under rules that now offer more', () => {
    expect(replay(load('true', coin), record(load('true')).schedule).result).toBe(true);
  });
});

describe('a replay that does not fit', () => {
  const edited = (program, edit) => scheduleOf(edit([...choicesOf(record(program).schedule)]), program.prints);

  it('names the step, the rule that applies instead, and what has changed', () => {
    expect(() => replay(load('val a = 1; val b = a; b'), record(load('val a = 1; val b = 2; b')).schedule)).toThrow(
      /at step 2: thread 0 \(main\) fired E-Const, but now E-Var applies instead\n {2}the program has changed/,
    );
  });

  it('says that the thread has no rule, whether or not others remain', () => {
    const other = 'val o = rasync[Int](start) { await(start); val z = 1; 1 / z }\n';
    for (const text of ['val z = 1; 1 / z', other + other.replace('val o', 'val p')]) {
      const { schedule } = record(load(text));
      expect(() => replay(load(text.replace('z = 1', 'z = 0')), schedule)).toThrow(
        /fired E-Prim, but now no rule applies to it/,
      );
    }
  });

  it('lists the threads that there are', () => {
    const schedule = edited(load('1'), (choices) => choices.with(1, { thread: 9, alternative: 0 }));
    expect(() => replay(load('1'), schedule)).toThrow(
      'at step 2: thread 9 stepped, but now there is no such thread; there is 0 (main)',
    );
  });

  it('says that the run has ended', () => {
    const schedule = edited(load('1'), (choices) => [...choices, { thread: 0, alternative: 0 }]);
    expect(() => replay(load('1'), schedule)).toThrow(/thread 0 stepped, but now the run has ended/);
  });

  it.each([
    [ray, { alternative: 1 }, /took alternative 1, but now it has only one possible step/],
    [coin, { alternative: 2 }, /it has only 2 possible steps/],
    [coin, { alternative: 0, rule: 'E-Gone' }, /fired E-Gone, but now the rules that apply are E-Const, E-Coin/],
  ])('says that an alternative is gone', (semantics, choice, message) => {
    const program = load('val a = true; a', semantics);
    expect(() => replay(program, scheduleOf([{ thread: 0, ...choice }], program.prints))).toThrow(message);
  });
});

describe('fingerprints', () => {
  it('ignore comments, layout, descriptions and file names', () => {
    const reworded = patched(`// A comment.\n\n${coinRule('Other words.').replace('↦', ' |-> ')}`, 'elsewhere.rule');
    expect(load('// sum\n\nval a = 1\na   + 2 /* ! */', reworded, 'b.ray').prints).toEqual(
      load('val a = 1; a + 2', coin).prints,
    );
  });

  it('tell programs apart, and rules', () => {
    const programs = ['1 + 2', '2 + 1', '1 - 2', 'List(1, 2)', 'class A {}\n1 + 2', 'class B {}\n1 + 2'];
    expect(new Set(programs.map((text) => load(text).prints.program)).size).toBe(programs.length);
    const sets = [ray, coin, patched(coinRule(undefined, 'true'))];
    expect(new Set(sets.map((semantics) => load('1', semantics).prints.rules)).size).toBe(sets.length);
  });
});
