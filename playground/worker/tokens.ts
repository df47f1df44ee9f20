import { layoutValue } from '../../engine/print/instance.js';
import type { Notations, Piece } from '../../engine/print/pieces.js';
import { renderText } from '../../engine/print/text.js';
import type { Value } from '../../engine/terms/value.js';
import type { Token } from '../protocol.js';

const DEPTHS = [12, 8, 5, 3, 2, 1];
const ITEMS_SHOWN = 6;

/** `piece` must be of a bounded depth. `aliases` gives the observed name of an address. */
export function tokensOf(piece: Piece, aliases?: (text: string) => string | undefined): Token[] {
  switch (piece.kind) {
    case 'group':
      return piece.pieces.flatMap((part) => tokensOf(part, aliases));
    case 'superscript':
    case 'subscript':
      return [
        { kind: piece.kind === 'subscript' ? 'sub' : 'sup', tokens: tokensOf({ ...piece, kind: 'group' }, aliases) },
      ];
    case 'name':
      return [{ kind: 'name', text: piece.text, alias: aliases?.(piece.text) }];
    case 'keyword':
    case 'number':
    case 'meta':
      return [{ kind: piece.kind, text: renderText(piece) }];
    default:
      return [{ kind: 'plain', text: renderText(piece) }];
  }
}

/** As deep as fits in about so many characters. */
export function abridged(notations: Notations, value: Value, room: number, sort?: string): Piece {
  // From the shallowest up, since a deep layout of a bushy term is large.
  let fitting: Piece | undefined;
  let shown = '';
  for (const depth of DEPTHS.toReversed()) {
    const piece = layoutValue(notations, value, { depth, width: ITEMS_SHOWN }, sort);
    const text = renderText(piece);
    if (fitting !== undefined && (text.length > room || text === shown)) break;
    [fitting, shown] = [piece, text];
  }
  return fitting as Piece;
}
