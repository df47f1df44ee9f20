import katex from 'katex';
import { printDefinition, printSort } from '../print/index.js';
import { layoutValue } from '../print/instance.js';
import { Layout } from '../print/layout.js';
import { SPACE, group, infix, prose } from '../print/pieces.js';
import type { RuleSet } from '../rules/rule-set.js';
import { NameMap } from '../terms/name-map.js';
import { type Cell, type ComparedItem, type Comparison, comparisonOf } from './comparison.js';
import { layoutConclusion } from './derivation.js';
import { htmlText } from './escape.js';
import type { Example } from './examples/index.js';
import { figureTex } from './figures.js';
import { type Card, htmlSite } from './html-page.js';
import { packRows, widthOf } from './lines.js';
import { MathWriter, texArray } from './math.js';
import { type Change, type Entry, type OutputFile, referenceOf } from './reference.js';

const WIDTH = 46;
const EXAMPLE_WIDTH = 51;
const SIDE_WIDTH = 27;
const MOST_PREMISES_SHOWN = 6;

function formula(tex: string, kind = ''): string {
  // `\htmlClass` marks differences. A user's text cannot spell it, since backslashes are escaped.
  const html = katex.renderToString(tex, { strict: 'ignore', trust: ({ command }) => command === '\\htmlClass' });
  return `<div class="formula ${kind}">${html}</div>`;
}

function paragraph(text: string, kind?: string): string {
  return text === '' ? '' : `<p${kind === undefined ? '' : ` class="${kind}"`}>${htmlText(text)}</p>`;
}

function changeNote(math: MathWriter, { what, why, earlier }: Change): string {
  const { module = '', figure, text } = earlier ?? {};
  const shown = figure ? formula(figureTex(math, figure, WIDTH), figure.kind) : text && `<pre>${htmlText(text)}</pre>`;
  const summary = `<summary>It replaces this, from ${htmlText(module)}</summary>`;
  const details = shown === undefined ? '' : `<details>${summary}${shown}</details>`;
  return `<div class="note"><p><b>${htmlText(what)}.</b> ${htmlText(why)}</p>${details}</div>`;
}

function exampleNote(ruleSet: RuleSet, math: MathWriter, example: Example | undefined): string {
  if (example === undefined) {
    return '<div class="note"><p><b>No example.</b> No sample program fires this rule, nor did any inputs made from it.</p></div>';
  }
  const { derivation, given, sample } = example;
  const premises = derivation.children.slice(0, MOST_PREMISES_SHOWN).map((child) => layoutConclusion(ruleSet, child));
  const rows = packRows(premises, EXAMPLE_WIDTH, widthOf).map((row) =>
    row.map((piece) => math.formula(piece, EXAMPLE_WIDTH)).join(' \\qquad '),
  );
  if (derivation.children.length > premises.length) rows.push('\\ldots');
  const conclusion = math.formula(layoutConclusion(ruleSet, derivation), EXAMPLE_WIDTH);
  const figures = [rows.length === 0 ? conclusion : `\\dfrac{${texArray('c', rows, 'web')}}{${conclusion}}`];
  if (ruleSet.given && given !== undefined && !(given instanceof NameMap && given.size === 0)) {
    const meta = new Layout(ruleSet).term({ kind: 'meta', ...ruleSet.given });
    figures.push(
      math.formula(group(prose('where'), SPACE, meta, ...infix('='), layoutValue(ruleSet, given)), EXAMPLE_WIDTH),
    );
  }
  const origin = sample === undefined ? 'made from the rule' : `cut down from ${sample.split(/[\\/]/).at(-1)}`;
  return `<div class="note"><p><b>Example,</b> ${htmlText(origin)}</p>${figures.map((tex) => formula(tex, 'example')).join('')}</div>`;
}

export function htmlReference(ruleSet: RuleSet, examples: ReadonlyMap<string, Example>): OutputFile[] {
  const { title, modules, sections } = referenceOf(ruleSet);
  const math = new MathWriter(ruleSet, 'web');
  const card = ({ anchor, figure, changes }: Entry): Card => {
    const { kind, name, description } = figure;
    const tag = 'module' in figure ? String(figure.module) : '';
    const html = [
      paragraph(description),
      formula(figureTex(math, figure, WIDTH), kind),
      kind === 'rule' ? exampleNote(ruleSet, math, examples.get(name)) : '',
      ...changes.map((change) => changeNote(math, change)),
    ].join('\n');
    const text = figure.kind === 'sort' ? printSort(ruleSet, figure) : printDefinition(ruleSet, figure);
    return { anchor, kind, name, tag, html, search: `${tag} ${text.replace(/\s+(?:-{3,}\s+)?/g, ' ')}` };
  };
  const groups = sections.map(({ anchor, title: heading, judgment, entries }) => ({
    anchor,
    title: heading,
    html: judgment ? paragraph(judgment.description) + formula(figureTex(math, judgment, WIDTH), 'judgment') : '',
    cards: entries.map(card),
  }));
  const list = modules.map(({ name, description }) => `<dt>${htmlText(name)}</dt><dd>${htmlText(description)}</dd>`);
  return htmlSite({ path: 'index.html', title, html: `<dl>\n${list.join('\n')}\n</dl>`, groups });
}

function differenceCard(item: ComparedItem, sides: Comparison['sides']): Card {
  const { anchor, kind, name, change, description, reason } = item;
  const cell = (content: Cell | undefined): string =>
    content ? `<td class="${content.mark ?? 'same'}">${formula(content.tex)}</td>` : '<td></td>';
  const rows = item.rows.map(
    ({ cells, isConclusion }) => `<tr${isConclusion ? ' class="conclusion"' : ''}>${cells.map(cell).join('')}</tr>`,
  );
  const head = `<tr>${sides.map((side) => `<th scope="col">${htmlText(side)}</th>`).join('')}</tr>`;
  const html = [paragraph(description), paragraph(reason, 'reason'), '<table>', head, ...rows, '</table>'].join('\n');
  return { anchor, kind, name, tag: kind, html, search: `${kind} ${change} ${description} ${reason}` };
}

export function htmlDifference(before: RuleSet, after: RuleSet): OutputFile[] {
  const { title, summary, sides, items } = comparisonOf(before, after, {
    dialect: 'web',
    width: SIDE_WIDTH,
    highlight: (mark, tex) => `\\htmlClass{${mark}}{${tex}}`,
  });
  const groups = ['Changed', 'Added', 'Removed'].map((heading) => {
    const anchor = heading.toLowerCase();
    const cards = items.filter(({ change }) => change === anchor).map((item) => differenceCard(item, sides));
    return { anchor, title: heading, html: '', cards };
  });
  const shown = groups.filter(({ cards }) => cards.length > 0);
  return htmlSite({ path: 'difference.html', title, html: paragraph(summary), groups: shown, wide: true });
}
