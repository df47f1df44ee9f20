import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as raylab from '../../index.js';
import {
  RaylabError,
  type RunOptions,
  type TraceStep,
  check,
  diffRules,
  listRules,
  loadRules,
  readSource,
  run,
} from '../../index.js';
import { semanticsOf } from '../../library/rules.js';

const ray = loadRules();
const race = readSource('examples/race.ray');
const relay = readSource('examples/relay.ray');
const awaitDone = readSource('examples/witnesses/await-done.ray');
const AWAIT4 = { file: 'mine.rule', text: readFileSync('rules/repairs/await-done/E-Await4.rule', 'utf8') };

function refusal(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof RaylabError) return error.diagnostic;
    throw error;
  }
  throw new Error('it was not refused');
}

function traceOf(program: raylab.ProgramInput, rules = ray, options: RunOptions = {}) {
  const steps: TraceStep[] = [];
  run(rules, program, { ...options, trace: (step) => steps.push(step) });
  return steps;
}

describe('the public surface', () => {
  it('is documented in docs/library.md, name by name', () => {
    const page = readFileSync('docs/library.md', 'utf8');
    expect(Object.keys(raylab).filter((name) => !page.includes(`\`${name}`))).toEqual([]);
  });

  it('takes no rules but those of loadRules', () => {
    expect(Object.keys(ray)).toEqual(['name', 'notices']);
    expect(() => run({ ...ray }, '1')).toThrow(/loadRules/);
  });
});

describe('run', () => {
  it('gives the outcome as plain JSON', () => {
    const result = run(ray, relay);
    expect(result).toMatchObject({ status: 'done', result: true, events: { numbers: [1, 2, 3], doubled: [2, 4, 6] } });
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  });

  it('explains a stuck thread, and runs on with the rule as text or as data', () => {
    const stuck = run(loadRules({ without: ['await-done'] }), awaitDone);
    expect(stuck.stuck).toMatchObject([{ thread: 'reader', at: { line: 3 } }]);
    expect(stuck.stuck?.[0].nearest[0].rule).toBe('E-Await3');
    expect(JSON.parse(JSON.stringify(stuck))).toStrictEqual(stuck);

    const { kind, name, description, premises, conclusion, observations } = semanticsOf(ray).ruleSet.rules.find(
      (rule) => rule.name === 'E-Await4',
    ) as never;
    const item = { kind, name, description, premises, conclusion, observations };
    const data: raylab.Patch = JSON.parse(JSON.stringify({ version: 1, items: [{ action: 'add', item }] }));
    for (const patch of [AWAIT4, data]) {
      expect(run(loadRules({ without: ['await-done'], with: [patch] }), awaitDone).status).toBe('done');
    }
  });

  it('draws a seed that repeats the run', () => {
    const first = run(ray, race, { scheduler: 'random', record: true });
    expect(run(ray, race, { scheduler: 'random', seed: first.seed, record: true })).toEqual(first);
  });

  it('replays what it recorded, and says what has changed since', () => {
    for (const seed of [1, 2, 3]) {
      const { schedule, events, steps } = run(ray, race, { scheduler: 'pct', seed, record: true });
      expect(run(ray, race, { replay: schedule })).toMatchObject({ events, steps, scheduler: 'replay' });
      expect(run(ray, race.text.replace('+ 10', '+ 11'), { replay: schedule }).notices).toEqual([
        'the program has changed since the schedule was recorded',
      ]);
      expect(refusal(() => run(ray, relay, { replay: schedule })).code).toBe('replay');
    }
  });

  it('follows priorities', () => {
    const audit = (priorities: Record<string, number>) =>
      run(ray, race, { scheduler: 'priority', priorities }).events.audit;
    expect(audit({ small: 1 })).toEqual([30]);
    expect(audit({})).not.toEqual([30]);
  });

  it('stops at the step limit, or when it is asked to', () => {
    const endless = 'while (true) { 0 }';
    expect(run(ray, endless, { maxSteps: 300_000 })).toMatchObject({ status: 'limit', steps: 300_000 });
    expect(run(ray, endless, { shouldStop: () => true }).steps).toBeLessThan(300_000);
    expect(run(ray, relay, { maxSteps: run(ray, relay).steps }).status).toBe('done');
    expect(refusal(() => run(ray, '1', { maxSteps: -1 })).code).toBe('option');
  });

  it('checks first, unless told not to', () => {
    expect(refusal(() => run(ray, '1 + true'))).toMatchObject({ code: 'type', at: { line: 1 } });
    expect(run(ray, '1 + true', { unchecked: true }).status).toBe('stuck');
  });

  it('reports a violation with its step, rule, premise and states', () => {
    const { status, steps, violation } = run(loadRules({ without: ['heap-evolution'] }), relay, { verify: true });
    expect(status).toBe('violation');
    expect(violation).toMatchObject({ step: steps, property: 'evolution', rule: expect.stringMatching(/^E-/) });
    expect(violation?.premise).toBeTruthy();
    expect(violation?.before).not.toBe(violation?.after);
  });

  it('says whether a rule applies at a step', () => {
    const { step } = traceOf(awaitDone).find(({ rule }) => rule === 'E-Await4') as TraceStep;
    const verdicts = (at: number) =>
      run(ray, awaitDone, { why: { rule: 'E-Await4', step: at } }).why?.threads.map(({ verdict }) => verdict);
    expect(verdicts(step)).toContain('fires');
    expect(verdicts(1)).toEqual(['fails']);
    expect(refusal(() => run(ray, '1', { why: { rule: 'E-Awiat4' } })).notes).toEqual(['did you mean E-Await4?']);
  });

  it('starts from a configuration that has the initial properties', () => {
    const from = (code: string) => ({
      file: 'start.config',
      text: `raylab configuration 1\n{ o1 ↦ ⟨Observable[Int], running(∅, ∅)⟩ }, { ⟨[y ↦ 1], ${code}⟩^a(o1, []) ∘ ε }`,
    });
    expect(run(ray, from('let x = yield(y) in x')).events).toEqual({ o1: [1] });
    expect(refusal(() => run(ray, from('let x = (let y = 2 in y) in y'))).notes?.[0]).toContain('no-capture');
  });

  it('reads a program in the declared notation where there is no front end', () => {
    const lambda = loadRules({ rules: 'lambda' });
    expect(run(lambda, '(λx: Int. x + 1) 2').result).toBe(3);
    expect(check(lambda, 'λx: Int. x').type).toBe('Int → Int');
    expect(traceOf('1 + (2 + (3 + (4 + (5 + (6 + 7)))))', lambda)[0].changes[0].before).toContain('6 + 7');
  });
});

describe('a trace', () => {
  it('has every step, and shows of a map only what changed', () => {
    const steps = traceOf('val untouched = 1; val second = 2; val third = second; third');
    expect(steps.map(({ step }) => step)).toEqual(steps.map((_, i) => i + 1));
    expect(steps[2]).toMatchObject({ thread: 'main', rule: 'E-Var', rules: ['E-Schedule', 'E-Frame', 'E-Var'] });
    expect(steps[2].changes).toEqual([
      { of: 'thread', before: '⟨[…], let third = second in third⟩^s ∘ …', after: '⟨[third ↦ 2, …], third⟩^s ∘ …' },
    ]);
  });

  it('shows the changed field of the changed object, and what is published', () => {
    const steps = traceOf('class P { var a: Int; var b: Int }\nval p = new P(1, 2); val q = new P(3, 4); p.b = 5');
    expect(steps.find(({ rule }) => rule === 'E-Assign')?.changes[1]).toEqual({
      of: 'H',
      before: '[o1 ↦ ⟨P, [b ↦ 2, …]⟩, …]',
      after: '[o1 ↦ ⟨P, [b ↦ 5, …]⟩, …]',
    });
    expect(traceOf(relay).flatMap(({ published }) => published)).toContainEqual({ channel: 'doubled', value: '6' });
  });
});

describe('a trace of a large map', () => {
  it('finds the one new entry at every size', () => {
    const steps = traceOf(Array.from({ length: 600 }, (_, i) => `val v${i} = ${i}\n`).join('') + 'v0').slice(0, 600);
    expect(steps.map(({ changes }) => /\[(.*), …\]/.exec(changes[0].after ?? '')?.[1])).toEqual(
      steps.map((_, i) => `v${i} ↦ ${i}`),
    );
  });
});

describe('check', () => {
  it('gives the derivation of a long program without recursing', () => {
    const { type, derivation = [] } = check(ray, `${'val n = 1\n'.repeat(6000)}true`, { derivation: true });
    expect(type).toBe('Boolean');
    expect(derivation.at(-1)).toMatchObject({ rule: 'T-Boolean' });
    expect(derivation.at(-1)?.depth).toBeGreaterThan(6000);
  });
});

describe('inspection', () => {
  it('shows a rule as text that loads again', () => {
    const [{ text, module }] = listRules(ray, ['E-Await4']);
    expect(module).toBe('await-done');
    expect(diffRules(ray, loadRules({ without: ['await-done'], with: [{ file: 'shown.rule', text }] }))).toEqual([]);
  });

  it('compares premise by premise', () => {
    const changed = { file: 'changed.rule', text: `replace ${AWAIT4.text.replace('⟨o, []⟩', '⟨o, q⟩')}` };
    const [{ name, lines }, ...others] = diffRules(ray, loadRules({ with: [changed] }));
    expect([name, others]).toEqual(['E-Await4', []]);
    expect(lines.filter(({ before, after }) => before !== after)).toEqual([
      { part: 'premise', before: '⟨o, []⟩ ∈ Ss', after: '⟨o, q⟩ ∈ Ss' },
    ]);
  });
});
