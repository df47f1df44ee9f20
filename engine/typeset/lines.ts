import type { Piece } from '../print/pieces.js';
import { type Spacing, texSymbol } from './symbols.js';

/** A piece that is not broken across lines, and how many groups hold it. */
interface Atom {
  readonly piece: Piece;
  readonly depth: number;
}

/** Widths are estimates, in ems of Computer Modern. */
export const INDENT = 1;
export const GAP = 2;
const TYPEWRITER = 0.525;
const SCRIPT_SCALE = 0.8;
const SYMBOL_WIDTH: Record<Spacing, number> = { arrow: 1.6, relation: 0.78, operator: 0.7, ordinary: 0.45 };

export function atomsOf(root: Piece): Atom[] {
  const atoms: Atom[] = [];
  const waiting: Atom[] = [{ piece: root, depth: 0 }];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const { piece, depth } = next;
    if (piece.kind !== 'group') atoms.push(next);
    else for (const part of piece.pieces.toReversed()) waiting.push({ piece: part, depth: depth + 1 });
  }
  return atoms;
}

export function spacingOf(piece: Piece | undefined): Spacing {
  return (piece?.kind === 'symbol' && texSymbol(piece.text)?.spacing) || 'ordinary';
}

export function textWidth(text: string): number {
  return [...text].reduce((width, letter) => width + (/[a-z\d]/.test(letter) ? 0.55 : 0.78), 0);
}

function atomWidth(piece: Piece): number {
  switch (piece.kind) {
    case 'space':
      return 0.28;
    case 'symbol':
      return piece.text === '…' ? 1.2 : SYMBOL_WIDTH[spacingOf(piece)] * piece.text.length;
    case 'meta':
      return textWidth(piece.root) + 0.28 * piece.primes + 0.45 * (piece.digits.length + (piece.index?.length ?? 0));
    case 'cases':
      return (
        1.2 +
        Math.max(...piece.rows.map(({ value, condition }) => widthOf(value) + (condition ? 1 + widthOf(condition) : 0)))
      );
    case 'group':
    case 'superscript':
    case 'subscript':
      return SCRIPT_SCALE * widthOf({ kind: 'group', pieces: piece.pieces });
    default:
      return TYPEWRITER * piece.text.length;
  }
}

export function widthOf(piece: Piece): number {
  return atomsOf(piece).reduce((width, atom) => width + atomWidth(atom.piece), 0);
}

export function isOneOf(piece: Piece | undefined, symbols: string): boolean {
  return piece?.kind === 'symbol' && [...symbols].includes(piece.text);
}

/** What it costs to break at a space: least outside subterms, and before an arrow or after punctuation. */
function breakCost(atoms: readonly Atom[], at: number): number {
  const before = atoms[at - 1].piece;
  const after = atoms.at(at + 1)?.piece;
  const base = 2 * atoms[at].depth;
  if (after?.kind === 'cases') return Infinity;
  if (spacingOf(after) === 'arrow' || isOneOf(after, '⊢⊨')) return base - 5;
  if (isOneOf(before, ',;.|') || spacingOf(after) === 'operator') return base;
  // After a keyword that stands between two arguments.
  if (
    before.kind === 'keyword' &&
    at > 1 &&
    atoms[at - 2].piece.kind === 'space' &&
    atoms[at - 2].depth === atoms[at].depth
  )
    return base;
  return base + (spacingOf(after) === 'relation' ? 4 : 8);
}

/** Fills lines of at most `width`, as far as the spaces allow. Lines after the first leave room for an indent. */
export function breakLines(root: Piece, width: number): Piece[][] {
  const atoms = atomsOf(root);
  const lines: Piece[][] = [];
  for (let start = 0; start < atoms.length;) {
    const room = lines.length === 0 ? width : width - INDENT;
    let best: { at: number; cost: number } | undefined;
    let used = 0;
    let end = start;
    for (; end < atoms.length && (used <= room || best === undefined); end++) {
      if (atoms[end].piece.kind === 'space' && end > start) {
        const cost = breakCost(atoms, end) + 8 * (1 - used / room) ** 2;
        if (cost < Infinity && (best === undefined || cost <= best.cost)) best = { at: end, cost };
      }
      // A table of cases is fitted by itself.
      if (atoms[end].piece.kind !== 'cases') used += atomWidth(atoms[end].piece);
    }
    if (used > room && best !== undefined) end = best.at;
    lines.push(atoms.slice(start, end).map(({ piece }) => piece));
    start = end + 1;
  }
  return lines;
}

/** Puts items side by side, in order, in as few and as even rows as fit. */
export function packRows<T>(items: readonly T[], width: number, measure: (item: T) => number): T[][] {
  const widths = items.map(measure);
  const pack = (room: number): T[][] => {
    const rows: T[][] = [];
    let used = Infinity;
    items.forEach((item, i) => {
      used += GAP + widths[i];
      if (used <= room) rows[rows.length - 1].push(item);
      else {
        rows.push([item]);
        used = widths[i];
      }
    });
    return rows;
  };
  let rows = pack(width);
  for (let room = width - GAP; room > width / 2 && pack(room).length === rows.length; room -= GAP) rows = pack(room);
  return rows;
}
