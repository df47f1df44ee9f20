import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readConfiguration } from '../../engine/configuration/index.js';
import { readSource } from '../../loader/text.js';
import { check, example, rules, run, runFrom, show } from './support.js';

const ray = rules();
const without = (repair: string) => rules({ without: [repair] });
const witness = (name: string) => example(`witnesses/${name}.ray`);

it('has a witness for each repair', () => {
  const witnesses = readdirSync('examples/witnesses').map((file) => file.replace(/\.\w+$/, ''));
  expect(witnesses).toEqual(expect.arrayContaining(readdirSync('rules/repairs')));
});

describe('with every repair', () => {
  it.each(readdirSync('rules/repairs').filter((name) => !['errors', 'subscriptions-ok'].includes(name)))(
    'the witness of %s is well typed, verifies and is done',
    (repair) => {
      expect(check(ray, witness(repair))).toBeTypeOf('string');
      expect(run(ray, witness(repair))).toMatchObject({ status: 'done', violation: undefined });
    },
  );
});

describe('without one repair', () => {
  it.each([
    ['constants', /⟨[^⟩]*, let x = 1 in x⟩/],
    ['nested-let', /let x = \(?let one = 1/],
    ['tail', /, cell\.value⟩/],
    ['yield-let', /let \S+ = yield\(/],
    ['resubscribe', /let \S+ = await\(source\)/],
    ['await-done', /let \S+ = await\(source\)/],
    ['late-subscribe', /let late = rasync/],
    ['errors', /let \S+ = \S+ \/ zero/],
  ])('the witness of %s is stuck at %s', (repair, redex) => {
    const { status, state } = run(without(repair), witness(repair), { verify: false });
    expect(status).toBe('stuck');
    expect(show(without(repair), state)).toMatch(redex);
  });

  it('errors tells the fault from a missing rule', () => {
    expect(run(ray, witness('errors'))).toMatchObject({
      status: 'error',
      errors: ['division-by-zero'],
      violation: undefined,
    });
  });

  it('loop-scratch lets a busy wait come back to a state', () => {
    const statesOf = (semantics: typeof ray) =>
      Array.from({ length: 20 }, (_, later) => {
        const options = {
          scheduler: 'priority',
          priorities: new Map([['setter', -1]]),
          verify: false,
          maxSteps: 60 + later,
        };
        return show(semantics, run(semantics, witness('loop-scratch'), options).state);
      });
    expect(new Set(statesOf(ray)).size).toBeLessThan(20);
    expect(new Set(statesOf(without('loop-scratch'))).size).toBe(20);
  });

  it('primitives gives + its syntax', () => {
    expect(() => check(without('primitives'), witness('primitives'))).toThrow(/primitives/);
  });

  it.each([
    ['value-types', 'T-Let 1'],
    ['await-type', 'T-Yield 1'],
    ['typing-gaps', 'T-Let 1'],
  ])('the witness of %s is refused at %s', (repair, premise) => {
    expect(check(without(repair), witness(repair))).toContain(premise);
  });

  it.each(['examples/witnesses/await-type-unsound.ray', 'test/conformance/reject-await-is-option.ray'])(
    'the printed T-Await accepts %s, and preservation breaks',
    (path) => {
      expect(check(ray, readSource(path))).toBeInstanceOf(Array);
      expect(check(without('await-type'), readSource(path))).toBe('Int');
      expect(run(without('await-type'), readSource(path)).violation?.property).toBe('preservation');
    },
  );

  it('a caller is not ok without caller-ok', () => {
    const { violation } = run(without('caller-ok'), witness('caller-ok'));
    expect(violation).toMatchObject({
      property: 'non-interference',
      premises: expect.arrayContaining(['FS-ok 1']) as unknown,
    });
  });

  it.each(['examples/witnesses/heap-evolution.ray', 'test/conformance/relay.ray'])(
    'the printed heap evolution refuses a subscription in %s',
    (path) => {
      expect(run(without('heap-evolution'), readSource(path)).violation).toMatchObject({
        property: 'evolution',
        rule: 'E-RAsync',
      });
    },
  );

  // No state that is ok under the repair can be a counterexample, so the repair shows in refusing the first state.
  it('a step leads from an ok state to one that is not, unless subscriptions-ok rules that state out', () => {
    const configuration = example('witnesses/subscriptions-ok.config');
    const violationUnder = (semantics: typeof ray) =>
      runFrom(semantics, readConfiguration(semantics.ruleSet, configuration).state).violation;
    const broken = violationUnder(without('subscriptions-ok'));
    expect([broken?.rule, broken?.premises.at(-1)]).toEqual(['E-Yield', 'AF-ok 2']);
    const excluded = violationUnder(ray);
    expect([excluded?.rule, excluded?.premises.at(-1)]).toEqual([undefined, 'ROHO-ok 3']);
  });
});
