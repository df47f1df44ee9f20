import { describe, expect, it } from 'vitest';
import { check, example, rules, run, SEEDS, written } from './support.js';

describe('lambda', () => {
  const lambda = rules({ rules: 'lambda' });

  it.each([
    ['twice', 42],
    ['knot', 55],
  ])('runs and verifies %s', (name, result) => {
    expect(check(lambda, example(`lambda/${name}.lam`))).toBe('Int');
    expect(run(lambda, example(`lambda/${name}.lam`))).toMatchObject({ status: 'done', result, violation: undefined });
  });

  it('loses an update under some schedules only', () => {
    const results = SEEDS.map((seed) => run(lambda, example('lambda/race.lam'), { scheduler: 'random', seed }));
    for (const result of results) expect(result).toMatchObject({ status: 'done', violation: undefined });
    expect(new Set(results.map(({ result }) => result))).toEqual(new Set([1, 2]));
  });

  it('names threads after their fork', () => {
    const program = written('let r = ref[Int] 0 in fork writer { r := 1 }; !r');
    const favouring = (name: string) =>
      run(lambda, program, { scheduler: 'priority', priorities: new Map([[name, 1]]) }).result;
    expect([favouring('main'), favouring('writer')]).toEqual([0, 1]);
  });

  it('fires every reduction rule', () => {
    const programs = [
      example('lambda/race.lam'),
      example('lambda/knot.lam'),
      written('ref[Int] (1 + 1) := 3; !(ref[Int] 4)'),
    ];
    const fired = new Set(programs.flatMap((program) => [...run(lambda, program).fired]));
    expect(
      lambda.ruleSet.rules.map(({ name }) => name).filter((name) => !name.startsWith('T-') && !fired.has(name)),
    ).toEqual([]);
  });

  it.each([
    ['(λx: Int. λx: Int. x) 1 2', 2],
    ['let x = 1 in let x = x + 1 in x + x', 4],
    ['let r = ref[Int] 1 in (r := 10; 0) + !r', 10],
  ])('evaluates %s to %s', (program, result) => {
    expect(run(lambda, written(program))).toMatchObject({ result, violation: undefined });
  });

  it('infers function and reference types', () => {
    expect(check(lambda, written('λf: Int → Int. ref[Int] (f 1)'))).toBe('(Int → Int) → Ref Int');
  });

  it.each([
    ['x', 'T-Var 1'],
    ['1 2', 'T-App 1'],
    ['(λx: Int. x) unit', 'T-App 2'],
    ['ref[Int] 1 := unit', 'T-Assign 2'],
    ['if0 0 then 1 else unit', 'T-If 3'],
    ['fork worker { 1 }', 'T-Fork 1'],
  ])('refuses %s at %s', (program, premise) => {
    expect(check(lambda, written(program))).toContain(premise);
  });

  it('catches a rule that changes a type, and one that is missing', () => {
    const wrong = written('replace rule E-Add\n  Adding gives unit.\n\n  ---\n  S, i + j ↠ S, unit, ∅\n');
    const violated = (selection: object) =>
      run(rules({ rules: 'lambda', ...selection }), written('1 + 2')).violation?.property;
    expect(violated({ with: [{ name: 'wrong', files: [wrong] }] })).toBe('preservation');
    expect(violated({ without: ['E-Add'] })).toBe('progress');
  });
});
