import { expect, test } from 'vitest';
import { diffRuleSets, formatDifferences } from '../../engine/rules/diff.js';
import { loadRuleSet } from '../../loader/rule-sets.js';

const lambda = loadRuleSet({ rules: 'lambda' });
const patched = (text: string) =>
  loadRuleSet({ rules: 'lambda', with: [{ name: 'mine', files: [{ file: 'mine.rule', text }] }] });

test('a set does not differ from itself', () => {
  expect(diffRuleSets(lambda, loadRuleSet({ rules: 'lambda' }))).toEqual([]);
});

test('a rule differs premise by premise', () => {
  const after = patched(`replace rule E-Add
  Sums are negated.

  k = i + j
  k' = 0 - k
  ---
  S, i + j ↠ S, k', ∅`);
  expect(formatDifferences(diffRuleSets(lambda, after)).split('\n')).toEqual([
    'changed rule E-Add (mine)',
    '  k = i + j',
    "+ k' = 0 - k",
    '  --------------------',
    '- S, i + j ↠ S, k, ∅',
    "+ S, i + j ↠ S, k', ∅",
  ]);
});

test('constructors, helpers and properties differ too, in either direction', () => {
  const after = patched(`extend sort Term
  Skip: skip

extend helper subst
  There is nothing to replace in skip.

  subst(skip, x, v) = skip

remove property progress`);
  const summary = (differences: ReturnType<typeof diffRuleSets>) =>
    differences.map(({ change, kind, name }) => `${change} ${kind} ${name}`);
  const forwards = diffRuleSets(lambda, after);
  expect(summary(forwards)).toEqual(['added constructor Skip', 'changed helper subst', 'removed property progress']);
  expect(forwards[1].rows.filter(({ same }) => !same).map((row) => row.after?.text)).toEqual([
    'subst(skip, x, v) = skip',
  ]);
  expect(summary(diffRuleSets(after, lambda))).toEqual([
    'removed constructor Skip',
    'changed helper subst',
    'added property progress',
  ]);
});

test('each side keeps its lines in order, and a changed premise stands beside the most similar one', () => {
  const [paper, ray] = [loadRuleSet({ rules: 'paper' }), loadRuleSet()];
  const rules = diffRuleSets(paper, ray).filter(({ kind, change }) => kind === 'rule' && change === 'changed');
  for (const { rows } of rules) {
    for (const side of ['before', 'after'] as const) {
      expect(rows.flatMap((row) => row[side]?.part[0] ?? []).join('')).toMatch(/^p*co*$/);
    }
  }
  const changed = rules.find(({ name }) => name === 'E-RAsync')?.rows.filter(({ same }) => !same);
  expect(changed?.map(({ before, after }) => [before?.text.slice(0, 5), after?.text.slice(0, 5)])).toEqual([
    ['∀ p_i', undefined],
    ['∀ i ∈', '∀ i ∈'],
  ]);
});
