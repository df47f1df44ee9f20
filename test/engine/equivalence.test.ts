import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Machine } from '../../engine/run/machine.js';
import type { Successor } from '../../engine/run/successor.js';
import { Seq } from '../../engine/terms/seq.js';
import { equal } from '../../engine/terms/unify.js';
import { generate } from '../../library/fuzz/generate.js';
import { createScheduler } from '../../schedulers/index.js';
import { rules, show } from '../rules/support.js';

const SELECTIONS = [
  {},
  { without: ['await-done'] },
  { without: ['loop-scratch'] },
  { without: ['resubscribe', 'late-subscribe'] },
  ...['await-suspends', 'spawn', 'failures', 'close', 'bounded'].map((variant) => ({ with: [variant] })),
  { rules: 'lambda' },
];
const MAX_STEPS = 600;

const termsOf = ({ shared, thread, spawned, observed }: Successor) =>
  Seq.of([Seq.of(shared), thread ?? false, Seq.of(spawned), Seq.of(observed)]);

it.each(SELECTIONS)('the compiler and the matcher agree step for step: %j', (selection) => {
  const semantics = rules(selection);
  const matcher = semantics.stepper({ engine: 'matcher' });
  let compared = 0;
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const start = generate(semantics, seed)?.start;
      fc.pre(start !== undefined);
      const machine = new Machine(semantics, start, createScheduler('random', { seed }));
      do {
        const { given, shared } = machine;
        const isDeadlock = (stepper) => stepper.play('deadlock', given, ...shared);
        expect(isDeadlock(semantics.stepper())).toBe(isDeadlock(matcher));
        for (const thread of machine.threads) {
          const compiled = machine.successors(thread);
          const matched = matcher.successors(machine.given, machine.shared, thread.term);
          expect(compiled.map((step) => step.rules.join()).join(';')).toBe(
            matched.map((step) => step.rules.join()).join(';'),
          );
          expect(compiled.every((step, i) => equal(termsOf(step), termsOf(matched[i])))).toBe(true);
          compared += compiled.length;
        }
      } while (machine.steps < MAX_STEPS && machine.step() !== undefined);
    }),
    { seed: 2, numRuns: 15 },
  );
  expect(compared).toBeGreaterThan(100);
});

it.each(SELECTIONS)('steps taken in place reach the same states, and spoil no earlier one: %j', (selection) => {
  const semantics = rules(selection);
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 7, max: 200 }), (seed, slice) => {
      const start = generate(semantics, seed)?.start;
      fc.pre(start !== undefined);
      const [inPlace, stepped] = [0, 1].map(() => new Machine(semantics, start, createScheduler('random', { seed })));
      const states = [];
      for (let until = slice; until < MAX_STEPS && !stepped.hasEnded; until += slice) {
        inPlace.run(until);
        while (stepped.steps < until && stepped.step() !== undefined);
        states.push({ state: inPlace.state, expected: show(semantics, stepped.state) });
      }
      for (const { state, expected } of states) expect(show(semantics, state)).toBe(expected);
      expect([inPlace.steps, inPlace.outcome]).toEqual([stepped.steps, stepped.outcome]);
    }),
    { seed: 3, numRuns: 15 },
  );
});
