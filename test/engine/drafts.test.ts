import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { copiedPlaces } from '../../engine/compile/copies.js';
import { Machine } from '../../engine/run/machine.js';
import { equal } from '../../engine/terms/unify.js';
import { createScheduler } from '../../schedulers/index.js';
import { rules } from '../rules/support.js';
import { finalState, rule, startOf, toy } from './toy.js';

/** Premises, then the new shared map, own map and stack, where N, M and es are the old ones and j is a new number. */
type Operation = [string[], string, string, string];

const TOP = "es = saved(M') :: es'";
/** A loop that sets `key` to `value` in the shared map, for each of `keys`. */
const rewriting = (keys: string, key: string, value: string) => [
  `xs = ${keys}`,
  'ys = [y | x ∈ xs ∧ y = "c"]',
  'N_0 = N',
  `∀ i ∈ 1..n. (x_i = x_i ∧ y_i = y_i ∧ N_i = N_{i-1}[${key} ↦ ${value}])`,
];
const CDC = '["c", "d", "c"]';

const MOVING: Record<string, Operation> = {
  WriteOwn: [[], 'N', 'M["a" ↦ j]', 'es'],
  WriteShared: [[], 'N["a" ↦ j, "b" ↦ j]', 'M', 'es'],
  WriteTop: [[TOP], 'N', 'M', `saved(M'["b" ↦ j, "a" ↦ j]) :: es'`],
  WriteNested: [[`M("c") = saved(M')`], 'N', `M["c" ↦ saved(M'["a" ↦ j])]`, 'es'],
  WriteAll: [[], 'N', 'M', `[saved(M'["d" ↦ j]) | saved(M') ∈ es]`],
  WriteEach: [["∀ i ∈ 1..n. e'_i = mark(e_i, j)"], 'N', 'M', "es'"],
  WriteAndCount: [[TOP, 'M2 = ["e" ↦ 0]', "M1 = M' ∪ M2"], 'N', `M["d" ↦ pair(saved(M'["a" ↦ j]), |M1|)]`, "es'"],
  DropKey: [[`es = saved(M' ⊎ {"a" ↦ e}) :: es'`], 'N', 'M', "saved(M') :: es'"],
  DropNestedKey: [[`M("c") = saved(M' ⊎ {"b" ↦ e})`], 'N', `M["c" ↦ saved(M')]`, 'es'],
  Override: [['M2 = ["b" ↦ j]'], 'N', 'M ∪ M2', 'es'],
  Push: [[], 'N', '["a" ↦ j, "b" ↦ j]', 'saved(M) :: es'],
  SwapTop: [[TOP], 'N', "M'", "saved(M) :: es'"],
  SwapShared: [[], 'M', 'N', 'es'],
  Rotate: [["es = e :: es'"], 'N', 'M', "es' :: e"],
  Nest: [["es = e :: es'"], 'N', 'M["c" ↦ e]', "es'"],
  Unnest: [[`M = M' ⊎ {"c" ↦ e}`], 'N', "M'", 'e :: es'],
  Either: [["es = e :: es'"], 'N', 'M', "either(e, j) :: es'"],
  Share: [[], 'N["c" ↦ saved(M), "d" ↦ saved(["a" ↦ j, "b" ↦ j])]', '["a" ↦ j, "b" ↦ j]', 'es'],
  WriteSharedNested: [[`N("c") = saved(M')`], `N["c" ↦ saved(M'["a" ↦ j, "b" ↦ j])]`, 'M', 'es'],
  FillEach: [['xs = ["a", "e", "a"]', 'js = [0, j, j]'], 'N[xs ↦ js]', 'M', 'es'],
  RewriteEach: [rewriting(CDC, 'x_i', 'either(N(x_i), j)'), 'N_n', 'M', 'es'],
  RewriteAndCount: [[...rewriting(CDC, 'x_i', 'mark(N(x_i), j)'), '|N_n| % 2 = j % 2'], 'N_n', 'M', 'es'],
};

const COPYING: Record<string, Operation> = {
  CopyOwn: [[], 'N', 'M', 'saved(M) :: es'],
  CopyChanged: [[], 'N', 'M["b" ↦ j]', 'saved(M["a" ↦ j]) :: es'],
  CopyShared: [[], 'N', 'N', 'es'],
  CopyTop: [["es = e :: es'"], 'N', 'M', 'e :: es'],
  CopyLast: [["es = es' :: e", "es = e' :: es''"], 'N', 'M["c" ↦ e]', "e' :: es''"],
  ReadEntry: [[], 'N', 'M', 'M("c") :: es'],
  OtherKey: [['M("c") = e'], 'N', 'M["d" ↦ e]', 'es'],
  Captured: [['|es| < 9'], 'N', '∅', '[saved(M) | e ∈ es]'],
  Crossed: [['|es| < 4'], 'N', 'M', "[e | e ∈ es ∧ e' ∈ es]"],
  Repeated: [["∀ i ∈ 1..n. (e_i = e_i ∧ e'_i = saved(M))"], 'N', '∅', "es'"],
  ByHelper: [["es = e :: es'", 'twice(e) = pair(e1, e2)'], 'N', 'M', "e1 :: (e2 :: es')"],
  ByRecursion: [[], 'N', '∅', 'copies(saved(M), 2) ++ es'],
  Folded: [['xs = ["a", "e"]', 'js = [j, j]'], 'N', 'M[xs ↦ js]', 'saved(M) :: es'],
  HelperOfItself: [[], 'N', '["d" ↦ run([], tag(run([], tag(0, [saved(M)])), [1, 2]))]', 'es'],
  KeysByRound: [
    [
      'M0 = ["c" ↦ 0, "d" ↦ 0]',
      'Ns = [M0, M]',
      'Ms = [M, M0]',
      'xs = ["c", "d"]',
      '"c" ∈ dom(M)',
      "∀ i ∈ 1..n. e'_i = pair(saved(N_i[x_i ↦ 0]), M_i(x_i))",
    ],
    'N',
    `["d" ↦ run([], es')]`,
    'es',
  ],
  RewriteFromOneKey: [rewriting(CDC, 'x_i', 'N("c")'), 'N_n', 'M', 'es'],
  RewriteFromOtherKeys: [rewriting(CDC, 'x_i', 'N(y_i)'), 'N_n', 'M', 'es'],
  RewriteFromOwn: [rewriting(CDC, 'x_i', 'saved(M)'), 'N_n', '∅', 'es'],
  RewriteFromLastRound: [rewriting(CDC, 'x_i', 'saved(["c" ↦ N_{i-1}("c")])'), 'N_n', 'M', 'es'],
  RewriteAndKeep: [[...rewriting(CDC, 'x_i', 'N(x_i)'), 'e = N("c")'], 'N_n', 'M', 'e :: es'],
  RewriteNothing: [[...rewriting('[]', '"c"', '0'), 'e = N("c")'], 'N_n', 'M', 'e :: es'],
  TwoFolds: [
    [
      'xs = ["c", "d"]',
      'xs\' = ["d", "c"]',
      'ys = ["a", "b"]',
      'N_0 = ∅',
      'M_0 = ∅',
      "∀ i ∈ 1..n. (N(x_i) = saved(M1) ∧ N(x'_i) = saved(M2) ∧ N_i = N_{i-1}[x_i ↦ saved(M1[y_i ↦ 0])] ∧ M_i = M_{i-1}[x'_i ↦ saved([y_i ↦ M2(y_i)])])",
    ],
    'N_n',
    'M_n',
    'es',
  ],
  Merged: [[TOP], 'N', "M ∪ M'", 'es'],
};

const OPERATIONS = Object.entries({ ...MOVING, ...COPYING });
const [SPAWN, SPAWN_SHARING, SPAWN_TOP, RELEASE, RELEASE_SHARING, RELEASE_TWICE, PUBLISH] = [0, 1, 2, 3, 4, 5, 6].map(
  (i) => OPERATIONS.length + i,
);
/** A rule that starts a thread for each solution of `conditions`, which goes on to write its map and those inside. */
const releasing = (name: string, code: number, own: string, conditions: string) =>
  rule(
    name,
    [`Q = {⟨${own}, run([0, 3, 0], [])⟩ | ${conditions}}`],
    `N, {${before(code)}} ∪ P ⇝ N, {⟨M, run(is, [])⟩} ∪ P ∪ Q`,
  );
const before = (code: number) => `⟨M, run(${code} :: is, es)⟩`;

const semantics = toy(`
extend sort Term
  Run: run(is, es)

helper mark
  Writes into a saved map.

  mark(e, j) : Term
  mark(saved(M), j) = saved(M["e" ↦ j])

helper either
  Keeps its argument once, in either clause.

  either(e, j) : Term
  either(saved(M), j) = saved(M["a" ↦ j])  if j % 2 = 0
  either(e, j) = e

helper twice
  Keeps its argument twice.

  twice(e) : Term
  twice(e) = pair(e, e)

helper tag
  Pairs one term with each of several.

  tag(e, es) : Term*
  tag(e, es) = [pair(e, e') | e' ∈ es]

helper copies
  So many copies.

  copies(e, i) : Term*
  copies(e, 0) = []
  copies(e, i) = e :: copies(e, i - 1)

${OPERATIONS.map(([name, [premises, shared, own, stack]], code) => {
  const needs = name === 'ReadEntry' ? ['"c" ∈ dom(M)'] : premises;
  const after = `${shared}, ⟨${own}, run(is, ${stack})⟩`;
  const otherwise = needs.map((premise) => `(${premise})`).join(' ∧ ');
  return (
    rule(name, ['j = |is|', ...needs], `N, ${before(code)} → ${after}`) +
    (needs.length === 0 || name.match(/^(WriteEach|Repeated)$/)
      ? ''
      : rule(`Skip${name}`, ['j = |is|', `¬ (${otherwise})`], `N, ${before(code)} → N, ⟨M, run(is, es)⟩`))
  );
}).join('')}
${rule('Spawn', [], `N, {${before(SPAWN)}} ∪ P ⇝ N, {⟨∅, run(is, es)⟩, ⟨M, run([0, 9, 0], [])⟩} ∪ P`)}
${rule('SpawnSharing', [], `N, {${before(SPAWN_SHARING)}} ∪ P ⇝ N, {⟨M, run(is, es)⟩, ⟨M, run([0, 2, 3], es)⟩} ∪ P`)}
${rule('SpawnTop', [TOP], `N, {${before(SPAWN_TOP)}} ∪ P ⇝ N, {⟨M, run(is, es)⟩, ⟨M', run([0, 0], [])⟩} ∪ P`)}
${rule('SkipSpawnTop', [`¬ (${TOP})`], `N, ${before(SPAWN_TOP)} → N, ⟨M, run(is, es)⟩`)}
${releasing('Release', RELEASE, `M'["b" ↦ 0]`, "saved(M') ∈ es")}
${releasing('ReleaseSharing', RELEASE_SHARING, 'M["b" ↦ 0]', 'e ∈ es')}
${releasing('ReleaseTwice', RELEASE_TWICE, `M'["b" ↦ j]`, "saved(M') ∈ es ∧ j ∈ [1, 2]")}
${rule('Publish', [], `N, ${before(PUBLISH)} → N, ⟨M, run(is, es)⟩`)}
  observe result(saved(M))
`);

function copies({ plans }, name: string) {
  const step = plans.ofStep();
  const inner = [...plans.ruleSet.judgments.keys()].flatMap((judgment) => plans.ofJudgment(judgment));
  const chain = name.split(' ').map((rule) => [...step, ...inner].find(({ owner }) => owner.name === rule));
  return copiedPlaces(plans, chain).length > 0;
}

describe('a rule is seen to', () => {
  it.each([...Object.keys(MOVING).map((name) => `Schedule ${name}`), 'Spawn', 'Release'])(
    'move its maps: %s',
    (name) => {
      expect(copies(semantics, name)).toBe(false);
    },
  );

  it.each([
    ...[...Object.keys(COPYING), 'Publish'].map((name) => `Schedule ${name}`),
    'SpawnSharing',
    'ReleaseSharing',
    'ReleaseTwice',
  ])('copy a map: %s', (name) => expect(copies(semantics, name)).toBe(true));

  it.each(['E-Yield', 'E-Schedule E-Await1', 'E-Schedule E-Method', 'E-Schedule E-Frame E-Assign'])(
    'move the maps of RAY: %s',
    (name) => expect(copies(rules(), name)).toBe(false),
  );
});

function expectAsMatched(semantics, start, pause: number, leastSteps: number) {
  const [inPlace, matched] = (['compiled', 'matcher'] as const).map((engine) => {
    const machine = new Machine(semantics, start, createScheduler('round-robin'), { engine });
    machine.run(pause);
    const midway = machine.state;
    machine.run(Infinity);
    expect(machine.steps).toBeGreaterThanOrEqual(leastSteps);
    return [semantics.configurationOf(midway), semantics.configurationOf(machine.state), machine.journal.result];
  });
  inPlace.forEach((term, i) => expect(equal(term ?? false, matched[i] ?? false)).toBe(true));
}

const CODES = {
  ...Object.fromEntries(OPERATIONS.map(([name], code) => [name, code])),
  ...{ Release: RELEASE, ReleaseSharing: RELEASE_SHARING, ReleaseTwice: RELEASE_TWICE },
};

it.each(Object.keys(CODES))('%s spoils nothing when there are drafts in every place', (name) => {
  const nest = ['Push', 'Push', 'Push', 'Push', 'Share', 'Nest'];
  const write = ['WriteOwn', 'WriteShared', 'WriteTop', 'WriteNested', 'WriteSharedNested'];
  const codes = [...nest, ...write, ...write, name, ...write].map((step) => CODES[step]);
  expectAsMatched(semantics, startOf(semantics, `run([${codes.join(', ')}], [])`), 0, codes.length);
});

it('no update in place shows through another holder of the map', () => {
  const moving = fc.nat(Object.keys(MOVING).length - 1);
  const code = fc.oneof({ arbitrary: moving, weight: 7 }, { arbitrary: fc.nat(PUBLISH), weight: 2 });
  const program = fc.array(code, { minLength: 30, maxLength: 70 });
  fc.assert(
    fc.property(program, fc.nat(70), (codes, pause) => {
      const start = startOf(semantics, `run([${codes.join(', ')}], [saved([a ↦ 0, b ↦ 0])])`);
      expectAsMatched(semantics, start, pause, codes.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('nor does one to a map of numbers, which is frozen without the others', () => {
  const operations: Operation[] = [
    [[], 'N["a" ↦ j, "b" ↦ j]', 'M["a" ↦ j, "b" ↦ j]', 'es'],
    [[], 'N', 'M["b" ↦ j]', 'saved(M["c" ↦ j]) :: es'],
    [['e = mark(saved(M), j)'], 'N', 'M', 'e :: es'],
    [[], 'M', 'M', 'saved(N) :: es'],
    [[], 'N', 'M', 'saved(N["c" ↦ j]) :: es'],
    [[TOP], 'N', "M'", "es' :: saved(M)"],
    [[TOP], 'N', 'M', `saved(M'["a" ↦ j, "b" ↦ j]) :: es'`],
  ];
  const flat = toy(`
replace sort Table M N = map x ↦ i
  Tables of numbers.

extend sort Term
  Run: run(is, es)

helper mark
  Writes into a saved map.

  mark(e, j) : Term
  mark(saved(M), j) = saved(M["c" ↦ j])

${operations
  .map(([premises, shared, own, stack], code) =>
    rule(`Do${code}`, ['j = |is|', ...premises], `N, ${before(code)} → ${shared}, ⟨${own}, run(is, ${stack})⟩`),
  )
  .join('')}`);
  fc.assert(
    fc.property(fc.array(fc.nat(operations.length - 1), { minLength: 20, maxLength: 40 }), (codes) => {
      expectAsMatched(flat, startOf(flat, `run([${codes.join(', ')}], [saved([a ↦ 0])])`), 0, codes.length);
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('a map that is copied takes the maps inside it along', () => {
  const nested = toy(
    rule('Copy', [], 'N, ⟨M, 2⟩ → N, ⟨M, go(saved(M))⟩') +
      rule('Start', [], 'N, ⟨M, 0⟩ → N, ⟨M["c" ↦ saved(["a" ↦ 0, "b" ↦ 0])], 1⟩') +
      rule('Write', [`M("c") = saved(M')`], `N, ⟨M, 1⟩ → N, ⟨M["c" ↦ saved(M'["a" ↦ 1])], 2⟩`) +
      rule('Rewrite', [`M("c") = saved(M')`], `N, ⟨M, go(e)⟩ → N, ⟨M["c" ↦ saved(M'["a" ↦ 2])], e⟩`),
  );
  expectAsMatched(nested, startOf(nested, '0'), 0, 4);
});

it('a loop that writes to the shared map wakes a thread that waits for it', () => {
  const waiting = toy(
    rule('Fork', [], 'N, {⟨M, 0⟩} ∪ P ⇝ N, {⟨M, "a"⟩, ⟨M, go(1)⟩} ∪ P') +
      rule('Dawdle', [], 'N, ⟨M, go(e)⟩ → N, ⟨M, e⟩') +
      rule('Write', ['xs = ["a", "b"]', 'js = [7, 8]'], 'N, ⟨M, 1⟩ → N[xs ↦ js], ⟨M, 2⟩') +
      rule('Read', [], 'N, ⟨M, x⟩ → N, ⟨M, N(x)⟩'),
  );
  expect(finalState(waiting, '0', 'compiled')).toContain('⟨∅, 7⟩');
});
