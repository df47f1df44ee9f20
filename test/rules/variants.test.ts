import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { check, example, rules, run, SEEDS, show, written } from './support.js';

const VARIANTS = readdirSync('rules/variants');
const variant = (name: string) => rules({ with: [name] });
const exampleOf = (name: string) => example(`variants/${name}.ray`);
const runs = (name: string, source = exampleOf(name)) =>
  SEEDS.map((seed) => run(variant(name), source, { scheduler: 'random', seed }));
const favouring = (thread: string) => ({ scheduler: 'priority', priorities: new Map([[thread, 1]]) });

describe.each([
  ['await-suspends', { status: 'deadlock', events: { source: [1], echo: [1] } }],
  ['spawn', { status: 'done' }],
  ['failures', { status: 'done', events: { sensor: [1, 2], doubled: [2, 4], guard: [2, 4, 404] } }],
  ['close', { status: 'done', events: { switcher: [1, 10, 20] } }],
  ['bounded', { status: 'done', events: { consumer: [21] } }],
])('the example of %s', (name, outcome) => {
  it('is well typed, verifies and has its outcome under every seed', () => {
    expect(check(variant(name), exampleOf(name))).toBe('Int');
    for (const result of runs(name)) expect(result).toMatchObject({ ...outcome, violation: undefined });
  });

  it('verifies with all the variants together', () => {
    expect(run(rules({ with: VARIANTS }), exampleOf(name)).violation).toBeUndefined();
  });
});

describe('await-suspends', () => {
  it('ends in deadlock where ray is done', () => {
    expect(run(rules(), exampleOf('await-suspends')).status).toBe('done');
  });

  it('also fills the gap that leaving out await-done makes', () => {
    const semantics = rules({ without: ['await-done'], with: ['await-suspends'] });
    expect(run(semantics, exampleOf('await-suspends'))).toMatchObject({ status: 'deadlock', violation: undefined });
  });
});

describe('spawn', () => {
  it('lets a body race with its creator', () => {
    const results = (semantics = variant('spawn')) =>
      ['main', 'writer'].map((first) => run(semantics, exampleOf('spawn'), favouring(first)).result);
    expect(results()).toEqual([0, 1]);
    expect(results(rules())).toEqual([1, 1]);
  });

  it('cannot do without late-subscribe', () => {
    expect(() => rules({ without: ['late-subscribe'], with: ['spawn'] })).toThrow(/spawn needs late-subscribe/);
  });
});

describe('failures', () => {
  const failures = variant('failures');

  it('fires each of its reduction rules in its example', () => {
    const results = ['sensor', 'guard'].map((last) =>
      run(failures, exampleOf('failures'), { scheduler: 'priority', priorities: new Map([[last, -1]]) }),
    );
    const fired = results.flatMap((result) => [...result.fired]);
    const own = failures.ruleSet.rules.filter(({ module, name }) => module === 'failures' && name.startsWith('E-'));
    expect(fired).toEqual(expect.arrayContaining(own.map(({ name }) => name)));
  });

  it.each([
    ['fails a late subscriber', 'fail(7)', 'await(a); yield(1)', { c: [7] }],
    ['lets a late subscriber recover', 'fail(7)', 'recover(a); yield(1)', { b: [1], c: [0] }],
    [
      'gives recover None at an ordinary end',
      'await(start)',
      'if (recover(a).isEmpty) { yield(1) }',
      { b: [1], c: [0] },
    ],
    ['wakes a waiter in order to fail it', 'await(start); fail(7)', 'await(a); yield(1)', { c: [7] }],
  ])('%s', (_, first, second, events) => {
    const program = written(`
      val a = rasync[Int](start) { ${first} }
      val b = rasync[Int](a) { ${second} }
      val c = rasync[Int](b) { while (recover(b).nonEmpty) { }; yield(if (failure(b).isEmpty) { 0 } else { failure(b).get }) }
      0`);
    for (const { status, violation, events: published } of runs('failures', program)) {
      expect([status, violation, published]).toEqual(['done', undefined, events]);
    }
  });

  it.each([
    ['fail(1)', 'T-Fail 1'],
    ['rasync[Int]() { fail(true) }', 'T-Fail 2'],
    ['recover(start)', 'T-Recover 1'],
    ['failure(1)', 'T-Failure 1'],
  ])('refuses %s at %s', (program, premise) => {
    expect(check(failures, written(program))).toContain(premise);
  });

  it.each([
    ['rasync[Int]() { recover(start) }', 'unsubscribed'],
    ['rasync[Int]() { recover(null) }', 'null'],
    ['failure(null)', 'null'],
  ])('calls %s the error %s', (program, kind) => {
    expect(run(failures, written(program))).toMatchObject({ errors: [kind], violation: undefined });
  });
});

describe('close', () => {
  const closing = (body: string) => run(variant('close'), written(`rasync[Int](start) { ${body} }`));

  it('ends the subscription, so that a later await is an error', () => {
    expect(closing('close(start); await(start)')).toMatchObject({ errors: ['unsubscribed'], violation: undefined });
  });

  it('does nothing the second time', () => {
    expect(closing('close(start); close(start)')).toMatchObject({ status: 'done', violation: undefined });
  });

  it('is an error on null, and has no type outside rasync', () => {
    expect(closing('close(null)').errors).toEqual(['null']);
    expect(check(variant('close'), written('close(start)'))).toContain('T-Close 1');
  });
});

describe('bounded', () => {
  const bounded = variant('bounded');

  it('holds back a producer that would otherwise run ahead', () => {
    const longQueue = (semantics: typeof bounded) =>
      [60, 70, 80, 90, 100].some((maxSteps) => {
        const { state } = run(semantics, exampleOf('bounded'), { ...favouring('producer'), maxSteps, verify: false });
        return /\[\d+, \d+, \d+/.test(show(semantics, state));
      });
    expect([longQueue(rules()), longQueue(bounded)]).toEqual([true, false]);
    expect(run(bounded, exampleOf('bounded'), favouring('producer'))).toMatchObject({
      status: 'done',
      violation: undefined,
    });
  });

  it('reports a producer that never gets room', () => {
    const program = written(`
      val a = rasync[Int](start) { await(start); yield(1); yield(2); yield(3) }
      val b = rasync[Int](a) { while (await(a).nonEmpty) { } }
      val c = rasync[Int](a, b) { await(b) }`);
    expect(run(bounded, program)).toMatchObject({
      errors: ['queue-full'],
      events: { a: [1, 2] },
      violation: undefined,
    });
  });
});
