import { refuse } from '../engine/diagnostic.js';
import type { Format, LatexStyle, OutputFile } from '../engine/typeset/index.js';
import { type Rules, semanticsOf } from '../library/rules.js';
import { katexAssets, samplePrograms } from './typesetting.js';

export interface DocsOptions {
  /** The default is `html`. */
  readonly format?: Format;
  /** The LaTeX package that sets the rules. The default is `mathpartir`. */
  readonly style?: LatexStyle;
  /** Show only how the rules differ from these. */
  readonly against?: Rules;
}

/** Typesets a rule set. It writes nothing; the first file is the one to open or compile. */
export async function renderDocs(rules: Rules, options: DocsOptions = {}): Promise<OutputFile[]> {
  const { FORMATS, typesetDifference, typesetRules } = await import('../engine/typeset/index.js');
  const { format = 'html', style, against } = options;
  if (!FORMATS.includes(format)) refuse('option', `the format must be one of ${FORMATS.join(', ')}, not ${format}`);
  const semantics = semanticsOf(rules);
  const { ruleSet } = semantics;
  const assets = format === 'html' ? katexAssets() : [];
  if (against !== undefined) return typesetDifference(semanticsOf(against).ruleSet, ruleSet, { format, style, assets });
  return typesetRules(ruleSet, { format, style, assets, samples: format === 'html' ? samplePrograms(semantics) : [] });
}
