import { describe, expect, it } from 'vitest';
import { prepared, ray, workloadSource } from '../../bench/programs.js';
import { CROWD } from '../../engine/run/ahead.js';
import { Machine } from '../../engine/run/machine.js';
import { loadRules, run } from '../../index.js';
import { createScheduler } from '../../schedulers/index.js';

const crowded = workloadSource('fanout', { n: CROWD + 200 });

describe('threads that run ahead', () => {
  const failing = { ...crowded, text: crowded.text.replace('sum + next.get', 'sum + 9 / (k % 500 - next.get)') };

  it.each([
    ['round-robin', 'done', crowded],
    ['random', 'done', crowded],
    ['random', 'error', failing],
  ])('change neither the choices of %s nor the outcome, %s', (kind, status, source) => {
    const start = ray().start(prepared(source));
    const [plain, ahead] = [false, true].map((runsAhead) => {
      const machine = new Machine(ray(), start, createScheduler(kind, { seed: 1 }), { runsAhead });
      const seen = [];
      let [digest, credit] = [0, 0];
      while (!machine.hasEnded) {
        machine.run(machine.steps + 150_001, (thread) => (digest = (Math.imul(digest, 31) + thread.id) | 0));
        credit += machine.threads.filter((thread) => thread.ahead > 0).length;
        seen.push(JSON.stringify([machine.steps, digest, machine.outcome]));
      }
      return { seen, credit, status: machine.outcome.status };
    });
    expect(ahead.seen).toEqual(plain.seen);
    expect([ahead.status, plain.credit, ahead.credit > 0]).toEqual([status, 0, true]);
  });
});

describe('a long recording', () => {
  const rules = loadRules();
  const { schedule, ...recorded } = run(rules, crowded, { scheduler: 'random', seed: 1, record: true });

  it('has the rules of its first steps, and replays to the same end', () => {
    expect(JSON.parse(schedule)).toMatchObject({ version: 2, turns: { 0: { 1: 'E-Const' } } });
    expect({ ...run(rules, crowded, { replay: schedule }), scheduler: 'random', seed: 1 }).toEqual(recorded);
  });

  it.each([
    [/"(\d+)/, '"$1:1 $1', /took alternative 1, but now it has only one possible step/],
    [/"\d+/, '"99999999', /thread 99999999 stepped, but now there is no such thread/],
  ])('is refused where its end does not fit: %s', (word, changed, message) => {
    const [head, rest] = schedule.split('"rest"');
    expect(() => run(rules, crowded, { replay: `${head}"rest"${rest.replace(word, changed)}` })).toThrow(message);
  });
});
