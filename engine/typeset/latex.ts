import type { Rule } from '../../spec/rule.generated.js';
import type { RuleSet } from '../rules/rule-set.js';
import { type Cell, type ComparedRow, comparisonOf } from './comparison.js';
import { latexProse, latexText } from './escape.js';
import { type Figure, figureTex, inferenceOf } from './figures.js';
import { PAGE_WIDTH, SUPPORT, inferrule, latexDocument, latexHeading, latexNote } from './latex-document.js';
import { GAP, textWidth } from './lines.js';
import { MathWriter, texArray } from './math.js';
import { type Entry, type OutputFile, referenceOf } from './reference.js';

export const LATEX_STYLES = ['mathpartir', 'bcprules'] as const;
export type LatexStyle = (typeof LATEX_STYLES)[number];

const DIGITS = ['Zero', 'One', 'Two', 'Three', 'Four', 'Five', 'Six', 'Seven', 'Eight', 'Nine'];
const LONGEST_MACRO = 60;
const SIDE_WIDTH = 32;

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** A macro's name has only letters: `E-Step1` gives `\RuleEStepOne`. Of two that come out alike, the later gets `X`s. */
export function macroNames(figures: readonly Pick<Figure, 'kind' | 'name'>[]): string[] {
  const plain = figures.map(({ kind, name }) => {
    const words = name
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z]+|\d|'/g) ?? ['Unnamed'];
    const spelt = words.map((word) =>
      word === "'" ? 'Prime' : /\d/.test(word) ? DIGITS[Number(word)] : capitalised(word),
    );
    return `\\${capitalised(kind)}${spelt.join('').slice(0, LONGEST_MACRO)}`;
  });
  const taken = new Set(plain);
  return plain.map((wanted, i) => {
    let macro = wanted;
    if (plain.indexOf(wanted) < i) while (taken.has(macro)) macro += 'X';
    taken.add(macro);
    return macro;
  });
}

function ruleMacro(math: MathWriter, rule: Rule, style: LatexStyle): string {
  const width = Math.max(PAGE_WIDTH / 2, PAGE_WIDTH - GAP - textWidth(rule.name));
  const { rows, conclusion } = inferenceOf(math, rule, width);
  if (style === 'mathpartir') return `\\ensuremath{${inferrule(rule.name, rows, conclusion)}}`;
  const premises = rows.map((row) => `\\RaylabFit{${row.join(' \\andalso ')}}`).join(' \\\\\n    ');
  return `\\infrule[{${latexText(rule.name)}}]\n  {${premises}}\n  {\\RaylabFit{${conclusion}}}`;
}

export function latexReference(ruleSet: RuleSet, style: LatexStyle = 'mathpartir'): OutputFile[] {
  const { title, modules, sections } = referenceOf(ruleSet);
  const math = new MathWriter(ruleSet, 'latex');
  const figures = sections.flatMap(({ judgment, entries }) => [
    ...(judgment ? [judgment] : []),
    ...entries.map(({ figure }) => figure),
  ]);
  const macros = new Map(macroNames(figures).map((macro, i) => [figures[i], macro]));
  const definitions = [...macros].map(([figure, macro]) => {
    const tex =
      figure.kind === 'rule'
        ? ruleMacro(math, figure, style)
        : `\\ensuremath{${figureTex(math, figure, PAGE_WIDTH - GAP)}}`;
    return `% ${figure.kind} ${latexText(figure.name)}\n\\newcommand{${macro}}{${tex}}`;
  });
  const header = `% ${latexText(title)}, one macro each. Written by raylab.\n% Needs \\usepackage{amsmath,amssymb,graphicx,${style}}.`;

  const entry = ({ figure, changes }: Entry): string => {
    const macro = macros.get(figure) as string;
    const name = figure.kind === 'rule' ? '' : `\\textbf{${latexProse(figure.name)}}`;
    const shown =
      figure.kind !== 'rule'
        ? `\\smallskip\\quad\\parbox{0.97\\linewidth}{\\RaylabFit{${macro}}}\\par`
        : style === 'bcprules'
          ? `\\nopagebreak${macro}\\par`
          : `\\RaylabDisplay{${macro}}`;
    return [latexHeading(name, figure.description), ...changes.map(({ what }) => latexNote(`${what}.`)), shown].join(
      '\n',
    );
  };
  const body = [
    ...modules.map(
      ({ kind, name, description }) =>
        `\\textbf{${latexProse(name)}} (${kind})\\quad ${latexProse(description)}\\par\\smallskip`,
    ),
    ...sections.flatMap(({ title: heading, judgment, entries }) => [
      `\\section*{${latexProse(heading)}}`,
      judgment
        ? `${latexProse(judgment.description)}\\quad\\fbox{\\advance\\linewidth-1em\\RaylabFit{${macros.get(judgment)}}}\\par\\nopagebreak`
        : '',
      ...entries.map(entry),
    ]),
  ];
  return [
    { path: 'rules.tex', content: latexDocument({ title, packages: [style], preamble: '\\input{rule-macros}' }, body) },
    { path: 'rule-macros.tex', content: `${[`${header}\n${SUPPORT}`, ...definitions].join('\n\n')}\n` },
  ];
}

const DIFFERENCE_SUPPORT = String.raw`${SUPPORT}
\definecolor{removed}{rgb}{0.75,0.1,0.1}
\definecolor{added}{rgb}{0,0.45,0.15}
\newcommand{\RaylabCell}[3]{\colorbox{#1}{\makebox[1.2em][l]{$#2$}\parbox{0.46\linewidth}{\strut#3}}}
\newcommand{\RaylabRow}[2]{\par\nointerlineskip\penalty500\hbox to\linewidth{#1\hfil#2}}`;

function differenceRow({ cells, isConclusion }: ComparedRow): string {
  const cell = (content: Cell | undefined): string => {
    const sign = content?.mark === undefined ? '' : content.mark === 'added' ? '+' : '-';
    const tex = content && (isConclusion ? `\\frac{}{${texArray('l', [content.tex], 'latex')}}` : content.tex);
    return `{\\RaylabCell{${content?.mark ? `${content.mark}!7` : 'white'}}{${sign}}{${tex ? `\\RaylabFit{${tex}}` : ''}}}`;
  };
  return `\\RaylabRow${cells.map(cell).join('\n  ')}`;
}

export function latexDifference(before: RuleSet, after: RuleSet): OutputFile[] {
  const { title, summary, sides, items } = comparisonOf(before, after, {
    dialect: 'latex',
    width: SIDE_WIDTH,
    highlight: (mark, tex) => `\\textcolor{${mark}}{${tex}}`,
  });
  const body = [
    `${summary} Left: \\textbf{${latexProse(sides[0])}}. Right: \\textbf{${latexProse(sides[1])}}.`,
    ...items.map(({ kind, name, change, description, reason, rows }) => {
      const heading = latexHeading(`\\textbf{${latexProse(name)}} (${kind}, ${change})`, description);
      return [heading, latexNote(reason), '\\nopagebreak\\smallskip', ...rows.map(differenceRow)].join('\n');
    }),
  ];
  const content = latexDocument({ title, packages: [], preamble: DIFFERENCE_SUPPORT, landscape: true }, body);
  return [{ path: 'difference.tex', content }];
}
