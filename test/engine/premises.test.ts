import { describe, expect, it } from 'vitest';
import { finalState, rule, successors, toy } from './toy.js';

/** The argument of `go`, the premises and the result; then inputs, each with all its results. */
const CASES: [string, string[], string, Record<string, string[]>][] = [
  ['pair(e, e)', [], 'e', { 'pair(go(1), go(1))': ['go(1)'], 'pair(1, 2)': [] }],
  [
    'wide(e1, e2, e3, e4, e5, i)',
    [],
    'wide(i, e5, e4, e3, e2, e1)',
    { 'wide(1, 2, 3, 4, 5, 6)': ['wide(6, 5, 4, 3, 2, 1)'] },
  ],
  ['pair(i, j)', ['k = i / j'], 'k', { 'pair(7, 2)': ['3'], 'pair(7, 0)': [], 'pair(true, 1)': [] }],
  ['items(is)', ['i ∈ is', 'i > 1'], 'i', { 'items(1, 2, 3)': ['2', '3'], 'items()': [] }],
  [
    'items(i :: (is :: j))',
    [],
    'items(j :: (is :: i))',
    { 'items(1, 2, 3, 4)': ['items(4, 2, 3, 1)'], 'items(1)': [] },
  ],
  ['items(is ++ js)', ['|is| = |js|'], 'items(js)', { 'items(1, 2, 3, 4)': ['items(3, 4)'], 'items(1)': [] }],
  ['items(i, j)', [], 'j', { 'items(1, 2)': ['2'], 'items(1, 2, 3)': [] }],
  ['bag({i} ∪ B)', ['i ∉ B'], 'i', { 'bag({1, 2, 1, 3})': ['2', '3'] }],
  [
    "pair(bag(B), bag(B'))",
    ["B = B' ∪ B1"],
    'bag(B1)',
    { 'pair(bag({1, 2, 1}), bag({1, 2}))': ['bag({1})'], 'pair(bag({1}), bag({2}))': [] },
  ],
  [
    "pair(bag(B), bag(B'))",
    ["B ⊆ B' ∨ B # B'"],
    '0',
    { 'pair(bag({1}), bag({1, 2}))': ['0'], 'pair(bag({3}), bag({1}))': ['0'], 'pair(bag({1, 3}), bag({1}))': [] },
  ],
  ['items(is)', ['∀ i ∈ is. i > 1 ⇒ i > 5'], '0', { 'items(1, 6)': ['0'], 'items(6, 2)': [] }],
  ['items(is)', ['(i ∈ is ∧ i > 1) ⇒ i > 5'], '0', { 'items(6, 7)': ['0'], 'items(6, 2)': [] }],
  ['items(is)', ['∀ i ≠ j ∈ is. i ≠ j'], '0', { 'items(1, 2)': ['0'], 'items(1, 2, 1)': [] }],
  ['items(js)', ['k_0 = 0', '∀ i ∈ 1..n. k_i = k_{i-1} + j_i'], 'k_n', { 'items(1, 2, 3)': ['6'], 'items()': ['0'] }],
  [
    'pair(items(is), items(js))',
    ['∀ i ∈ 1..n. k_i = i_i * j_i'],
    'items(ks)',
    { 'pair(items(2, 3), items(4, 5))': ['items(8, 15)'], 'pair(items(2), items())': [] },
  ],
  ['items(is)', [], 'items([i * j | i ∈ is ∧ j ∈ is ∧ i < j])', { 'items(1, 2, 3)': ['items(2, 3, 6)'] }],
  ['i', ['e = cases', '  0  if i < 5', '  1  if i < 9'], 'e', { '1': ['0'], '7': ['1'], '9': [] }],
  ['e', ['¬ (e = i)'], 'e', { true: ['true'], '1': [] }],
  [
    'e',
    ['i ∈ parts(e)'],
    'i',
    { 'wide(1, true, 2, go(3), k, 4)': ['1', '2', '4'], 'saved([later ↦ 1, earlier ↦ 2])': ['2', '1'] },
  ],
  ["saved(M' ⊎ {x ↦ i})", [], "pair(x, saved(M'))", { 'saved([q ↦ 1, p ↦ true])': ['pair(q, saved([p ↦ true]))'] }],
  [
    "pair(y, saved(M'))",
    [],
    "saved({x ↦ e | x ↦ e ∈ M' ∧ x ≠ y})",
    { 'pair(p, saved([p ↦ 1, q ↦ 2]))': ['saved([q ↦ 2])'] },
  ],
  ["saved(M')", ["x ∉ dom(M')"], "|M'[x ↦ 0]|", { 'saved([p ↦ 1])': ['2'] }],
];

describe.each(['compiled', 'matcher'] as const)('%s', (engine) => {
  it.each(CASES)('go(%s) if %j gives %s', (input, premises, result, examples) => {
    const semantics = toy(rule('Test', premises, `N, ⟨M, go(${input})⟩ → N, ⟨M, ${result}⟩`));
    for (const [argument, results] of Object.entries(examples)) {
      expect(successors(semantics, `go(${argument})`, engine)).toEqual(results.map((shown) => `⟨∅, ${shown}⟩`));
    }
  });

  it('gives a step for each rule that applies, in their order', () => {
    const rules = [
      ['i', '1'],
      ['e', '2'],
      ['b', '3'],
      ['7', '4'],
    ];
    const semantics = toy(
      rules.map(([input, result]) => rule(`R${result}`, [], `N, ⟨M, go(${input})⟩ → N, ⟨M, ${result}⟩`)).join(''),
    );
    expect(successors(semantics, 'go(7)', engine)).toEqual(['⟨∅, 1⟩', '⟨∅, 2⟩', '⟨∅, 4⟩']);
    expect(finalState(semantics, 'go(true)', engine)).toBe('∅, {⟨∅, 2⟩}');
  });

  it('leaves a map that a rule has kept as it was', () => {
    const semantics = toy(
      rule('Count', ['i < 6', 'i ≠ 2'], 'N, ⟨M, i⟩ → N["n" ↦ i], ⟨M["m" ↦ i], i + 1⟩') +
        rule('Keep', [], 'N, ⟨M, 2⟩ → N["n" ↦ 2, "old" ↦ saved(M)], ⟨M["m" ↦ 2, "old" ↦ saved(N)], 3⟩') +
        rule('Share', [], 'N, ⟨M, 6⟩ → M["n" ↦ 6], ⟨M["m" ↦ 6], 7⟩') +
        rule('Swap', [], 'N, ⟨M, 7⟩ → M["p" ↦ M("m")], ⟨N["q" ↦ N("m")], 8⟩'),
    );
    const old = 'old ↦ saved([n ↦ 1])';
    expect(finalState(semantics, '0', engine)).toBe(`[m ↦ 6, ${old}, p ↦ 6], {⟨[m ↦ 5, n ↦ 6, ${old}, q ↦ 5], 8⟩}`);
  });

  const counting = (base: string) =>
    toy(
      `helper count\n  Counts down.\n\n  count(i) : Int\n${base}  count(i) = 1 + count(i - 1)\n\n${rule('Test', [], 'N, ⟨M, go(i)⟩ → N, ⟨M, count(i)⟩')}`,
    );

  it('recurses deeper than the stack of the host', () => {
    expect(successors(counting('  count(0) = 0\n'), 'go(50000)', engine)).toEqual(['⟨∅, 50000⟩']);
  });

  it('stops and names a helper that recurses without end', () => {
    expect(() => successors(counting(''), 'go(1)', engine)).toThrow(
      /test\.rule:5:3: helper count was stopped at the limit of 500000 nested/,
    );
  });
});

it.each([
  [['i = j + 1'], 'N, ⟨M, go(e)⟩ → N, ⟨M, i⟩', /4:7: j is used before it is bound/],
  [['i < 1', 'e = i'], 'N, ⟨M, go(e)⟩ → N, ⟨M, i⟩', /4:3: i is used before it is bound/],
  [['¬ (e = i)'], 'N, ⟨M, go(e)⟩ → N, ⟨M, i⟩', /6:26: i is part of the output, but nothing determines it/],
  [[], "N, ⟨M, go(e)⟩ → N', ⟨M, e⟩", /5:19: N' is part of the output, but nothing determines it/],
  [['∀ i ∈ 1..n. k_i = j_i'], 'N, ⟨M, go(e)⟩ → N, ⟨M, e⟩', /4:15: nothing says how long to repeat this/],
  [['∀ i ∈ 1..n. k_i = k_{i-1} + j_i'], 'N, ⟨M, items(js)⟩ → N, ⟨M, 0⟩', /4:21: k_i-1 needs k0 to start from/],
  [[], "N, ⟨M, bag(B ∪ B')⟩ → N, ⟨M, 0⟩", /5:18: at most one side of this union can be unbound/],
  [[], "N, {T, T'} ∪ P ⇝ N, P", /5:6: Test must take one thread and name the rest/],
  [[], 'N, {T} ∪ P ⇝ N, {T}', /5:19: Test must keep the other threads, P/],
  [['|P| = 0'], 'N, {T} ∪ P ⇝ N, P', /4:4: Test may only pass on the other threads, P, untouched/],
])('refuses a rule that cannot be run: %j %s', (premises, conclusion, message) => {
  expect(() => toy(rule('Test', premises, conclusion))).toThrow(message);
});

it('says whether a step looked at shared state', () => {
  const semantics = toy(
    rule('Local', [], 'N, ⟨M, go(i)⟩ → N, ⟨M, i⟩') + rule('Peek', ['"k" ∈ dom(N)'], 'N, ⟨M, go(1)⟩ → N, ⟨M, 0⟩'),
  );
  const touched = (term: string) => (successors(semantics, term, 'compiled'), semantics.stepper().touched);
  expect([touched('go(2)'), touched('go(1)'), touched('true')]).toEqual([false, true, false]);
});
