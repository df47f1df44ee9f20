import type { Piece } from '../print/pieces.js';
import { renderText } from '../print/text.js';
import { type DiffLine, type Difference, type Row, align, diffRuleSets } from '../rules/diff.js';
import type { RuleSet } from '../rules/rule-set.js';
import { anchorOf } from './escape.js';
import { INDENT, isOneOf } from './lines.js';
import { type Dialect, MathWriter } from './math.js';
import { titleOf } from './reference.js';

export type Mark = 'removed' | 'added';

export interface Cell {
  readonly tex: string;
  readonly mark?: Mark;
}

export interface ComparedRow {
  /** A rule's bar is above it. */
  readonly isConclusion: boolean;
  readonly cells: readonly [before: Cell | undefined, after: Cell | undefined];
}

export interface ComparedItem extends Pick<Difference, 'kind' | 'name' | 'change' | 'description'> {
  readonly anchor: string;
  /** Which module made the difference, and why; empty if that is not known. */
  readonly reason: string;
  readonly rows: readonly ComparedRow[];
}

/** The difference between two rule sets, as every format shows it. */
export interface Comparison {
  readonly title: string;
  readonly summary: string;
  readonly sides: readonly [before: string, after: string];
  readonly items: readonly ComparedItem[];
}

export interface ComparisonStyle {
  readonly dialect: Dialect;
  /** Of one side, in ems. */
  readonly width: number;
  readonly highlight: (mark: Mark, tex: string) => string;
}

const CHANGES = ['changed', 'added', 'removed'] as const;

/** Commas are left out: formulas share them, so they cannot be marked by identity. */
function wordsOf(piece: Piece): Piece[] {
  if (piece.kind === 'space' || isOneOf(piece, ',')) return [];
  if (piece.kind === 'cases')
    return piece.rows.flatMap(({ value, condition }) => [value, condition ?? []].flat()).flatMap(wordsOf);
  return 'pieces' in piece ? piece.pieces.flatMap(wordsOf) : [piece];
}

function changedWords({ same, before, after }: Row): Set<Piece> {
  if (same || before === undefined || after === undefined) return new Set();
  const rows = align(wordsOf(before.piece), wordsOf(after.piece), renderText);
  return new Set(rows.flatMap((row) => (row.same ? [] : [(row.before ?? row.after) as Piece])));
}

function sidesOf(before: RuleSet, after: RuleSet): [string, string] {
  const side = (set: RuleSet, other: RuleSet): string => {
    const lacks = other.modules.filter(
      ({ kind, name }) => kind === 'repair' && !set.modules.some((m) => m.name === name),
    );
    if (set.name !== other.name || lacks.length === 0) return titleOf(set);
    return `${titleOf(set)} without ${lacks.map(({ name }) => name).join(', ')}`;
  };
  return [side(before, after), side(after, before)];
}

export function comparisonOf(
  before: RuleSet,
  after: RuleSet,
  { dialect, width, highlight }: ComparisonStyle,
): Comparison {
  function compareRow(row: Row): ComparedRow {
    const pieces = changedWords(row);
    const cell = (set: RuleSet, line: DiffLine | undefined, mark: Mark): Cell | undefined => {
      if (line === undefined) return undefined;
      const math = new MathWriter(set, dialect, { pieces, highlight: (tex) => highlight(mark, tex) });
      const tex =
        line.part === 'condition'
          ? `\\quad ${math.formula(line.piece, width - INDENT)}`
          : math.formula(line.piece, width);
      return { tex, mark: row.same ? undefined : mark };
    };
    const isConclusion = (row.before ?? row.after)?.part === 'conclusion';
    return { isConclusion, cells: [cell(before, row.before, 'removed'), cell(after, row.after, 'added')] };
  }

  const items = diffRuleSets(before, after).map(({ kind, name, change, description, module, rows }): ComparedItem => {
    const source = (change === 'removed' ? before : after).modules.find((candidate) => candidate.name === module);
    const reason = source === undefined ? '' : `From the ${source.kind} ${source.name}. ${source.description}`.trim();
    return { kind, name, change, description, anchor: anchorOf(kind, name), reason, rows: rows.map(compareRow) };
  });
  items.sort((a, b) => CHANGES.indexOf(a.change) - CHANGES.indexOf(b.change));
  const counts = CHANGES.map((how) => `${items.filter(({ change }) => change === how).length} ${how}`);
  const sides = sidesOf(before, after);
  const summary = items.length === 0 ? 'The two sets have the same definitions.' : `Definitions: ${counts.join(', ')}.`;
  return { title: `From ${sides[0]} to ${sides[1]}`, summary, sides, items };
}
