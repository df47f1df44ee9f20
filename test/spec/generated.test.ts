import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { generatedFiles } from '../../scripts/generate.js';
import schema from '../../spec/rule.schema.json' with { type: 'json' };

test('no generated file is stale', async () => {
  const files = await generatedFiles();
  const stale = [...files].filter(([path, content]) => readFileSync(path, 'utf8') !== content).map(([path]) => path);
  expect(stale, 'run `npm run generate`').toEqual([]);
  expect(files.size).toBe(4);
});

const validate = new Ajv().compile(schema);
const patchOf = (items: readonly unknown[]) =>
  JSON.parse(
    JSON.stringify({ version: 1, items: items.map((item) => ({ action: 'add', item })) }, (key, value) =>
      ['module', 'replaces', 'obsolete'].includes(key) ? undefined : value,
    ),
  );

test.each([
  { rules: 'paper' },
  { rules: 'ray' },
  { rules: 'lambda' },
  ...['await-suspends', 'bounded', 'close', 'failures', 'spawn'].map((variant) => ({ with: [variant] })),
])('every shipped definition fits the rule schema: %j', (selection) => {
  const { signature, judgments, helpers, rules, properties } = loadRuleSet(selection);
  validate(patchOf([...signature.declarations, ...judgments.values(), ...helpers.values(), ...rules, ...properties]));
  expect(validate.errors).toBeNull();
});

test('the rule schema refuses what is not rule data', () => {
  const [rule] = loadRuleSet({ rules: 'lambda' }).rules;
  expect(validate(patchOf([rule]))).toBe(true);
  expect(validate(patchOf([{ ...rule, conclusion: undefined }]))).toBe(false);
  expect(validate(patchOf([{ ...rule, premises: [{ kind: 'callback' }] }]))).toBe(false);
  expect(validate({ ...patchOf([rule]), version: 2 })).toBe(false);
});
