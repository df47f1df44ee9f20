import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseGround } from '../../engine/notation/ground.js';
import { printDefinition, printInstance, printJudgment, printSort, printValue } from '../../engine/print/index.js';
import { Random } from '../../engine/random.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import { Seq } from '../../engine/terms/seq.js';
import { equal } from '../../engine/terms/unify.js';
import type { Value } from '../../engine/terms/value.js';
import { Arbitrary } from '../../engine/typeset/examples/arbitrary.js';
import { loadRuleSet } from '../../loader/rule-sets.js';

const ray = loadRuleSet();
const lambda = loadRuleSet({ rules: 'lambda' });
const read = (set: RuleSet, sort: string, text: string) => parseGround(set, sort, { file: 'test', text }).term;
const formal = (data: unknown) =>
  JSON.parse(
    JSON.stringify(data, (key, value) => (['at', 'module', 'replaces', 'obsolete'].includes(key) ? undefined : value)),
  );

describe('definitions', () => {
  test.each([
    { rules: 'paper' },
    { rules: 'ray' },
    { rules: 'lambda' },
    ...['await-suspends', 'bounded', 'close', 'failures', 'spawn'].map((variant) => ({ with: [variant] })),
  ])('read back as the same data: %j', (selection: { rules?: string; with?: string[] }) => {
    const definitionsOf = (set: RuleSet) => [...set.helpers.values(), ...set.rules, ...set.properties];
    const set = loadRuleSet(selection);
    const changed = definitionsOf(set).filter(({ module }) => selection.with?.includes(module) ?? true);
    const text = changed.map((definition) => `replace ${printDefinition(set, definition)}`).join('\n\n');
    const patch = { name: 'printed', files: [{ file: 'printed.rule', text }] };
    const again = loadRuleSet({ ...selection, with: [...(selection.with ?? []), patch] });
    expect(definitionsOf(again).filter(({ module }) => module === 'printed')).toHaveLength(changed.length);
    expect(formal(definitionsOf(again))).toEqual(formal(definitionsOf(set)));
  });

  test('a sort is printed with its annotations', () => {
    const printed = (set: RuleSet, name: string) =>
      set.signature.declarations.filter((sort) => sort.name === name).map((sort) => printSort(set, sort))[0];
    expect(printed(lambda, 'Type')).toContain('FunctionType: σ → τ  @right 1  -- function');
    expect(printed(ray, 'Locals')).toContain('sort Locals L = map x ↦ v @ignoring "_"');
    expect(printed(ray, 'Label')).toContain('Sync: "s"');
  });
});

describe('values', () => {
  test.each([
    [ray, 'Configuration'],
    [ray, 'Program'],
    [lambda, 'Configuration'],
    [lambda, 'Term'],
  ])('random ones read back (%#)', (set, sort) => {
    const property = fc.property(fc.nat(), (seed) => {
      const value = new Arbitrary(set.signature, new Random(seed)).value(sort, 6) as Value;
      const text = printValue(set, value);
      expect(equal(read(set, sort, text), value), text).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test.each([
    'f x y',
    'f (x y)',
    '1 + 2 + f 3',
    '1 + (2 + 3)',
    '(λx: (Int → Int) → Int. x) (λy: Ref (Ref Int). y)',
    'let x = a; b in c; d',
    '(let x = a in b); c',
    'f -1 + -2',
  ])('parentheses stand only where they are needed: %s', (text) => {
    expect(printValue(lambda, read(lambda, 'Term', text))).toBe(text);
  });

  test.each(['let', 'in', 'two words', 'a"b\\', '', 'x%2', '%3', '_', 'a_b', "x'", 'σ', 'é', '1', 'true', '__proto__'])(
    'the name %j reads back',
    (text) => {
      const { signature } = ray;
      const name = signature.name('Var', text);
      const frame = signature.node('Frame', signature.map('Locals', [[name, 1]]), name, signature.node('Sync'));
      const caller = signature.node('Caller', frame, name);
      expect(equal(read(ray, 'Frame', printValue(ray, caller)), caller)).toBe(true);
    },
  );

  test('limits elide depth and width', () => {
    const value = read(ray, 'Value', 'List(Some(Some(1)), 2, 3)');
    expect(printValue(ray, value, { depth: 3, width: 2 })).toBe('List(Some(…), 2, …)');
    expect(printValue(ray, value, { depth: 0 })).toBe('…');
  });

  test('a unification variable is a question mark until it is solved', () => {
    const hole = ray.signature.hole('Type');
    const type = ray.signature.node('OptionType', hole);
    expect(printValue(ray, type)).toBe('Option[?]');
    hole.value = ray.signature.node('IntType');
    expect(printValue(ray, type)).toBe('Option[Int]');
  });

  test('100,000 levels, or 200,000 items, do not overflow the stack', () => {
    let value: Value = 1;
    for (let i = 0; i < 100_000; i++) value = ray.signature.node('Some', value);
    expect(printValue(ray, value) === `${'Some('.repeat(100_000)}1${')'.repeat(100_000)}`).toBe(true);
    expect(printValue(ray, Seq.of(Array<Value>(200_000).fill(1)))).toHaveLength(600_000);
  });

  test('an instance shows the values that are bound, and the other metavariables', () => {
    const [{ conclusion }] = lambda.rules.filter(({ name }) => name === 'C-App1');
    const bindings = new Map([
      ['e', read(lambda, 'Term', '1 + 2')],
      ['S', read(lambda, 'Store', '{}')],
    ]);
    expect(printInstance(lambda, conclusion, bindings)).toBe("∅, (1 + 2) e2 ↠ S', e' e2, Q");
    const args = [read(lambda, 'Environment', '[x : Int]'), bindings.get('S'), read(lambda, 'Term', 'x'), undefined];
    expect(printJudgment(lambda, 'Typing', args)).toBe('[x : Int]; ∅ ⊢ x : τ');
  });
});
