import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Selection } from '../../engine/rules/assemble.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import type { OutputFile } from '../../engine/typeset/index.js';
import { loadRuleSet } from '../../loader/rule-sets.js';

export const SHIPPED: Selection[] = [
  ...['paper', 'ray', 'lambda'].map((rules) => ({ rules })),
  ...['await-suspends', 'bounded', 'close', 'failures', 'spawn'].map((variant) => ({ with: [variant] })),
];

export const AWKWARD =
  '<script>alert(1)</script> a&b a_b 50% $x$ \\input{nothing} `tick` ``` | #1 {~^ [x](y) *é* Ελλάδα σ 中 --';

export function patched(rules: string, text: string): RuleSet {
  return loadRuleSet({ rules, with: [{ name: 'mine', files: [{ file: 'mine.rule', text }] }] });
}

/** The lambda calculus with awkward text wherever a user can put text, and a rule too long for any line. */
export function awkwardRules(): RuleSet {
  const set = patched(
    'lambda',
    `extend sort Term
  Odd: café e &% e' $ ⊛ ℵ  -- ${AWKWARD}

replace rule E-Fork
  ${AWKWARD} ${'long'.repeat(60)}

  t ≠ ${JSON.stringify(AWKWARD)}
  k = ${Array.from({ length: 80 }, (_, i) => i).join(' + ')}
  t ≠ "${'wide'.repeat(60)}"
  ---
  S, fork t {e} ↠ S, k, {⟨t, e⟩}`,
  );
  return {
    ...set,
    name: AWKWARD,
    modules: set.modules.map((module) => ({ ...module, description: AWKWARD })),
    rules: set.rules.map((rule) =>
      rule.name === 'E-Fork' || rule.name === 'T-Int' ? { ...rule, name: `${AWKWARD}${rule.name}` } : rule,
    ),
  };
}

export function writeAll(folder: string, files: readonly OutputFile[]): void {
  for (const { path, content } of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}
