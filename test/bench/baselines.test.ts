import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { coreOf } from '../../bench/baselines/core.js';
import { DirectInterpreter } from '../../bench/baselines/direct.js';
import { runMaude } from '../../bench/baselines/maude.js';
import { outcomeDigest } from '../../bench/baselines/outcome.js';
import { isInstalled } from '../../bench/baselines/peer.js';
import { SIZES, prepared, ray, workloadSource } from '../../bench/programs.js';
import { checkAgreement } from '../../bench/sections/steps.js';
import { Machine } from '../../engine/run/machine.js';
import { readSource } from '../../loader/text.js';
import { createScheduler } from '../../schedulers/index.js';

const expected = JSON.parse(readFileSync('test/conformance/expected.json', 'utf8'));
const conformance = Object.keys(expected).filter((name) => expected[name] !== 'rejected');
const conformanceSource = (name) => readSource(`test/conformance/${name.replace(/(\.ray)?$/, '.ray')}`);
const workloads = Object.keys(SIZES).map((name) => [name, workloadSource(name, { n: 25 })]);
const core = (source) => coreOf(ray().signature, prepared(source));

function byRules(source) {
  const machine = new Machine(ray(), ray().start(prepared(source)), createScheduler('round-robin'));
  machine.run(1e6);
  return machine;
}

it.each([...workloads, ...conformance.map((name) => [name, conformanceSource(name)])])(
  'the direct interpreter takes the steps of the rules on %s',
  (_, source) => {
    const direct = new DirectInterpreter(core(source));
    direct.run();
    const { outcome, steps } = byRules(source);
    expect({ outcome: direct.outcome(), steps: direct.steps }).toEqual({ outcome, steps });
  },
);

describe.skipIf(!isInstalled('maude'))('Maude', () => {
  it.each(workloads)('agrees with the rules on %s', (_, source) => {
    expect(runMaude(core(source), 'rewrite').outcomes).toEqual([byRules(source).outcome]);
  });

  it.each(conformance.filter((name) => /race-null|options|arithmetic|repeated/.test(name)))(
    'finds every outcome of %s',
    (name) => {
      const { outcomes } = runMaude(core(conformanceSource(name)), 'search');
      expect(new Set(outcomes.map(outcomeDigest))).toEqual(new Set(expected[name].map(outcomeDigest)));
    },
  );
});

it('times are not compared where the runs differ', () => {
  const timing = (result, steps, status = 'done') => ({
    ms: 1,
    steps,
    outcome: outcomeDigest({ status, result, events: {} }),
  });
  expect(() => checkAgreement('loop', timing(1, 9), timing(1, undefined))).not.toThrow();
  expect(() => checkAgreement('loop', timing(1, 9), timing(2, 9))).toThrow(/the outcome is/);
  expect(() => checkAgreement('loop', timing(1, 9), timing(1, 8))).toThrow(/8 steps/);
  expect(() => checkAgreement('loop', timing(1, 9, 'limit'), timing(1, 9, 'limit'))).toThrow(/limit/);
});
