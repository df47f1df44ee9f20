import { type Metavariable, type Piece, SPACE, prose } from './pieces.js';

function metavariableText({ root, bar, digits, primes, index }: Metavariable): string {
  const subscript = index === undefined ? '' : index.length === 1 ? `_${index}` : `_{${index}}`;
  return `${root}${bar ? 's' : ''}${digits}${"'".repeat(primes)}${subscript}`;
}

/** In the rule notation. The branches of a `cases` go on lines of their own, indented by two spaces. */
export function renderText(root: Piece): string {
  const waiting = [root];
  const later = (pieces: readonly Piece[]): void => {
    for (let i = pieces.length - 1; i >= 0; i--) waiting.push(pieces[i]);
  };
  const words: string[] = [];
  let previous: Piece | undefined;
  for (let piece = waiting.pop(); piece !== undefined; piece = waiting.pop()) {
    if ('text' in piece) words.push(piece.quoted ? JSON.stringify(piece.text) : piece.text);
    else if (piece.kind === 'space') words.push(' ');
    else if (piece.kind === 'meta') words.push(metavariableText(piece));
    else if (piece.kind === 'cases') {
      words.push('cases');
      later(
        piece.rows.flatMap(({ value, condition }) => [
          prose('\n  '),
          value,
          ...(condition ? [SPACE, SPACE, condition] : []),
        ]),
      );
    } else {
      // A name may hold an underscore, so one before a subscript is closed off.
      if (piece.kind === 'subscript' && previous?.kind === 'name')
        words[words.length - 1] = JSON.stringify(previous.text);
      if (piece.kind !== 'group') words.push(piece.kind === 'superscript' ? '^' : '_');
      later(piece.pieces);
    }
    previous = piece;
  }
  return words.join('');
}
