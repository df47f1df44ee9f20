import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { drive } from '../../engine/run/drive.js';
import { Machine, type StepEvent } from '../../engine/run/machine.js';
import { Semantics } from '../../engine/semantics.js';
import {
  type OutputFile,
  latexDerivations,
  latexTrace,
  typesetDifference,
  typesetRules,
} from '../../engine/typeset/index.js';
import { prepare, readProgram, typed } from '../../library/prepare.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { readSource } from '../../loader/text.js';
import { createScheduler } from '../../schedulers/index.js';
import { SHIPPED, awkwardRules, writeAll } from '../typeset/support.js';

/** bcprules is not in TeX Live. This has the two commands of it that the macros use. */
const BCPRULES = String.raw`\newcommand{\andalso}{\qquad}
\newcommand{\infrule}[3][]{\par\noindent\textsc{#1}\par\noindent
  $\displaystyle\frac{\begin{array}{@{}c@{}}#2\end{array}}{\begin{array}{@{}c@{}}#3\end{array}}$\par}`;

/** Compiles the first file, which must give no error, overfull box or missing glyph, and gives the PDF's text. */
function compile(files: readonly OutputFile[]): string {
  const cwd = mkdtempSync(join(tmpdir(), 'raylab-latex-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeAll(cwd, files);
  const flags = ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', '-jobname=out'];
  const { status, stdout, error } = spawnSync('pdflatex', [...flags, files[0].path], { cwd, encoding: 'utf8' });
  expect(status, error?.message ?? stdout.slice(-1500)).toBe(0);
  expect(readFileSync(join(cwd, 'out.log'), 'latin1').match(/^(Overfull|Missing character).*/gm)).toBeNull();
  return spawnSync('pdftotext', ['out.pdf', '-'], { cwd, encoding: 'utf8' }).stdout;
}

const paper = loadRuleSet({ rules: 'paper' });

test.each(SHIPPED)('the reference of %j compiles, and has every rule', async (selection) => {
  const set = loadRuleSet(selection);
  const text = compile(await typesetRules(set, { format: 'latex' }))
    .toLowerCase()
    .replace(/\s/g, '');
  for (const { name } of set.rules) expect(text).toContain(`(${name.toLowerCase()})`);
});

test('so does the reference for bcprules', async () => {
  const files = await typesetRules(paper, { format: 'latex', style: 'bcprules' });
  expect(compile([...files, { path: 'bcprules.sty', content: BCPRULES }])).toMatch(/E-Await1/i);
});

test('the macros need only the packages that they name, and fit a narrow column', async () => {
  const [, macros] = await typesetRules(awkwardRules(), { format: 'latex' });
  const used = [...(macros.content as string).matchAll(/^\\newcommand\{(\\\w+)\}/gm)].map(
    ([, name]) => `\\RaylabDisplay{${name}}`,
  );
  const content = String.raw`\documentclass[twocolumn]{article}${/^% Needs (.*)\.$/m.exec(macros.content as string)?.[1]}
\input{rule-macros}\begin{document}\[\RuleEAdd\] ${used.join('\n')}\end{document}`;
  expect(compile([{ path: 'mine.tex', content }, macros])).toMatch(/E-Add/i);
});

test('the difference of paper and ray compiles', async () => {
  expect(compile(await typesetDifference(paper, loadRuleSet(), { format: 'latex' }))).toContain(
    'E-Await4 (rule, added)',
  );
});

test('awkward text is printed as it is', async () => {
  const set = awkwardRules();
  const reference = await typesetRules(set, { format: 'latex' });
  for (const files of [
    reference,
    await typesetDifference(loadRuleSet({ rules: 'lambda' }), set, { format: 'latex' }),
  ]) {
    expect(compile(files).replace(/\s/g, '')).toContain('<script>alert(1)</script>a&ba_b50%$x$\\input{nothing}');
  }
});

test.each([
  ['ray', 'examples/zip.ray', /T-RAsync/i, /E-Yield/i],
  ['ray', 'test/conformance/recursion.ray', /T-Invoke/i, /E-Method/i],
  ['lambda', 'examples/lambda/race.lam', /T-Fork/i, /E-Fork/i],
])('a derivation and a trace compile in %s: %s', (rules, path, typing, reduction) => {
  const semantics = new Semantics(loadRuleSet({ rules }));
  const source = readSource(path);
  expect(
    compile(latexDerivations(semantics.ruleSet, typed(semantics, readProgram(semantics, source)).derivations)),
  ).toMatch(typing);
  const steps: StepEvent[] = [];
  const machine = new Machine(semantics, prepare(semantics, source).start, createScheduler('round-robin'));
  drive(machine, { maxSteps: 150, onStep: (step) => steps.push(step) });
  expect(compile(latexTrace(semantics.ruleSet, steps))).toMatch(reduction);
});
