import { Ajv } from 'ajv';
import { describe, expect, test } from 'vitest';
import { configurationSchema, readConfiguration, writeConfiguration } from '../../engine/configuration/index.js';
import { RaylabError } from '../../engine/diagnostic.js';
import type { State } from '../../engine/program.js';
import { Random } from '../../engine/random.js';
import { Machine } from '../../engine/run/machine.js';
import { Semantics } from '../../engine/semantics.js';
import { equal } from '../../engine/terms/unify.js';
import type { Node, Value } from '../../engine/terms/value.js';
import { prepare } from '../../library/prepare.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { readSource } from '../../loader/text.js';
import { createScheduler } from '../../schedulers/index.js';
import shipped from '../../spec/configuration.schema.json' with { type: 'json' };

const ray = new Semantics(loadRuleSet());
const lambda = new Semantics(loadRuleSet({ rules: 'lambda' }));
const read = (file: string, text: string, { ruleSet } = ray) => readConfiguration(ruleSet, { file, text });

function statesOf(semantics: Semantics, path: string): State[] {
  const machine = new Machine(semantics, prepare(semantics, readSource(path)).start, createScheduler('round-robin'));
  return Array.from({ length: 8 }, (_, i) => (machine.run(i * i * 3), machine.state));
}

function accepts(file: string, text: string): boolean {
  try {
    read(file, text);
    return true;
  } catch (error) {
    if (!(error instanceof RaylabError)) throw error;
    expect(error.diagnostic.at, error.message).toBeDefined();
    return false;
  }
}

const SMALL = `raylab configuration 1
{o0 ↦ ⟨Observable[Int], running({⟨[y ↦ o0], y⟩^a(o1, [o0])}, {⟨o1, [1, null]⟩})⟩}, {⟨[x ↦ true], x⟩^s ∘ ε}
where CT = [Cell ↦ class Cell {[var value: Int] []}]`;
const SMALL_JSON = writeConfiguration(ray.ruleSet, read('a.config', SMALL).state, 'json');

describe('writing and reading', () => {
  test.each([
    [ray, 'examples/zip.ray'],
    [ray, 'test/conformance/recursion.ray'],
    [ray, 'test/conformance/options-and-lists.ray'],
    [lambda, 'examples/lambda/race.lam'],
  ])('the states of a run fit the schema and come back in both forms (%#)', (semantics, path) => {
    const validate = new Ajv().compile(semantics === ray ? shipped : configurationSchema(semantics.ruleSet));
    for (const state of statesOf(semantics, path)) {
      const json = writeConfiguration(semantics.ruleSet, state, 'json');
      const text = writeConfiguration(semantics.ruleSet, state, 'text');
      expect(validate(JSON.parse(json))).toBe(true);
      for (const { state: again } of [read('a.json', json, semantics), read('a.config', text, semantics)]) {
        expect(equal(semantics.configurationOf(again), semantics.configurationOf(state))).toBe(true);
        expect(equal(again.given ?? 0, state.given ?? 0)).toBe(true);
      }
    }
  });

  test('a term keeps its place in the file', () => {
    const { state, origins } = read('a.config', SMALL);
    expect(origins.get(state.threads[0] as Node)?.at).toMatchObject({ file: 'a.config', line: 2, column: 85 });
    const json = read('a.json', SMALL_JSON);
    const { line = 0, column = 0 } = json.origins.get(json.state.threads[0] as Node)?.at ?? {};
    expect(SMALL_JSON.split('\n')[line - 1].slice(column - 1)).toMatch(/^\{ "kind": "Push"/);
  });

  test('the examples of the manual are read', () => {
    const blocks = [...readSource('docs/configurations.md').text.matchAll(/^```(config|json)\n([^]*?)^```/gm)];
    expect(blocks.map(([, form, text]) => read(`a.${form}`, text).state.threads.length)).toEqual([1, 1]);
  });

  test('any name is only a name', () => {
    const text = 'raylab configuration 1\n∅, {⟨["__proto__" ↦ 1, "kind" ↦ 2], " where CT = "⟩^s ∘ ε} // where CT = 3';
    const { state } = read('a.config', text);
    const again = read('a.json', writeConfiguration(ray.ruleSet, state, 'json')).state;
    expect(writeConfiguration(ray.ruleSet, again, 'text')).toBe(writeConfiguration(ray.ruleSet, state, 'text'));
    expect(writeConfiguration(ray.ruleSet, again, 'text')).toContain('"__proto__" ↦ 1');
  });

  test('where two sorts of names fit, JSON says which', () => {
    const state = read('a.config', 'raylab configuration 1\n∅, {⟨main, f l0⟩}', lambda).state;
    expect(writeConfiguration(lambda.ruleSet, state, 'json')).toContain('{ "sort": "Location", "name": "l0" }');
  });

  test('JSON may be 100,000 terms deep', () => {
    const { signature, ruleSet } = ray;
    const { state } = read('a.config', SMALL);
    let stack: Value = state.threads[0];
    const frame = signature.node('Frame', signature.map('Locals'), 1, signature.node('Sync'));
    for (let i = 0; i < 100_000; i++) stack = signature.node('Push', frame, stack);
    const again = read('a.json', writeConfiguration(ruleSet, { ...state, threads: [stack] }, 'json')).state;
    expect(equal(again.threads[0], stack)).toBe(true);
  });
});

describe('refusals', () => {
  test.each([
    ['raylab configuration 1\n', '', /1:1: a configuration begins with the line/],
    ['configuration 1', 'configuration 2', /1:22: this configuration has version 2, and raylab reads version 1/],
    ['where CT', 'where H', /3:1: the given metavariable is CT/],
    ['value: Int', 'value Int', /3:\d+: .*\n {2}where CT = /],
    ['Observable[Int]', 'Observable[?]', /2:19: a configuration cannot leave anything to be inferred/],
  ])('text with %j as %j', (from, to, message) => {
    const text = SMALL.replace(from, to);
    expect(() => read('a.config', text)).toThrow(message);
  });

  test.each([
    ['"version": 1', '"version": 2', /3:14: this configuration has version 2/],
    ['"raylab configuration"', '"other"', /2:13: this is not a configuration/],
    ['"Running"', '"Runing"', /is not a constructor of sort Status[^]*did you mean Running/],
    ['"Running"', '"Sync"', /is not a constructor of sort Status/],
    ['"Ss"', '"Rs"', /Running has no key "Rs"/],
    ['"o0":', '"first":', /expected a term of sort Address, found the string "first"/],
    ['[ 1,', '[ 2147483648,', /not an integer of 32 bits/],
    ['"given"', '"gvien"', /did you mean given/],
  ])('JSON with %j as %j', (from, to, message) => {
    expect(() => read('a.json', SMALL_JSON.replace(from, to))).toThrow(message);
  });

  test('the decoder and the schema agree on mutated data', () => {
    const validate = new Ajv().compile(shipped);
    const random = new Random(1);
    const strays = [
      null,
      true,
      1.5,
      -1,
      2 ** 31,
      'x',
      'o7',
      'o07',
      [],
      {},
      { kind: 'None' },
      { sort: 'Var', name: 'x' },
    ];
    const verdicts = Array.from({ length: 1500 }, () => {
      const data = JSON.parse(SMALL_JSON);
      const holders = [data];
      for (const holder of holders) holders.push(...Object.values(holder).filter((part) => typeof part === 'object'));
      const holder = random.pick(holders);
      const key = Array.isArray(holder) ? 0 : random.pick([...Object.keys(holder), 'extra']);
      holder[key] = random.pick([undefined, random.pick(strays), structuredClone(random.pick(holders))]);
      const text = JSON.stringify(data);
      const isAccepted = accepts('a.json', text);
      expect(isAccepted, text).toBe(validate(JSON.parse(text)));
      return isAccepted;
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  test.each([
    ['a.json', SMALL_JSON],
    ['a.config', SMALL],
  ])('mutated text of %s is read, or refused with a place', (file, text) => {
    const random = new Random(2);
    const verdicts = Array.from({ length: 400 }, () => {
      const at = random.below(text.length);
      const inserted = random.pick([
        '',
        '',
        '"',
        '\\',
        '\n',
        '?',
        '{',
        '⟩',
        ',',
        '9',
        ' where ',
        text.substr(random.below(text.length), 9),
      ]);
      return accepts(file, text.slice(0, at) + inserted + text.slice(at + random.below(4)));
    });
    expect(new Set(verdicts).size).toBe(2);
  });
});
