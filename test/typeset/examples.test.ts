import { expect, test } from 'vitest';
import { infer } from '../../engine/check/infer.js';
import { renderText } from '../../engine/print/text.js';
import { Semantics } from '../../engine/semantics.js';
import { latexDerivations, layoutConclusion } from '../../engine/typeset/derivation.js';
import { type Example, findExamples } from '../../engine/typeset/examples/index.js';
import { typesetRules } from '../../engine/typeset/index.js';
import { readProgram } from '../../library/prepare.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { samplePrograms } from '../../loader/typesetting.js';
import { patched } from './support.js';

const lambda = new Semantics(loadRuleSet({ rules: 'lambda' }));
const shown = ({ ruleSet }: Semantics, example?: Example) =>
  example && renderText(layoutConclusion(ruleSet, example.derivation));

test('every rule of ray has a small example of its own, and so has one that no sample fires', () => {
  const semantics = new Semantics(
    patched(
      'ray',
      `extend sort Expr
  Peek: peek(x)

rule E-Peek
  Looks at the oldest event.

  L(y) = o'
  H(o') = ⟨ψ, running(Fs, Ss)⟩
  ⟨o, q :: v⟩ ∈ Ss
  ---
  H, ⟨L, let x = peek(y) in t⟩^a(o, ps) → H, ⟨L[x ↦ v], t⟩^a(o, ps)

rule T-Peek
  Has the type of the events.

  Γ; Δ ⊢ x : Observable[σ]
  ---
  Γ; Δ ⊢ peek(x) : σ`,
    ),
  );
  const examples = findExamples(semantics, samplePrograms(semantics));
  for (const { name } of semantics.ruleSet.rules) {
    expect(examples.get(name)?.derivation.rule.name).toBe(name);
    expect(shown(semantics, examples.get(name))?.length, name).toBeLessThan(500);
  }
  expect(examples.get('E-Await2')?.sample).toMatch(/\.ray$/);
  expect(examples.get('E-Peek')?.sample).toBeUndefined();
  expect(shown(semantics, examples.get('E-Peek'))).toContain('peek(');
});

test('a sample is cut down to what the rule needs', () => {
  const sample = readProgram(lambda, { file: 'sum.lam', text: 'let r = ref[Int] 7 in (20 + 22); !r' });
  const examples = findExamples(lambda, [sample]);
  expect(shown(lambda, examples.get('E-Add'))).toBe('∅, 20 + 22 ↠ ∅, 42, ∅');
  expect(shown(lambda, examples.get('E-Deref'))).toBe('[l0 ↦ 7 : Int], !l0 ↠ [l0 ↦ 7 : Int], 7, ∅');
});

test('a rule that cannot fire is said to have no example', async () => {
  const set = patched('lambda', 'rule E-Never\n  Never fires.\n\n  i < i\n  ---\n  S, i ↠ S, i, ∅');
  const [{ content }] = await typesetRules(set, { format: 'html' });
  const cards = (content as string).split('<article').filter((card) => card.includes('No example.'));
  expect(cards.map((card) => /id="(.*?)"/.exec(card)?.[1])).toEqual(['rule-E-Never']);
});

test('a long derivation is cut into parts, and loses no rule', () => {
  const inference = infer(lambda, readProgram(lambda, { file: 'long.lam', text: `${'unit; '.repeat(2000)}2` }));
  const tex = latexDerivations(lambda.ruleSet, inference.holds ? inference.derivations : [])[0].content as string;
  expect(tex.match(/\(T-Seq\)/g)).toHaveLength(2000);
  expect(tex.match(/\(T-Unit\)/g)).toHaveLength(2000);
  expect(tex.match(/\\mathcal\{D\}_\{2\}/g)).toHaveLength(2);
});
