import type { NotationPart, Span } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { type Line, type Word, wordsOf } from './lines.js';
import type { Roots } from './roots.js';
import { QUOTED, spell, SUBSCRIPT, unquote, WORD } from './spelling.js';

const OPERATOR = String.raw`(?:[\-+*/%=!<>&|~:.#$?]|\\(?![A-Za-z]))+`;
const TOKEN = new RegExp(String.raw`${QUOTED}|@[a-z]+|${WORD}${SUBSCRIPT}|\d+|${OPERATOR}|\S`, 'gu');
const ONE_TOKEN = new RegExp(String.raw`^(?:${WORD}|\d+|${OPERATOR}|[^\s"])$`, 'u');

/** The words and symbols of a declaration. Here, unlike in a formula, a run of operator characters is one symbol. */
export function declarationWords(line: Line): Word[] {
  const words = wordsOf(line, TOKEN);
  if (words.length > LIMITS.formulaTokens)
    refuse(
      'limit',
      `a declaration may have at most ${LIMITS.formulaTokens} words and symbols`,
      words[LIMITS.formulaTokens].at,
    );
  return words;
}

export function isKeyword(text: string): boolean {
  return text.length <= LIMITS.lineLength && ONE_TOKEN.test(text);
}

function readPart({ text, at }: Word, roots: Roots): NotationPart {
  const meta = roots.read(text);
  if (meta !== undefined) return { meta: meta.name, sort: meta.sort };
  const keyword = spell(text.length > 1 && text.startsWith('"') ? unquote(text) : text);
  if (!isKeyword(keyword)) refuse('bad-notation', `\`${text}\` is not one word or one symbol`, at);
  if (/^\\[A-Za-z]/.test(keyword)) refuse('unknown-symbol', `unknown symbol \`${text}\`; write it in Unicode`, at);
  if (/^\p{L}.*['′’]$/u.test(keyword)) {
    refuse('unknown-metavariable', `\`${text}\` is not a metavariable: no sort has its root`, at);
  }
  return { text: keyword };
}

/** `where` is blamed if there are no words. */
export function readNotation(words: readonly Word[], roots: Roots, where: Span): NotationPart[] {
  if (words.length === 0) refuse('bad-notation', 'a notation is missing here', where);
  const opened: { text: string }[] = [];
  return words.map((word, index) => {
    const part = readPart(word, roots);
    const before = index === 0 ? undefined : words[index - 1].at;
    if (before !== undefined && (before.line < word.at.line || before.column + (before.length ?? 0) < word.at.column)) {
      part.spaced = true;
    }
    if ('text' in part && word.text === '<') opened.push(part);
    const opening = word.text === '>' ? opened.pop() : undefined;
    if (opening === undefined) return part;
    opening.text = '⟨';
    return { ...part, text: '⟩' };
  });
}
