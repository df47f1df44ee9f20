import { describe, expect, it } from 'vitest';
import { PAPER, RAY } from './reduction-cases.js';
import { rules, show, stateOf, stepsOf } from './support.js';

const ENGINES = ['compiled', 'matcher'] as const;

describe.each([
  ['paper', PAPER],
  ['ray', RAY],
] as const)('the reduction rules of %s', (name, cases) => {
  const semantics = rules({ rules: name });

  it('all have a case that fires and, where they have premises, one that must not', () => {
    const reduction = semantics.ruleSet.rules.filter(({ conclusion }) => conclusion.name.endsWith('Step'));
    expect(reduction.map((rule) => rule.name).sort()).toEqual(Object.keys(cases).sort());
    expect(reduction.filter((rule) => rule.premises.length > 0 && !cases[rule.name].refuses?.length)).toEqual([]);
  });

  describe.each(Object.entries(cases))('%s', (rule, { fires, refuses }) => {
    it.each(fires)('takes %s to %s, and nothing else applies', (before, after) => {
      const expected = [
        { rules: expect.arrayContaining([rule]) as unknown, after: show(semantics, stateOf(semantics, after)) },
      ];
      for (const engine of ENGINES) expect(stepsOf(semantics, before, engine)).toEqual(expected);
    });

    it.each(refuses ?? [])('does not fire on %s', (before) => {
      for (const engine of ENGINES)
        expect(stepsOf(semantics, before, engine).flatMap((step) => step.rules)).not.toContain(rule);
    });
  });
});

it('binds the body of a printed E-While to a variable that is not in use', () => {
  const [{ after }] = stepsOf(rules({ rules: 'paper' }), '{}, {⟨[y ↦ true], let x = while (y) {y} in x⟩^s ∘ ε}');
  const scratch = /let (\S+) = y in let x = while/.exec(after)?.[1];
  expect(scratch).toBeDefined();
  expect(['x', 'y']).not.toContain(scratch);
});
