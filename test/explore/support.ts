import { expect } from 'vitest';
import { type ExploreOptions, explore } from '../../library/explore.js';
import type { ProgramInput } from '../../library/prepare.js';
import type { RuleSelection, Rules } from '../../library/rules.js';
import { run } from '../../library/run.js';
import { loadRules } from '../../loader/load-rules.js';

export const ray = loadRules();

export const rayWith = (text: string, selection: RuleSelection = {}) =>
  loadRules({ ...selection, with: [{ file: 'own.rule', text }] });

/** A thread of its own, once main has returned. */
export const thread = (name: string, body: string) => `val ${name} = rasync[Int](start) { await(start); ${body} }\n`;

/** Explores, and checks that each outcome's schedule replays to it. */
export function replayed(rules: Rules, program: ProgramInput, options: ExploreOptions = {}) {
  const found = explore(rules, program, options);
  expect(found.schedules).toHaveLength(found.outcomes.length);
  found.schedules?.forEach((schedule, i) => {
    const { status, errors, result, events, notices } = run(rules, program, {
      replay: schedule ?? '',
      unchecked: options.unchecked,
    });
    expect({ status, errors, result, events, notices }).toEqual(found.outcomes[i]);
  });
  return found;
}

/** The outcomes, which are the same with and without reduction. */
export function outcomesOf(rules: Rules, program: ProgramInput, options: ExploreOptions = {}) {
  const [reduced, unreduced] = [true, false].map((reduce) => replayed(rules, program, { ...options, reduce }));
  expect([reduced.complete, unreduced.complete]).toEqual([true, true]);
  expect(reduced.outcomes).toEqual(unreduced.outcomes);
  expect(reduced.states).toBeLessThanOrEqual(unreduced.states);
  return reduced.outcomes;
}
