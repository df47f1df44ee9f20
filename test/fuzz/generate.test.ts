import { describe, expect, it } from 'vitest';
import { generate } from '../../library/fuzz/generate.js';
import { check, loadRules, run, type RuleSelection } from '../../index.js';
import { semanticsOf } from '../../library/rules.js';

function sample(selection: RuleSelection, count: number, seed = 1) {
  const rules = loadRules(selection);
  const texts = Array.from({ length: count }, (_, index) => generate(semanticsOf(rules), seed, index)?.text ?? '?');
  return { rules, texts };
}

describe('generated programs', () => {
  const { rules, texts } = sample({}, 50);

  it('depend on the seed and the index alone', () => {
    const other = semanticsOf(loadRules());
    run(loadRules(), 'class C2 { var f2: Int }\nclass C1 { var f1: Int }\nval n2 = 1');
    for (const index of [31, 7, 2]) expect(generate(other, 1, index)?.text).toBe(texts[index]);
    expect(generate(other, 2, 7)?.text).not.toBe(texts[7]);
    expect(new Set(texts).size).toBeGreaterThan(47);
  });

  it('mostly end well, and pass events between observables', () => {
    const outcomes = texts.map((text) => run(rules, text, { maxSteps: 5000 }));
    expect(outcomes.filter(({ status }) => status === 'done').length).toBeGreaterThan(35);
    const relaying = outcomes.filter(({ events }) => Object.keys(events).some((name) => name.startsWith('consumer')));
    expect(relaying.length).toBeGreaterThan(10);
  });

  it.each([
    ['shares an object', /^ +.*shared\d\.f\d+ = /m],
    ['calls a method', /shared\d\.m\d\(/],
    ['subscribes late', /^ +val consumer\d+ = rasync/m],
  ])('include one that %s', (_, pattern) => {
    expect(texts.some((text) => pattern.test(text))).toBe(true);
  });

  it.each([{ rules: 'paper' }, { rules: 'lambda' }, { without: ['primitives'] }])(
    'are well typed under %j',
    (selection) => {
      const { rules: own, texts: programs } = sample(selection, 8);
      for (const text of programs) expect(() => check(own, text)).not.toThrow();
      expect(new Set(programs).size).toBeGreaterThan(5);
    },
  );
});
