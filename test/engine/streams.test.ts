import { expect, it } from 'vitest';
import { printValue } from '../../engine/print/index.js';
import { Machine } from '../../engine/run/machine.js';
import { createScheduler } from '../../schedulers/index.js';
import { finalState, rule, startOf, toy } from './toy.js';

const HELPERS = `
helper doubled
  Twice each number but 2.

  doubled(is) : Int*
  doubled(is) = [i + i | i ∈ is ∧ i ≠ 2]

helper afterOne
  Only for a list that starts with 1.

  afterOne(is) : Int*
  afterOne(1 :: is) = [i + 1 | i ∈ is]

helper sizes
  Takes the shared map.

  sizes(N, is) : Int*
  sizes(N, is) = [|N| | i ∈ is]

helper depth
  Counts by recursion.

  depth(i) : Int
  depth(0) = 0
  depth(i) = 1 + depth(i - 1)

helper none
  Has no clause.

  none(is) : Int*

helper either
  By two clauses.

  either(is) : Int*
  either(1 :: is) = [i | i ∈ is]
  either(is) = [0 | i ∈ is]

${['a', 'b'].map((key) => rule(`Idle${key}`, [], `N, ⟨M, pair("${key}", e)⟩ → N, ⟨M, e⟩`)).join('')}`;

const starting = (premises: string[]) => rule('Start', premises, 'N, {⟨M, items(is)⟩} ∪ P ⇝ N, {⟨M, true⟩} ∪ P ∪ Q');

/** Each thread after the first step, as its name and term. All three ways to take that step must agree. */
function threadsAfter(semantics, program = 'items([1, 2, 3])') {
  const [inPlace, ...others] = [
    ['compiled', (machine) => machine.run(1)],
    ['compiled', (machine) => machine.step()],
    ['matcher', (machine) => machine.step()],
  ].map(([engine, step]) => {
    const machine = new Machine(semantics, startOf(semantics, program), createScheduler('round-robin'), { engine });
    step(machine);
    return machine.threads.map(({ name, term }) => [name, printValue(semantics.ruleSet, term)]);
  });
  expect(others).toEqual([inPlace, inPlace]);
  return inPlace;
}

it.each([
  ['the threads themselves', ['Q = {⟨∅, i⟩ | i ∈ is}'], [1, 2, 3], false],
  ['a chain', ['js = [i + 1 | i ∈ is]', 'ks = [j + j | j ∈ js ∧ j ≠ 3]', 'Q = {⟨∅, k⟩ | k ∈ ks}'], [4, 8], false],
  ['a helper', ['js = doubled(is)', 'Q = {⟨∅, j⟩ | j ∈ js}'], [2, 6], false],
  ['a helper of a helper', ['js = doubled(doubled(is))', 'Q = {⟨∅, j⟩ | j ∈ js}'], [12], true],
  ['a helper with a pattern', ['js = afterOne(is)', 'Q = {⟨∅, j⟩ | j ∈ js}'], [3, 4], false],
  ['a helper of two clauses', ['js = either(is)', 'Q = {⟨∅, j⟩ | j ∈ js}'], [2, 3], true],
  ['a pattern of items', ['es = [go(i) | i ∈ is]', 'Q = {⟨∅, e⟩ | go(e) ∈ es}'], [1, 2, 3], false],
  ['a pattern that no item has', ['es = [go(i) | i ∈ is]', "Q = {⟨∅, e⟩ | pair(e, e') ∈ es}"], [], false],
  ['an outer generator', ['js = doubled(is)', 'Q = {⟨∅, j + k⟩ | j ∈ js ∧ k ∈ [10, 20]}'], [12, 22, 16, 26], true],
  ['an inner generator', ['js = doubled(is)', 'Q = {⟨∅, j + k⟩ | k ∈ [10, 20] ∧ j ∈ js}'], [12, 16, 22, 26], true],
  ['a list before a choice', ['js = doubled(is)', 'k ∈ [10]', 'Q = {⟨∅, j + k⟩ | j ∈ js}'], [12, 16], true],
  ['a list after a choice', ['k ∈ [10]', 'js = doubled(is)', 'Q = {⟨∅, j + k⟩ | j ∈ js}'], [12, 16], false],
  ['a helper of shared state', ['js = sizes(N, is)', 'Q = {⟨∅, j⟩ | j ∈ js}'], [0, 0, 0], true],
  ['a helper that overflows the stack', ['Q = {⟨∅, depth(i * i * 3000)⟩ | i ∈ is}'], [3000, 12000, 27000], false],
  ['a list that is also counted', ['js = doubled(is)', 'Q = {⟨∅, j + |js|⟩ | j ∈ js}'], [4, 8], true],
  ['threads that are also counted', ['Q = {⟨∅, i⟩ | i ∈ is}', '|Q| = 3'], [1, 2, 3], true],
])('starts threads from %s, and builds a list only if it must', (_, premises, numbers, builds) => {
  const semantics = toy(HELPERS + starting(premises));
  const started = threadsAfter(semantics).slice(1);
  expect(started.map(([, term]) => term)).toEqual(numbers.map((number) => `⟨∅, ${number}⟩`));
  expect(semantics.stepSource.includes('new Cell')).toBe(builds);
});

it.each(['afterOne(0 :: is)', 'none(is)'])('does not fire if no clause of %s matches', (call) => {
  const semantics = toy(HELPERS + starting([`js = ${call}`, 'Q = {⟨∅, j⟩ | j ∈ js}']));
  expect(threadsAfter(semantics)).toEqual([['thread 0', '⟨∅, items(1, 2, 3)⟩']]);
});

it.each([
  ['clauses', 'i > 2'],
  ['a judgment', 'large i'],
])('names the threads that it starts by %s', (_, condition) => {
  const semantics = toy(`${HELPERS}
judgment Large
  A number is large.

  large i

${rule('Large', ['i > 2'], 'large i')}
helper called
  Has no name for 1.

  called(T) : Key
  called(⟨M, go(e)⟩) = called(⟨M, e⟩)
  called(⟨M, i⟩) = "large"  if ${condition}
  called(⟨M, 2⟩) = "two"

use called as thread-name

${starting(['Q = {⟨∅, go(i)⟩ | i ∈ is}'])}`);
  expect(threadsAfter(semantics).map(([name]) => name)).toEqual(['thread 0', 'thread 1', 'two', 'large']);
});

it('names a thread by a helper with many cases', () => {
  const semantics = toy(`${HELPERS}
helper called
  By the constructor.

  called(T) : Key
  called(⟨M, go(e)⟩) = "go"
  called(⟨M, pair(e1, e2)⟩) = "pair"
  called(⟨M, i⟩) = "int"
  called(⟨M, b⟩) = "bool"

use called as thread-name

${rule('Start', ['Q = {⟨∅, e⟩ | e ∈ [e1, e2]}'], 'N, {⟨M, go(pair(e1, e2))⟩} ∪ P ⇝ N, {⟨M, 0⟩} ∪ P ∪ Q')}`);
  expect(threadsAfter(semantics, 'go(pair(1, true))').map(([name]) => name)).toEqual(['go', 'int', 'bool']);
});

it('keeps an update of a map that the threads were computed from', () => {
  const semantics = toy(`
helper count
  Its loop freezes the map.

  count(M, xs) : Int
  count(M, xs) = |M[xs ↦ 0]|

${rule('Fill', [], `N, ⟨M, go(saved(M'))⟩ → N, ⟨M, saved(M'["a" ↦ 1])⟩`)}
${rule('Fork', [`Q = {⟨∅, count(M', ["c"])⟩ | i ∈ [1]}`], `N, {⟨M, saved(M')⟩} ∪ P ⇝ N, {⟨M, pair(0, saved(M'["b" ↦ 2]))⟩} ∪ P ∪ Q`)}`);
  const [inPlace, matched] = (['compiled', 'matcher'] as const).map((engine) =>
    finalState(semantics, 'go(saved(∅))', engine),
  );
  expect(inPlace).toContain('b ↦ 2');
  expect(inPlace).toBe(matched);
});

it('wakes a thread whose comprehension waits for shared state', () => {
  const semantics = toy(
    rule('Fork', [], 'N, {⟨M, 0⟩} ∪ P ⇝ N, {⟨M, "a"⟩, ⟨M, go(1)⟩} ∪ P') +
      rule('Dawdle', [], 'N, ⟨M, go(e)⟩ → N, ⟨M, e⟩') +
      rule('Write', [], 'N, ⟨M, 1⟩ → N["a" ↦ 7], ⟨M, 2⟩') +
      rule('Read', ['es = [e | y ↦ e ∈ N]', 'is = [i | i ∈ es]', "is = j :: is'"], 'N, ⟨M, x⟩ → N, ⟨M, j⟩'),
  );
  const machine = new Machine(semantics, startOf(semantics, '0'), createScheduler('round-robin'));
  machine.run(100);
  expect(machine.threads.map(({ term }) => printValue(semantics.ruleSet, term))).toEqual(['⟨∅, 7⟩', '⟨∅, 2⟩']);
});
