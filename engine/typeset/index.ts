import type { Program } from '../program.js';
import type { RuleSet } from '../rules/rule-set.js';
import { Semantics } from '../semantics.js';
import { type LatexStyle, latexDifference, latexReference } from './latex.js';
import { markdownDifference, markdownReference } from './markdown.js';
import type { OutputFile } from './reference.js';

export { latexDerivations } from './derivation.js';
export { LATEX_STYLES, type LatexStyle } from './latex.js';
export type { OutputFile } from './reference.js';
export { type TracedStep, latexTrace } from './trace.js';

export const FORMATS = ['html', 'latex', 'markdown'] as const;
export type Format = (typeof FORMATS)[number];

export interface TypesetOptions {
  readonly format: Format;
  /** LaTeX: the package that sets inference rules. */
  readonly style?: LatexStyle;
  /** HTML: programs of this rule set, from which the examples of rules firing are taken. */
  readonly samples?: readonly Program[];
  /** HTML: `katex/katex.min.css` and the fonts that it names, which are passed through. */
  readonly assets?: readonly OutputFile[];
}

/** A rule set's reference. The first file is the one to open or compile. */
export async function typesetRules(ruleSet: RuleSet, options: TypesetOptions): Promise<OutputFile[]> {
  const { format, style, samples = [], assets = [] } = options;
  if (format === 'latex') return latexReference(ruleSet, style);
  if (format === 'markdown') return markdownReference(ruleSet);
  const [{ htmlReference }, { findExamples }] = await Promise.all([import('./html.js'), import('./examples/index.js')]);
  return [...htmlReference(ruleSet, findExamples(new Semantics(ruleSet), samples)), ...assets];
}

/** Two rule sets side by side. The first file is the one to open or compile. */
export async function typesetDifference(
  before: RuleSet,
  after: RuleSet,
  options: TypesetOptions,
): Promise<OutputFile[]> {
  const { format, assets = [] } = options;
  if (format === 'latex') return latexDifference(before, after);
  if (format === 'markdown') return markdownDifference(before, after);
  const { htmlDifference } = await import('./html.js');
  return [...htmlDifference(before, after), ...assets];
}
