import katex from 'katex';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { anchorOf, latexText, markdownText } from '../../engine/typeset/escape.js';
import { figureTex } from '../../engine/typeset/figures.js';
import { MathWriter } from '../../engine/typeset/math.js';
import { FORMATS, type OutputFile, typesetDifference, typesetRules } from '../../engine/typeset/index.js';
import { macroNames } from '../../engine/typeset/latex.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { AWKWARD, SHIPPED, awkwardRules, patched } from './support.js';

const paper = loadRuleSet({ rules: 'paper' });
const lambda = loadRuleSet({ rules: 'lambda' });
const textOf = (files: OutputFile[]) => files.map(({ content }) => content).join('\n');
const pageOf = ([{ content }]: OutputFile[]) => parseHTML(content as string).document;
const texOf = (name: string, width?: number) =>
  figureTex(new MathWriter(paper, 'web'), paper.rules.filter((rule) => rule.name === name)[0], width ?? 40);
const formulasIn = (markdown: string) =>
  [...markdown.matchAll(/^```math\n(.*)\n```$|\$`([^`]*)`\$/gm)].map(([, block, inline]) => block ?? inline);
const render = (tex: string) => katex.renderToString(tex, { strict: 'ignore', output: 'mathml' });

describe('formulas', () => {
  test.each([
    ['E-Var', String.raw`\langle L, \texttt{let}~x = y~\texttt{in}~e\rangle^{l}`],
    ['E-RAsync', String.raw`\mathit{running}(\bar{F}_{i}, \bar{S}_{i})`],
    ['E-RAsync', String.raw`H_{i} = H_{i-1}[p_{i} \mapsto`],
    ['E-Yield', String.raw`\bar{S}' = \lbrace\langle o', L(z) :: q\rangle \mid `],
    ['E-Return', String.raw`\rangle^{l}{}_{x}`],
    ['SF-ok', String.raw`^{s}~\textbf{ok}`],
  ])('%s has %s', (name, tex) => {
    expect(texOf(name)).toContain(tex);
  });

  test('a conclusion that is too long breaks before its arrow', () => {
    expect(texOf('E-Method', 100)).not.toContain('\\\\');
    expect(texOf('E-Method', 24)).toContain(String.raw`\\ \quad {}\twoheadrightarrow`);
  });

  test.each(SHIPPED)('KaTeX reads every formula of the Markdown for %j', async (selection) => {
    const set = loadRuleSet(selection);
    const formulas = formulasIn(textOf(await typesetRules(set, { format: 'markdown' })));
    const { signature, judgments, helpers, rules, properties } = set;
    expect(formulas).toHaveLength(
      signature.declarations.length + judgments.size + helpers.size + rules.length + properties.length,
    );
    formulas.forEach(render);
  });
});

describe('a rule of the user', () => {
  const mine = patched('lambda', 'rule E-Zero\n  Zero is neutral.\n\n  ---\n  S, 0 + e ↠ S, e, ∅');

  test.each(FORMATS)('is in the reference and the difference as %s', async (format) => {
    for (const files of [await typesetRules(mine, { format }), await typesetDifference(lambda, mine, { format })]) {
      expect(textOf(files)).toContain('E-Zero');
      expect(textOf(files)).toContain('Zero is neutral.');
    }
  });

  test('shows what it replaces, as text if the set can no longer write that', async () => {
    const replacement = 'replace rule E-Seq\n  Ends early.\n\n  ---\n  S, unit + e ↠ S, e, ∅';
    const card = async (set: typeof lambda) =>
      pageOf(await typesetRules(set, { format: 'html' })).querySelector('#rule-E-Seq');
    expect((await card(patched('lambda', replacement)))?.querySelector('details annotation')?.textContent).toContain(
      'v; e',
    );
    const removals = ['rule C-Seq', 'rule T-Seq', 'constructor Seq'].map((what) => `remove ${what}`).join('\n');
    const subst = 'replace helper subst\n  Does nothing.\n\n  subst(e, x, v) : Term\n  subst(e, x, v) = e';
    const bare = await card(patched('lambda', [replacement, removals, subst].join('\n\n')));
    expect(bare?.textContent).toContain('Changed by the patch mine');
    expect(bare?.querySelector('details pre')?.textContent).toMatch(/^rule E-Seq\n[^]*v; e/);
  });
});

test('the difference marks the changed line, and the changed words in it', async () => {
  const after = patched('lambda', 'replace rule E-Add\n  Multiplies.\n\n  k = i * j\n  ---\n  S, i + j ↠ S, k, ∅');
  const page = pageOf(await typesetDifference(lambda, after, { format: 'html' }));
  expect([...page.querySelectorAll('td')].map(({ className }) => className)).toEqual([
    'removed',
    'added',
    'same',
    'same',
  ]);
  expect([...page.querySelectorAll('.katex .removed, .katex .added')].map(({ textContent }) => textContent)).toEqual([
    '+',
    '∗',
  ]);
  expect(textOf(await typesetDifference(lambda, after, { format: 'latex' }))).toContain('\\textcolor{added}{*}');
  expect(textOf(await typesetDifference(lambda, after, { format: 'markdown' }))).toContain('\\color{red}{+}');
});

describe('awkward text stays text', () => {
  const set = awkwardRules();

  test('in HTML', async () => {
    for (const files of [
      await typesetRules(set, { format: 'html' }),
      await typesetDifference(lambda, set, { format: 'html' }),
    ]) {
      const page = pageOf(files);
      expect([...page.querySelectorAll('script')].map((script) => script.getAttribute('src'))).toEqual(['search.js']);
      const card = page.getElementById(anchorOf('rule', `${AWKWARD}E-Fork`));
      expect(card?.querySelector('h3 a')?.textContent).toBe(`${AWKWARD}E-Fork`);
      expect(card?.querySelector('p')?.textContent).toContain(AWKWARD);
      for (const link of page.querySelectorAll('a'))
        expect(page.getElementById(link.getAttribute('href')?.slice(1) ?? '')).not.toBeNull();
    }
  });

  test('in Markdown', async () => {
    expect(markdownText('1. <b> & $a_b$ `c` \\d | [e]')).toBe(
      '1\\. &lt;b&gt; &amp; <span>$</span>a\\_b<span>$</span> \\`c\\` \\\\d \\| \\[e\\]',
    );
    for (const files of [
      await typesetRules(set, { format: 'markdown' }),
      await typesetDifference(lambda, set, { format: 'markdown' }),
    ]) {
      const text = textOf(files);
      expect(text).toContain(markdownText(AWKWARD));
      expect(text).not.toContain('<script');
      const formulas = formulasIn(text);
      formulas.forEach(render);
      expect(formulas.join()).toContain('alert');
      expect(formulas.join()).not.toMatch(/[<>|`]|\\input/);
    }
  });

  test('in LaTeX', async () => {
    expect(latexText('a_b & 5% $ \\input é σ 中 --')).toBe(
      String.raw`a\_b \& 5\% \$ \textbackslash{}input \'{e} \ensuremath{\sigma} {[U+4E2D]} -{}-`,
    );
    const text = textOf([
      ...(await typesetRules(set, { format: 'latex' })),
      ...(await typesetDifference(lambda, set, { format: 'latex' })),
    ]);
    expect(text.match(/\\input\b.*/g)).toEqual(['\\input{rule-macros}']);
    expect(text).toMatch(/^[\n -~]*$/);
  });
});

test('macro names are letters, and distinct', () => {
  const names = ['E-Await1', 'E-A', 'EA', 'E_A', 'EAX', "E-A'", 'é', 'σ', 'τ', '中', '\\input', '', 'x'.repeat(500)];
  const macros = macroNames(names.map((name) => ({ kind: 'rule', name })));
  expect(macros.slice(0, 5)).toEqual(['\\RuleEAwaitOne', '\\RuleEA', '\\RuleEAXX', '\\RuleEAXXX', '\\RuleEAX']);
  expect(new Set(macros).size).toBe(names.length);
  for (const macro of macros) expect(macro).toMatch(/^\\Rule[A-Za-z]+$/);
});
