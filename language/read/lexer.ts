import moo from 'moo';
import { LIMITS } from '../../engine/limits.js';
import type { Locator } from './locator.js';
import type { Place, Token } from './tree.js';
import { KEYWORDS, OPERATOR_LEVELS } from './vocabulary.js';

const RULES: moo.Rules = {
  space: { match: /\s+/, lineBreaks: true },
  comment: { match: /\/\/[^\n]*|\/\*[^]*?\*\//, lineBreaks: true },
  openComment: /\/\*/,
  integer: /[0-9]+/,
  // Unicode classes are slow to compile, so anything beyond ASCII passes here and is judged in `checkedName`.
  name: /(?:[A-Za-z_]|[^\s\0-\x7f])[^\s\0-/:-@[-^`{-\x7f]*/,
  symbol: [...OPERATOR_LEVELS.flat(), '!', '=', '.', ',', ':', ';', '(', ')', '[', ']', '{', '}'],
  stray: moo.error,
};

const ENDS_STATEMENT = new Set(['name', 'integer', 'true', 'false', 'null', 'this', ')', ']', '}']);
const CONTINUES_STATEMENT = new Set(['else', 'in', '.', 'end']);
const OPENERS = new Set(['(', '[', '{']);
const CLOSERS = new Set([')', ']', '}']);

/** Hands out tokens one at a time, with a `newline` only where a line end ends a statement, and `end` last. */
export class Lexer {
  /** The brackets that are open before the token last handed out. */
  readonly open: Token[] = [];
  private readonly raw = moo.compile(RULES);
  /** A `let` nests like a bracket until its `in`. */
  private openLets = 0;
  private scanned = 0;
  private previous: Token | undefined;
  private waiting: Token | undefined;
  private lineEnd: number | undefined;

  constructor(private readonly locator: Locator) {
    this.raw.reset(locator.source.text);
  }

  next(): Token | undefined {
    if (this.previous?.type === 'end') return undefined;
    if (this.previous !== undefined) this.trackNesting(this.previous);
    let token = this.waiting ?? this.scan();
    this.waiting = undefined;
    if (this.lineEnd !== undefined && this.lineEndCounts(token)) {
      this.waiting = token;
      token = { type: 'newline', value: '\n', start: this.lineEnd, end: this.lineEnd + 1 };
    }
    this.lineEnd = undefined;
    this.previous = token;
    return token;
  }

  private lineEndCounts(next: Token): boolean {
    const inBlock = (this.open.at(-1)?.type ?? '{') === '{';
    return inBlock && ENDS_STATEMENT.has(this.previous?.type ?? '') && !CONTINUES_STATEMENT.has(next.type);
  }

  private trackNesting(token: Token): void {
    if (OPENERS.has(token.type)) this.open.push(token);
    else if (CLOSERS.has(token.type)) this.open.pop();
    else if (token.type === 'let') this.openLets++;
    else if (token.type === 'in') this.openLets--;
    if (this.open.length + this.openLets > LIMITS.programNesting) {
      this.locator.refuse('limit', `the program nests deeper than the limit of ${LIMITS.programNesting} levels`, token);
    }
  }

  private scan(): Token {
    for (let raw = this.raw.next(); raw !== undefined; raw = this.raw.next()) {
      const { type, text, offset: start } = raw;
      const end = start + text.length;
      if (type !== 'space' && type !== 'comment' && ++this.scanned > LIMITS.programTokens) {
        const message = `the program is longer than the limit of ${LIMITS.programTokens} words and symbols`;
        this.locator.refuse('limit', message, { start, end });
      }
      if (type === 'name') return { type: KEYWORDS.has(text) ? text : type, value: this.checkedName(raw), start, end };
      if (type === 'integer') return { type, value: text, start, end };
      if (type === 'symbol') return { type: text, value: text, start, end };
      if (type === 'stray') this.refuseCharacter(start);
      if (type === 'openComment') this.refuse('this comment never ends: expected `*/`', { start, end });
      if (raw.lineBreaks > 0) this.lineEnd ??= start + text.indexOf('\n');
    }
    const end = this.previous?.end ?? 0;
    return { type: 'end', value: '', start: end, end };
  }

  private checkedName({ text, offset }: moo.Token): string {
    if (/^\w+$/.test(text)) return text;
    const stray = text.search(new RegExp('^[^\\p{ID_Start}_]|\\P{ID_Continue}', 'u'));
    if (stray >= 0) this.refuseCharacter(offset + stray);
    return text.normalize('NFC');
  }

  private refuseCharacter(start: number): never {
    const point = this.locator.source.text.codePointAt(start) ?? 0;
    const character = String.fromCodePoint(point);
    const code = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
    const shown = new RegExp('\\p{C}', 'u').test(character) ? code : `\`${character}\` (${code})`;
    const message = `unexpected character ${shown}: expected a name, a number, an operator or a bracket`;
    return this.refuse(message, { start, end: start + character.length });
  }

  private refuse(message: string, place: Place): never {
    return this.locator.refuse('syntax', message, place);
  }
}
