import type { Span } from '../../spec/rule.generated.js';

/** The part of one line of a file that matters: no indentation and no comment. */
export interface Piece {
  readonly text: string;
  readonly at: Span;
  readonly indent: number;
}

/** A formal line with the lines that continue it. */
export type Line = readonly Piece[];

export interface Word {
  readonly text: string;
  readonly at: Span;
}

export function spanIn({ at }: Word, offset: number, length: number): Span {
  return { file: at.file, line: at.line, column: at.column + offset, length };
}

/** A span lies on one line, so a phrase that runs on is marked by its first token. */
export function spanning(first: Span, last: Span): Span {
  return first.line === last.line ? { ...first, length: last.column + (last.length ?? 1) - first.column } : first;
}

/** Every match of a global `pattern`. */
export function wordsOf(line: Line, pattern = /\S+/g): Word[] {
  return line.flatMap((piece) =>
    [...piece.text.matchAll(pattern)].map((found) => ({
      text: found[0],
      at: spanIn(piece, found.index, found[0].length),
    })),
  );
}

export function textOf(line: Line): string {
  return line.map(({ text }) => text).join(' ');
}

export function isBar(text: string): boolean {
  return /^[-─—–]{3,}$/.test(text);
}

/** A piece that is indented more deeply than a line's first continues that line. A bar stands alone. */
export function groupLines(pieces: readonly Piece[]): Line[] {
  const lines: Piece[][] = [];
  for (const piece of pieces) {
    const open = lines.at(-1);
    if (open !== undefined && piece.indent > open[0].indent && !isBar(open[0].text) && !isBar(piece.text))
      open.push(piece);
    else lines.push([piece]);
  }
  return lines;
}
