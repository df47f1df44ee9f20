import { type Metavariable, type Piece, type Word, symbol } from '../print/pieces.js';
import { latexText, oneLine } from './escape.js';
import { INDENT, atomsOf, breakLines, isOneOf, spacingOf, widthOf } from './lines.js';
import { type Typesettable, programSorts } from './sorts.js';
import { texSymbol } from './symbols.js';

/** `latex` is for pdflatex; `web` is what KaTeX and GitHub's MathJax both read. */
export type Dialect = 'latex' | 'web';

/** The pieces that differ from another formula's, and how each is highlighted. */
export interface Marks {
  readonly pieces: ReadonlySet<Piece>;
  readonly highlight: (tex: string) => string;
}

type Font = 'tt' | 'it' | 'bf' | 'rm';

/** In text, MathJax reads no escapes, and a raw `<`, `|` or backtick would be taken for Markdown. */
const WEB_PUNCTUATION = new Map([
  ['<', '{\\lt}'],
  ['>', '{\\gt}'],
  ['`', '\\text{‘}'],
  ["'", '\\text{’}'],
  ['"', '\\text{”}'],
  ['-', '\\text{-}'],
  [' ', '\\ '],
]);

/** TeX would read a letter after a command as part of it. */
function joined(parts: readonly string[]): string {
  return parts
    .map((part, i) => (i > 0 && /\\[A-Za-z]+$/.test(parts[i - 1]) && /^\p{L}/u.test(part) ? ` ${part}` : part))
    .join('');
}

function isScript(piece: Piece | undefined): boolean {
  return piece?.kind === 'superscript' || piece?.kind === 'subscript';
}

/** Rows of a table in math mode. A row must not begin with what `\\` could take for its argument. */
export function texArray(columns: string, rows: readonly string[], dialect: Dialect, top = false): string {
  const body = rows.map((row) => (/^[[*]/.test(row) ? `{}${row}` : row)).join(' \\\\ ');
  const opening = dialect === 'web' ? `{${columns}}` : `${top ? '[t]' : ''}{@{}${columns}@{}}`;
  return `{\\begin{array}${opening} ${body} \\end{array}}`;
}

/** Turns pieces into TeX for math mode. */
export class MathWriter {
  private readonly inPrograms: ReadonlySet<string>;

  constructor(
    readonly ruleSet: Typesettable,
    readonly dialect: Dialect,
    private readonly marks?: Marks,
  ) {
    const sorts = programSorts(ruleSet);
    this.inPrograms = new Set(
      ruleSet.signature.constructors.filter(({ sort }) => sorts.has(sort)).map(({ name }) => name),
    );
  }

  /** As lines of at most `width` ems, all but the first indented. */
  lines(piece: Piece, width: number): string[] {
    return breakLines(piece, width).map(
      (line, i) => (i === 0 ? '' : '\\quad {}') + this.line(line, width - INDENT * i),
    );
  }

  formula(piece: Piece, width = Infinity): string {
    const lines = this.lines(piece, width);
    return lines.length > 1 ? texArray('l', lines, this.dialect) : (lines.at(0) ?? '');
  }

  text(font: Font, text: string): string {
    if (this.dialect === 'latex') return `\\text${font}{${latexText(text)}}`;
    const parts = oneLine(text).match(/[\p{Script=Latin}\d](?:[\p{Script=Latin}\p{M}\d]| (?=\w))*|./gu) ?? [];
    return joined(
      parts.map((part) => {
        const [base, accent] = part.normalize('NFD');
        const accented =
          accent === '\u0301' && /\p{Script=Greek}/u.test(base)
            ? `\\acute{${texSymbol(base)?.tex ?? base}}`
            : undefined;
        const known = WEB_PUNCTUATION.get(part) ?? texSymbol(part)?.tex ?? accented ?? /^\p{Sm}$/u.exec(part)?.[0];
        return known === undefined ? `\\text${font}{${part}}` : `{${known}}`;
      }),
    );
  }

  private line(written: readonly Piece[], width: number): string {
    // A bar with space on both sides is a relation; any other is a bracket.
    const isOpen = (at: number): boolean => at >= written.length || written[at].kind === 'space';
    const pieces = written.map((piece, at) =>
      isOneOf(piece, '|') && at > 0 && isOpen(at - 1) && isOpen(at + 1) ? symbol('∣') : piece,
    );
    return joined(
      pieces.map((piece, at) => {
        if (piece.kind === 'space') return this.space(pieces, at);
        if (piece.kind === 'cases')
          return this.cases(piece, width - widthOf({ kind: 'group', pieces: pieces.slice(0, at) }));
        if ('pieces' in piece) {
          const inner = this.line(
            atomsOf({ kind: 'group', pieces: piece.pieces }).map((atom) => atom.piece),
            Infinity,
          );
          const before = pieces[at - 1] as Piece | undefined;
          const isTaken = isScript(before) || (before?.kind === 'meta' && /['_]/.test(this.metavariable(before)));
          return `${isTaken ? '{}' : ''}${piece.kind === 'superscript' ? '^' : '_'}{${inner}}`;
        }
        const tex = piece.kind === 'meta' ? this.metavariable(piece) : this.word(piece);
        if (!this.marks?.pieces.has(piece)) return tex;
        const spacing = spacingOf(piece);
        return `${spacing === 'ordinary' ? '' : spacing === 'operator' ? '\\mathbin' : '\\mathrel'}{${this.marks.highlight(tex)}}`;
      }),
    );
  }

  /** TeX spaces relations, operators and commas by itself. */
  private space(pieces: readonly Piece[], at: number): string {
    let previous = at - 1;
    while (isScript(pieces[previous])) previous--;
    const before = pieces[previous] as Piece | undefined;
    const spacings = [spacingOf(before), spacingOf(pieces.at(at + 1))];
    if (spacings.includes('arrow')) return ' \\; ';
    return isOneOf(before, ',;∀') || spacings.some((spacing) => spacing !== 'ordinary') ? ' ' : '~';
  }

  private cases({ rows }: Piece & { kind: 'cases' }, width: number): string {
    const widest = (pieces: readonly (Piece | undefined)[]): number =>
      Math.max(...pieces.map((p) => (p ? widthOf(p) : 0)));
    const room = width - 2 * INDENT;
    const fits = widest(rows.map(({ value }) => value)) + widest(rows.map(({ condition }) => condition)) <= room;
    const lines = rows.flatMap(({ value, condition }) => {
      if (fits) return [`${this.formula(value)} & ${condition ? this.formula(condition) : ''}`];
      const conditions = condition ? this.lines(condition, room - 2 * INDENT) : [];
      return [...this.lines(value, room), ...conditions.map((line) => `\\qquad ${line}`)];
    });
    return `\\left\\lbrace ${texArray(fits ? 'll' : 'l', lines, this.dialect)} \\right.`;
  }

  private italic(text: string): string {
    if (/^[A-Za-z]+$/.test(text)) return text.length === 1 ? text : `\\mathit{${text}}`;
    return texSymbol(text)?.tex ?? this.text('it', text);
  }

  private metavariable({ root, bar, digits, primes, index }: Metavariable): string {
    const letters = this.italic(root);
    const subscript = [digits, index ?? ''].filter((part) => part !== '').join(',');
    const barred = bar ? `\\${root.length === 1 ? 'bar' : 'overline'}{${letters}}` : letters;
    return `${barred}${"'".repeat(primes)}${subscript === '' ? '' : `_{${subscript}}`}`;
  }

  private word({ kind, text, owner }: Word): string {
    switch (kind) {
      case 'number':
        return text.startsWith('-') ? `{${text}}` : text;
      case 'function':
        return this.italic(text);
      case 'predicate':
        return this.text('bf', text);
      case 'prose':
        return this.text('rm', text);
      case 'name':
        return this.text('tt', text);
      case 'keyword':
        // As is the custom, what only a running machine holds is in italics, and what a programmer types is not.
        return owner !== undefined && !this.inPrograms.has(owner) && /^\p{Ll}/u.test(text)
          ? this.italic(text)
          : this.text('tt', text);
      case 'symbol':
        return this.symbol(text);
    }
  }

  private symbol(text: string): string {
    if (this.dialect === 'web' && (text === '<' || text === '>')) return text === '<' ? '\\lt' : '\\gt';
    const known = texSymbol(text)?.tex;
    if (known !== undefined) return known;
    const characters = [...text];
    return characters.length === 1
      ? this.text('rm', text)
      : characters.map((part) => `{${this.symbol(part)}}`).join('');
  }
}
