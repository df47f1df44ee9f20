import type moo from 'moo';
import type { Span } from '../../spec/rule.generated.js';
import { refuse, type Source } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { spanIn, type Word } from './lines.js';
import type { Metavariable, Roots } from './roots.js';
import { INDEX, keyOf, QUOTED, spell, SUBSCRIPT, SYMBOLS, WORD, WORD_SYMBOLS } from './spelling.js';

export interface Token {
  readonly text: string;
  readonly at: Span;
  /** The terminals that it can be: a word may be a keyword, a metavariable and a name at once. */
  readonly keys: readonly string[];
  readonly meta?: Metavariable;
}

// No keyword has a space in it.
export const INTEGER = 'an integer';
export const QUOTED_NAME = 'a quoted name';
export const BARE_NAME = 'a name';
export const NEW_LINE = 'a new line';

export function metaKey(sort: string): string {
  return `sort ${sort}`;
}

const NEVER = '(?!)';
/** Repetition is bounded, because a regular expression keeps a stack as long as its match. */
const MANY = `{0,${LIMITS.lineLength}}`;
// Directly after an operand, a minus subtracts.
const NUMBER = String.raw`(?:(?<![\p{L}\p{N}')\]\}|])[\-−])?\d\d${MANY}`;
const NAME = String.raw`[\p{L}_$][\p{L}\p{M}\p{N}_$]${MANY}'${MANY}(?:%\d{1,9}){0,9}|%%?\d{1,9}`;

function anyOf(symbols: Iterable<string>): string {
  const escaped = [...symbols]
    .sort((a, b) => b.length - a.length)
    .map((text) => text.replace(/[\\^$*+?.()|[\]{}/]/g, '\\$&'));
  return escaped.join('|') || NEVER;
}

function symbolPattern(keywords: ReadonlySet<string>): string {
  return anyOf([...[...keywords].filter((keyword) => !/^[\p{L}\d]/u.test(keyword)), ...SYMBOLS.keys()]);
}

function compile(
  library: typeof moo,
  patterns: Record<string, string>,
): (text: Word) => Generator<Word & { type?: string }> {
  const rules = Object.entries(patterns).map(([type, pattern]) => [type, new RegExp(pattern, 'u')] as const);
  const lexer = library.compile({ space: /[ \t]{1,999}/u, ...Object.fromEntries(rules), other: /[^\n]/u });
  return function* (piece) {
    for (const { type, text, offset } of lexer.reset(piece.text)) {
      const at = spanIn(piece, offset, text.length);
      if (text === '"') refuse('unclosed-quote', 'this quotation mark is never closed', at);
      if (text.length > LIMITS.lineLength) refuse('limit', `this is longer than ${LIMITS.lineLength} characters`, at);
      if (type !== 'space' && type !== 'comment') yield { type, text, at };
    }
  };
}

function keysOf(type: string | undefined, text: string, keywords: ReadonlySet<string>): string[] {
  if (type === 'quoted') return [QUOTED_NAME];
  const spellings = new Set([keyOf(spell(text)), WORD_SYMBOLS.get(text) ?? '']);
  const keys = [...spellings].filter((key) => keywords.has(key));
  return type === 'number' ? [...keys, INTEGER] : keys;
}

/** `keywords` are the grammar's terminals. A token that is none of them, nor a metavariable, has no keys. */
export function formulaLexer(
  library: typeof moo,
  keywords: ReadonlySet<string>,
  roots: Roots,
): (piece: Word) => Token[] {
  const lex = compile(library, {
    quoted: QUOTED,
    number: NUMBER,
    word: WORD + SUBSCRIPT + INDEX,
    symbol: symbolPattern(keywords),
  });
  return (piece) =>
    [...lex(piece)].map(({ type, text, at }) => {
      const keys = keysOf(type, text, keywords);
      const meta = type === 'word' ? roots.read(text) : undefined;
      return meta === undefined ? { text, at, keys } : { text, at, keys: [...keys, metaKey(meta.sort)], meta };
    });
}

/** In a ground term every word may be a name, and names may hold underscores. */
export function lexGround(library: typeof moo, keywords: ReadonlySet<string>, { file, text }: Source): Token[] {
  const letters = anyOf([...keywords].filter((keyword) => /^(?![\p{Script=Latin}])\p{L}$/u.test(keyword)));
  const lowers = keywords.has('_');
  const lex = compile(library, {
    comment: String.raw`\/\/[^\n]${MANY}`,
    quoted: QUOTED,
    number: NUMBER,
    command: String.raw`\\[A-Za-z]{1,99}|${letters}`,
    raised: lowers ? String.raw`(?<=\^)\p{L}[\p{L}\p{N}]${MANY}(?=_)` : NEVER,
    lowering: lowers ? String.raw`(?<=[\p{Script=Latin}\p{N})\]\}⟩>"])_` : NEVER,
    name: NAME,
    symbol: symbolPattern(keywords),
  });
  const tokens: Token[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    for (const { type, ...word } of lex({ text: line, at: { file, line: index + 1, column: 1 } })) {
      if (tokens.length === LIMITS.groundTokens)
        refuse('limit', `a term may have at most ${LIMITS.groundTokens} words and symbols`, word.at);
      const keys = keysOf(type, word.text, keywords);
      tokens.push({ ...word, keys: type === 'name' || type === 'raised' ? [...keys, BARE_NAME] : keys });
    }
  }
  return tokens;
}
