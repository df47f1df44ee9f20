import { describe, expect, it } from 'vitest';
import { Verifier } from '../../engine/check/verifier.js';
import type { Semantics } from '../../engine/semantics.js';
import { failedPremises, ground, rules, stateOf } from './support.js';

const paper = rules({ rules: 'paper' });
const ray = rules();

const observable = (at: string, status: string, type = 'Int') => `${at} ↦ ⟨Observable[${type}], ${status}⟩`;
const running = (at: string, waiters = '', queues = '') => observable(at, `running({${waiters}}, {${queues}})`);
const done = (at: string, queues = '') => observable(at, `done({${queues}})`);
const body = (of: string, sources = '') => `⟨[z ↦ 1], z⟩^a(${of}, [${sources}])`;
const waiter = (of: string, source = 'o1', sources = source) =>
  `⟨[y ↦ ${source}], let x = await(y) in x⟩^a(${of}, [${sources}])`;

function failures(semantics: Semantics, heap: string[], stacks: string[]) {
  const state = stateOf(semantics, `{${heap.join(', ')}}, {${stacks.map((stack) => `${stack} ∘ ε`).join(', ')}}`);
  const attempt = Verifier.of(semantics).state(state)?.attempt;
  return failedPremises(attempt && [attempt]);
}

type Refusal = [premise: string, what: string, heap: string[], stacks: string[]];

describe('the ok rules', () => {
  const printed: Refusal[] = [
    ['FS-ok 1', 'a top frame that is not ok', [done('o1')], [body('o1')]],
    ['FS-ok 2', 'a lower frame that is not ok', [running('o1'), done('o2')], [`${body('o1')} ∘ ${body('o2')}`]],
    ['FS-ok 3', 'an observable twice on a stack', [running('o1')], [`${body('o1')} ∘ ${body('o1')}`]],
    ['AF-ok 1', 'the body of a finished observable', [done('o1')], [body('o1')]],
    ['AF-ok 2', 'a body that also waits', [running('o1', waiter('o2')), running('o2')], [body('o2', 'o1')]],
    ['H-ok 1', 'an object that is not ok', [running('o1', waiter('o2')), done('o2')], []],
    [
      'H-ok 2',
      'a waiter in two places',
      [running('o1', waiter('o2', 'o1', 'o1, o3')), running('o2'), running('o3', waiter('o2', 'o3', 'o1, o3'))],
      [],
    ],
    [
      'ROHO-ok 1',
      'a waiter twice in one place',
      [running('o1', `${waiter('o2')}, ${waiter('o2')}`), running('o2')],
      [],
    ],
    ['ROHO-ok 2', 'a finished waiter', [running('o1', waiter('o2')), done('o2')], []],
    ['Proc-ok 1', 'a thread that is not ok', [running('o1'), done('o2')], [body('o1'), body('o2')]],
    ['Proc-ok 2', 'an observable on two threads', [running('o1')], [body('o1'), body('o1')]],
  ];

  it.each(printed)('%s refuses %s', (premise, _, heap, stacks) => {
    for (const semantics of [paper, ray]) expect(failures(semantics, heap, stacks)).toContain(premise);
  });

  it('AF-ok refuses a subscription that is not among the sources', () => {
    const state: [string[], string[]] = [[done('o1', '⟨o2, []⟩'), running('o2')], [body('o2')]];
    expect(failures(paper, ...state)).toContain('AF-ok 2');
    expect(failures(ray, ...state)).toContain('AF-ok 4');
  });

  it('CSF-ok can refuse only where SF-ok, which has no premise, is left out', () => {
    const caller = ['⟨[], x⟩^s_x'];
    expect(failures(paper, [], caller)).toEqual([]);
    expect(failures(rules({ rules: 'paper', without: ['SF-ok'] }), [], caller)).toContain('CSF-ok 1');
  });

  it('CAF-ok refuses a caller whose observable is finished', () => {
    expect(failures(ray, [done('o1')], [`⟨[z ↦ 1], z⟩^s ∘ ${body('o1')}_x`])).toContain('CAF-ok 1');
  });

  it.each<Refusal>([
    ['AF-ok 4', 'a source that has lost its subscriber', [done('o1'), running('o2')], [body('o2', 'o1')]],
    ['ROHO-ok 3', 'a waiter without its source', [running('o1', waiter('o2', 'o1', '')), running('o2')], [body('o1')]],
    ['no-lost-bodies 2', 'a running observable without a body', [running('o1')], []],
    ['live-subscribers 1', 'a finished subscriber', [done('o1', '⟨o2, []⟩'), done('o2')], []],
    [
      'live-subscribers 1',
      'a waiter with a queue',
      [running('o1', waiter('o2'), '⟨o2, []⟩'), running('o2')],
      [body('o1')],
    ],
  ])('%s refuses %s, which paper accepts', (premise, _, heap, stacks) => {
    expect(failures(paper, heap, stacks)).toEqual([]);
    expect(failures(ray, heap, stacks)).toContain(premise);
  });
});

describe('the typing of states', () => {
  const main = (locals: string, expression: string) => [`⟨[${locals}], ${expression}⟩^a(o1, [])`];
  const misled = waiter('o2').replace('in x', 'in let n = x.get in !(n)');

  it.each<Refusal>([
    ['T-Object 1', 'a field too many', ['o1 ↦ ⟨Cell, [value ↦ 1, other ↦ 2]⟩'], []],
    ['T-Object 2', 'a missing field', ['o1 ↦ ⟨Cell, []⟩'], []],
    ['T-Object 2', 'a field of the wrong type', ['o1 ↦ ⟨Cell, [value ↦ null]⟩'], []],
    ['T-Done 1', 'a wrong event left over', [done('o1', '⟨o2, [1, true]⟩'), running('o2')], [body('o2', 'o1')]],
    [
      'T-Running 2',
      'a wrong event',
      [running('o1', '', '⟨o2, [true]⟩'), running('o2')],
      [body('o1'), body('o2', 'o1')],
    ],
    [
      'T-Waiter 1',
      'a waiter for another type',
      [running('o1', waiter('o2', 'o3', 'o1')), running('o2'), observable('o3', 'done({})', 'Boolean')],
      [body('o1')],
    ],
    ['T-Waiter 2', 'an ill-typed waiter', [running('o1', misled), running('o2')], [body('o1')]],
    ['T-Locals 2', 'a dangling address', [running('o1')], main('y ↦ o9', 'y')],
    ['V-Cons 2', 'a mixed list', [running('o1')], main('y ↦ List(None, Some(1), Some(true))', 'y')],
    ['T-Yield 1', 'a wrong yield', [running('o1')], main('y ↦ true', 'yield(y)')],
    ['T-Caller 2', 'a result that its caller cannot use', [running('o1')], ['⟨[z ↦ 1], z⟩^s ∘ ⟨[], !(x)⟩^a(o1, [])_x']],
    ['T-Stack 2', 'a method without a caller', [running('o1')], [`⟨[z ↦ 1], z⟩^s ∘ ${body('o1')}`]],
  ])('%s refuses %s', (premise, _, heap, stacks) => {
    expect(failures(ray, heap, stacks)).toContain(premise);
  });

  it('finds an environment for null and None from their use', () => {
    expect(
      failures(ray, [running('o1')], main('y ↦ None, z ↦ null', 'let c = y.get in let n = c.value in z.pick(n)')),
    ).toEqual([]);
  });
});

describe('heap evolution, for a step by o2', () => {
  function evolves(semantics: Semantics, before: string, after: string) {
    const args = [
      ground(semantics, 'Heap', `{${before}}`),
      ground(semantics, 'Addresses', '{o2}'),
      ground(semantics, 'Heap', `{${after}}`),
    ];
    return semantics.matcher(undefined).first(semantics.plans.ofJudgment('HeapEvolution'), args) !== undefined;
  }
  const cell = (name: string, value = 1) => `o1 ↦ ⟨${name}, [value ↦ ${value}]⟩`;

  it.each([
    ['done going back to running', done('o2'), running('o2')],
    ["a done observable's queue growing", done('o2', '⟨o3, [1]⟩'), done('o2', '⟨o3, [2, 1]⟩')],
    ['a done observable gaining a queue with an event', done('o2'), done('o2', '⟨o3, [1]⟩')],
    ['a changed class', cell('Cell'), cell('Other')],
    ['a changed event type', running('o2'), observable('o2', 'running({}, {})', 'Boolean')],
    ['an event type that changes on finishing', running('o2'), observable('o2', 'done({})', 'Boolean')],
    ['a changed event type when done', done('o2'), observable('o2', 'done({})', 'Boolean')],
    ['an instance becoming an observable', cell('Cell'), running('o1')],
    ['a vanished address', cell('Cell'), ''],
    ['a new waiter outside B', running('o1', '', '⟨o3, []⟩'), running('o1', waiter('o3'))],
    ['a new observable with a waiter', '', running('o1', waiter('o3'))],
    ['an event from outside the body', running('o1', '', '⟨o2, []⟩'), running('o1', '', '⟨o2, [1]⟩')],
    ['finishing from outside the body', running('o1'), done('o1')],
    ['an event added on finishing', running('o2', '', '⟨o3, []⟩'), done('o2', '⟨o3, [1]⟩')],
    ['taking the newest event first', running('o1', '', '⟨o2, [2, 1]⟩'), running('o1', '', '⟨o2, [1]⟩')],
  ])('forbids %s', (_, before, after) => {
    expect(evolves(ray, before, after)).toBe(false);
  });

  it.each([
    ['subscribing', running('o1', waiter('o3')), running('o1', waiter('o3'), '⟨o2, []⟩')],
    ['suspending', running('o1', '', '⟨o2, []⟩'), running('o1', waiter('o2'))],
    [
      'taking an event beside a waiter',
      running('o1', waiter('o3'), '⟨o2, [1]⟩'),
      running('o1', waiter('o3'), '⟨o2, []⟩'),
    ],
    ['unsubscribing', done('o1', '⟨o2, [1]⟩'), done('o1')],
    ['leaving alone a done observable without subscribers', done('o1'), done('o1')],
  ])('allows %s, which the printed definition refuses', (_, before, after) => {
    expect([evolves(ray, before, after), evolves(paper, before, after)]).toEqual([true, false]);
  });

  it.each([
    ['writing a field', cell('Cell'), cell('Cell', 2)],
    ['publishing', running('o2', '', '⟨o3, []⟩'), running('o2', '', '⟨o3, [1]⟩')],
    ['finishing', running('o2', '', '⟨o3, [1]⟩'), done('o2', '⟨o3, [1]⟩')],
    ['a waiter from B', running('o1', waiter('o3')), running('o1', `${waiter('o3')}, ${waiter('o2')}`)],
    ['draining a done observable', done('o1', '⟨o2, [2, 1]⟩'), done('o1', '⟨o2, [2]⟩')],
  ])('allows %s, as the printed definition does', (_, before, after) => {
    expect([evolves(ray, before, after), evolves(paper, before, after)]).toEqual([true, true]);
  });

  it("as printed, lets a done observable's queue grow", () => {
    expect(evolves(paper, done('o1', '⟨o2, [1]⟩'), done('o1', '⟨o2, [2, 1]⟩'))).toBe(true);
  });
});
