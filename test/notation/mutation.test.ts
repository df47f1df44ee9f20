import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RaylabError } from '../../engine/diagnostic.js';
import { parseGround } from '../../engine/notation/ground.js';
import { formulaParser } from '../../engine/notation/parser.js';
import { assemble } from '../../engine/rules/assemble.js';
import { builtinCatalogue } from '../../loader/rule-sets.js';
import { builtin, cache } from './support.js';

const RUNS = Number(process.env.MUTATIONS ?? 50);
const STRAYS = [
  ...'()[]{}⟨⟩<>"\\_^=:,.|*@-?%\'\n\t\0𝔸',
  '\n\n',
  '---',
  '__proto__',
  'constructor',
  'if',
  'cases',
  'when',
  '99999999999',
  '\ud800',
];
const edits = fc.array(fc.noBias(fc.tuple(fc.nat(4), fc.nat(), fc.nat())), { minLength: 1, maxLength: 3 });

function mutate(text: string, changes: [number, number, number][]) {
  const parts = text.match(/\w+|[^]/gu) ?? [];
  for (const [how, where, what] of changes) {
    const [at, other] = [where % parts.length, parts[what % parts.length]];
    if (how === 4) parts.length = at + 1;
    else parts[at] = ['', other, parts[at] + other, STRAYS[what % STRAYS.length]][how];
  }
  return parts.join('');
}

/** Anything but a refusal is thrown on. Some mutants must be refused, or the mutations do not reach the parser. */
function survives(work: (changes: [number, number, number][], choice: number) => unknown, numRuns: number) {
  let refused = 0;
  const property = fc.property(edits, fc.noBias(fc.nat()), (changes, choice) => {
    try {
      work(changes, choice);
    } catch (error) {
      if (!(error instanceof RaylabError)) throw error;
      expect(error.message).not.toMatch(/undefined|NaN|\[object/);
      refused++;
    }
  });
  fc.assert(property, { seed: 2, numRuns });
  expect(refused).toBeGreaterThan(numRuns / 5);
}

describe('a mutant gives a result or a refusal', () => {
  it.each(['paper', 'lambda'])('of a file of %s', (rules) => {
    const files = builtinCatalogue().get(rules)?.files ?? [];
    const weighted = files.flatMap((file) => Array.from({ length: Math.ceil(file.text.length / 300) }, () => file));
    builtin(rules);
    survives((changes, choice) => {
      const chosen = weighted[choice % weighted.length];
      const mutants = files.map((file) => (file === chosen ? { ...file, text: mutate(file.text, changes) } : file));
      assemble(new Map(), { rules: { name: rules, files: mutants } }, { parser: formulaParser, cache: copyOfCache() });
    }, RUNS);
  });

  it('of a ground term', () => {
    const [ray, lambda] = [builtin('ray'), builtin('lambda')];
    const terms = [
      [lambda, 'Term', readFileSync('examples/lambda/race.lam', 'utf8')],
      [
        ray,
        'Configuration',
        '{o0 ↦ ⟨Observable[?], running({}, {⟨o1, [1, None]⟩})⟩}, {⟨[x%1 ↦ o0], let y = x.m(x, x) in y⟩^a(o0, ε)_r ∘ ε}',
      ],
    ] as const;
    survives((changes, choice) => {
      const [ruleSet, sort, text] = terms[choice % terms.length];
      parseGround(ruleSet, sort, { file: 'mutant', text: mutate(text, changes) });
    }, RUNS * 4);
  });

  it('of rule data', () => {
    const { rules, helpers, judgments, signature } = builtin('lambda');
    const items = [...signature.declarations, ...judgments.values(), ...helpers.values(), ...rules].map((item) => ({
      action: 'add',
      item,
    }));
    const json = JSON.stringify({ version: 1, items }, (key, value) =>
      ['at', 'module'].includes(key) ? undefined : value,
    );
    const load = (data: never) => assemble(new Map(), { rules: { name: 'data', data } });
    expect(load(JSON.parse(json)).rules).toHaveLength(rules.length);
    survives((changes) => {
      const data = JSON.parse(json);
      const objects = [data];
      for (const object of objects) objects.push(...Object.values(object).filter((part) => typeof part === 'object'));
      const [how, where, what] = changes[0];
      const [target, donor] = [objects[where % objects.length], objects[what % objects.length]];
      const key = Object.keys(target)[what % Object.keys(target).length];
      target[key] = [undefined, null, donor[key], donor, Object.values(donor)[where % 3]][how];
      load(data as never);
    }, RUNS * 2);
  });
});

function copyOfCache() {
  return { ...cache, entries: [...cache.entries] };
}
