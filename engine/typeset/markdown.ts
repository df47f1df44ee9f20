import type { RuleSet } from '../rules/rule-set.js';
import { type Cell, type ComparedItem, type Comparison, comparisonOf } from './comparison.js';
import { markdownText } from './escape.js';
import { type Figure, figureTex } from './figures.js';
import { MathWriter } from './math.js';
import { type Change, type OutputFile, referenceOf } from './reference.js';

const WIDTH = 42;
const SIDE_WIDTH = 21;
/** Legible on GitHub's light and dark backgrounds alike. */
const COLOURS = { removed: 'red', added: 'teal' };

function page(path: string, blocks: readonly string[]): OutputFile[] {
  const content = ['<!-- Written by `raylab docs`. Change the rules, not this page. -->', ...blocks].filter(
    (block) => block !== '',
  );
  return [{ path, content: `${content.join('\n\n')}\n` }];
}

function note({ what, why }: Change): string {
  return `> ${markdownText(`${what}. ${why}`)}`;
}

export function markdownReference(ruleSet: RuleSet): OutputFile[] {
  const { title, modules, sections } = referenceOf(ruleSet);
  const math = new MathWriter(ruleSet, 'web');
  const display = (figure: Figure): string => `\`\`\`math\n${figureTex(math, figure, WIDTH)}\n\`\`\``;
  const target = (anchor: string): string => `<a name="${anchor.toLowerCase()}"></a>`;
  const moduleRows = modules.map(
    ({ kind, name, description }) => `| ${markdownText(name)} | ${kind} | ${markdownText(description)} |`,
  );
  return page('rules.md', [
    `# ${markdownText(title)}`,
    sections.map((section) => `[${markdownText(section.title)}](#${section.anchor.toLowerCase()})`).join(' · '),
    ['| module | kind | what it is for |', '| --- | --- | --- |', ...moduleRows].join('\n'),
    ...sections.flatMap(({ anchor, title: heading, judgment, entries }) => [
      `## ${judgment ? target(anchor) : ''}${markdownText(heading)}`,
      ...(judgment ? [markdownText(judgment.description), display(judgment)] : []),
      ...entries.flatMap(({ figure, changes }) => [
        `### ${markdownText(figure.name)}`,
        markdownText(figure.description),
        display(figure),
        ...changes.map(note),
      ]),
    ]),
  ]);
}

function table({ rows }: ComparedItem, sides: Comparison['sides']): string {
  const cell = (content: Cell | undefined, isConclusion: boolean): string => {
    if (content === undefined) return ' | ';
    const sign = content.mark === undefined ? '' : content.mark === 'added' ? '**+**' : '**−**';
    return `${sign} | $\`${isConclusion ? `\\dfrac{}{${content.tex}}` : content.tex}\`$`;
  };
  return [
    `| | ${sides.map(markdownText).join(' | | ')} |`,
    '| --- | --- | --- | --- |',
    ...rows.map(({ cells, isConclusion }) => `| ${cells.map((content) => cell(content, isConclusion)).join(' | ')} |`),
  ].join('\n');
}

export function markdownDifference(before: RuleSet, after: RuleSet): OutputFile[] {
  const { title, summary, sides, items } = comparisonOf(before, after, {
    dialect: 'web',
    width: SIDE_WIDTH,
    highlight: (mark, tex) => `\\color{${COLOURS[mark]}}{${tex}}`,
  });
  return page('difference.md', [
    `# ${markdownText(title)}`,
    summary,
    ...items.flatMap((item) => [
      `## ${markdownText(item.name)} (${item.kind}, ${item.change})`,
      markdownText(item.description),
      table(item, sides),
      item.reason === '' ? '' : `> ${markdownText(item.reason)}`,
    ]),
  ]);
}
