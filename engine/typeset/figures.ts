import type { Helper, JudgmentDeclaration, Property, Rule, SortDeclaration } from '../../spec/rule.generated.js';
import { layoutConstructor, layoutJudgmentForm, layoutShape, layoutSortName } from '../print/items.js';
import { Layout } from '../print/layout.js';
import { type Line, outline } from '../print/outline.js';
import { COMMA, type Piece, SPACE, group, infix, prose, separated } from '../print/pieces.js';
import { GAP, INDENT, packRows, textWidth, widthOf } from './lines.js';
import { type MathWriter, texArray } from './math.js';

export type Figure = SortDeclaration | JudgmentDeclaration | Helper | Rule | Property;

/** A rule's formulas as TeX: the premises in rows that fit, and the conclusion. */
export interface Inference {
  readonly rows: readonly (readonly string[])[];
  readonly conclusion: string;
}

export function inferenceOf(math: MathWriter, rule: Rule, width: number): Inference {
  const lines = outline(math.ruleSet, rule);
  const pieces = (wanted: Line['part']): Piece[] =>
    lines.filter(({ part }) => part === wanted).map(({ piece }) => piece);
  return {
    rows: packRows(pieces('premise'), width, widthOf).map((row) => row.map((piece) => math.formula(piece, width))),
    conclusion: math.formula(pieces('conclusion')[0], width),
  };
}

function ruleFigure(math: MathWriter, rule: Rule, width: number): string {
  const { rows, conclusion } = inferenceOf(math, rule, width);
  const lines = rows.map((row) => row.join(' \\qquad '));
  return `\\dfrac{${lines.length > 1 ? texArray('c', lines, math.dialect) : (lines.at(0) ?? '')}}{${conclusion}}`;
}

/** A lone condition stands beside its clause if there is room, and otherwise below it. */
function listFigure(math: MathWriter, definition: Helper | Property, width: number): string {
  const lines = outline(math.ruleSet, definition);
  const rows: string[] = [];
  lines.forEach(({ part, piece }, i) => {
    const isLone = part === 'condition' && lines[i - 1].part === 'clause' && lines.at(i + 1)?.part !== 'condition';
    if (isLone && widthOf(lines[i - 1].piece) + GAP + widthOf(piece) <= width) {
      rows[rows.length - 1] += ` \\qquad ${math.formula(piece)}`;
    } else if (part === 'condition' || part === 'premise') {
      rows.push(...math.lines(piece, width - 2 * INDENT).map((line) => `\\qquad ${line}`));
    } else rows.push(...math.lines(piece, width));
  });
  return texArray('l', rows, math.dialect);
}

function sortFigure(math: MathWriter, sort: SortDeclaration, width: number): string {
  const layout = new Layout(math.ruleSet);
  const { name, roots, shape } = sort;
  const metas = roots.map((root) => layout.term({ kind: 'meta', name: root, sort: name }));
  const head = group(...(metas.length === 0 ? [prose(name)] : separated(metas, COMMA)));
  if (shape.kind !== 'union')
    return math.formula(group(head, ...infix(':'), layoutShape(layout, sort) ?? SPACE), width);
  const productions = [
    ...shape.includes.map((included) => ({ piece: layoutSortName(layout, included), gloss: included })),
    ...shape.constructors.map((declared) => ({
      piece: layoutConstructor(layout, declared),
      gloss: declared.gloss ?? '',
    })),
  ];
  if (productions.length === 0) return math.formula(head, width);
  const room = width - widthOf(head) - 2 * GAP;
  const widest = Math.max(...productions.map(({ piece }) => widthOf(piece)));
  const rows = productions.flatMap(({ piece, gloss }, i) => {
    const lines = math
      .lines(piece, room)
      .map((line, j) => (j > 0 ? `& & ${line}` : `${i === 0 ? `${math.formula(head)} & ::=` : '& \\mid'} & ${line}`));
    if (gloss === '') return lines;
    if (widest + GAP + textWidth(gloss) <= room) return [`${lines[0]} & \\quad ${math.text('rm', gloss)}`];
    const words = group(...separated(gloss.split(' ').map(prose), [SPACE]));
    return [...lines, ...math.lines(words, room - GAP).map((line) => `& & \\qquad ${line}`)];
  });
  return texArray('rcll', rows, math.dialect);
}

/** A definition as one formula of at most `width` ems, without its name. */
export function figureTex(math: MathWriter, figure: Figure, width: number): string {
  switch (figure.kind) {
    case 'rule':
      return ruleFigure(math, figure, width);
    case 'sort':
      return sortFigure(math, figure, width);
    case 'judgment':
      return math.formula(layoutJudgmentForm(new Layout(math.ruleSet), figure), width);
    default:
      return listFigure(math, figure, width);
  }
}
