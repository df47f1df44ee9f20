import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random, deriveSeed } from '../../engine/random.js';
import { SCHEDULER_NAMES, createScheduler } from '../../schedulers/index.js';
import { Ranking } from '../../schedulers/ranking.js';

function started(kind, options, names) {
  const scheduler = createScheduler(kind, options);
  names.forEach((name, id) => scheduler.add({ id, name }));
  return scheduler;
}

const take = (scheduler, steps) => Array.from({ length: steps }, (_, step) => scheduler.next(step).name).join('');

describe.each(SCHEDULER_NAMES)('%s', (kind) => {
  it('gives only threads that are present, and in the end all of them', () => {
    const priorities = new Map([
      ['t0', 2],
      ['t1', -1],
      ['t2', 2],
    ]);
    const effects = fc.array(fc.record({ before: fc.nat(2), ends: fc.boolean(), after: fc.nat(1) }), {
      size: 'medium',
    });
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 3 }), effects, (seed, quantum, script) => {
        const scheduler = createScheduler(kind, { seed, quantum, priorities, depth: 4, expectedSteps: 30 });
        const present = new Set();
        let ids = 0;
        const add = (count) => {
          for (let i = 0; i < count; i++) {
            const thread = { id: ids, name: `t${ids++ % 5}` };
            present.add(thread);
            scheduler.add(thread);
          }
        };
        add(2);
        for (let step = 0; present.size > 0; step++) {
          const { before, ends, after } = script[step] ?? { before: 0, ends: true, after: 0 };
          const thread = scheduler.next(step);
          expect(present.has(thread)).toBe(true);
          add(before);
          if (ends) {
            present.delete(thread);
            scheduler.remove(thread);
          }
          add(after);
        }
      }),
      { seed: 1 },
    );
  });

  it('does not ask for names that it has no use for', () => {
    const scheduler = createScheduler(kind);
    scheduler.add({
      id: 7,
      get name() {
        throw new Error('read');
      },
    });
    expect(scheduler.next(0).id).toBe(7);
  });
});

describe('round-robin', () => {
  it('gives each thread its quantum', () => {
    expect(take(started('round-robin', {}, [...'abc']), 7)).toBe('abcabca');
    expect(take(started('round-robin', { quantum: 3 }, [...'ab']), 8)).toBe('aaabbbaa');
  });

  it('puts a new thread behind those that wait, and gives a whole quantum after a removal', () => {
    const scheduler = started('round-robin', { quantum: 2 }, [...'ab']);
    const first = scheduler.next(0);
    scheduler.add({ id: 2, name: 'c' });
    scheduler.remove(first);
    expect(take(scheduler, 6)).toBe('bbccbb');
  });
});

describe('random', () => {
  it('depends on the seed alone', () => {
    const [one, same, other] = [5, 5, 6].map((seed) => take(started('random', { seed }, [...'abc']), 40));
    expect(same).toBe(one);
    expect(other).not.toBe(one);
  });

  it('is uniform over threads and over rules', () => {
    const scheduler = started('random', { seed: 1 }, [...'abc']);
    const picks = take(scheduler, 9000) + Array.from({ length: 6000 }, () => scheduler.choose(['x', 'y'])).join('');
    for (const pick of 'abc01') expect(Math.abs(picks.split(pick).length - 3000)).toBeLessThan(200);
  });

  it('has a source that is uniform over consecutive seeds too', () => {
    const heads = Array.from({ length: 4000 }, (_, seed) => new Random(seed).below(2)).filter(Boolean);
    expect(Math.abs(heads.length - 2000)).toBeLessThan(130);
    expect(new Set(Array.from({ length: 4000 }, (_, index) => deriveSeed(3, index))).size).toBe(4000);
  });
});

describe('priority', () => {
  it('runs the highest, and lets equals take turns', () => {
    const priorities = new Map([
      ['a', 1],
      ['c', 1],
      ['d', -1],
    ]);
    expect(take(started('priority', { priorities }, [...'abcd']), 5)).toBe('acaca');
    expect(take(started('priority', { priorities }, [...'dbe']), 4)).toBe('bebe');
  });

  it('prefers the exact name to the part before #', () => {
    const priorities = new Map([
      ['w', 1],
      ['w#2', -1],
    ]);
    expect(take(started('priority', { priorities }, ['main', 'w#2', 'w#3']), 2)).toBe('w#3w#3');
  });

  it('is pre-empted by a new thread, and then goes on where it was', () => {
    const scheduler = started('priority', { priorities: new Map([['x', 1]]) }, [...'ab']);
    expect(scheduler.next(0).name).toBe('a');
    scheduler.add({ id: 2, name: 'x' });
    const urgent = scheduler.next(1);
    scheduler.remove(urgent);
    expect(urgent.name + take(scheduler, 2)).toBe('xba');
  });
});

describe('pct', () => {
  const seeds = Array.from({ length: 300 }, (_, seed) => seed);
  const turns = (depth) =>
    seeds.map((seed) =>
      take(started('pct', { seed, depth, expectedSteps: 50 }, [...'abcd']), 60).replace(/(.)\1+/g, '$1'),
    );

  it.each([1, 2, 3])('switches at most %i − 1 times', (depth) => {
    expect(Math.max(...turns(depth).map(({ length }) => length))).toBe(depth);
  });

  it('can put any thread after any other', () => {
    expect(new Set(turns(2)).size).toBe(12);
  });

  it('keeps the lowered priority of a thread that leaves and comes back', () => {
    const scheduler = started('pct', { depth: 2, expectedSteps: 1 }, [...'ab']);
    const lowered = scheduler.next(0);
    const other = scheduler.next(1);
    for (const thread of [other, lowered]) {
      expect(scheduler.next(1)).toBe(thread);
      scheduler.remove(thread);
    }
    scheduler.add(lowered);
    scheduler.add(other);
    expect(scheduler.next(1)).toBe(other);
  });
});

it('a ranking gives its items from the highest down', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { size: 'medium' }), (priorities) => {
      const ranking = new Ranking();
      for (const priority of priorities) {
        ranking.add({ priority });
        ranking.lead();
      }
      const order = priorities.map(() => {
        const { priority } = ranking.lead();
        ranking.dropLeader();
        return priority;
      });
      expect(order).toEqual(priorities.toSorted((a, b) => b - a));
    }),
    { seed: 2 },
  );
});

it.each([
  ['constructor', {}, /no scheduler constructor\n.*round-robin, random, priority, pct/],
  ['round-robin', { quantum: 0 }, /quantum must be a whole number of at least 1, not 0/],
  ['random', { seed: 1.5 }, /seed must be a whole number from 0 to 4294967295/],
  ['pct', { depth: 1e9 }, /depth must be/],
])('refuses %s with %o', (kind, options, message) => {
  expect(() => createScheduler(kind, options)).toThrow(message);
});
