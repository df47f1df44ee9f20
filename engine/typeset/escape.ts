import { texSymbol } from './symbols.js';

function pairs(list: string): Map<string, string> {
  return new Map([...list.matchAll(/(\S)\s+(\S+)/g)].map(([, character, tex]) => [character, tex]));
}

/** These work in any font encoding, since the macros go into papers whose preamble is not ours. */
const LATEX_TEXT = pairs(String.raw`
  \ \textbackslash{} { \{ } \} $ \$ & \& # \# % \% _ \_ ~ \textasciitilde{} ^ \textasciicircum{} < \textless{}
  > \textgreater{} | \textbar{} " \texttt{\char34} ${'`'} \textasciigrave{} [ {[} ] {]} – -- — --- ‘ \textquoteleft{}
  ’ \textquoteright{} “ \textquotedblleft{} ” \textquotedblright{} … \dots{} § \S{} ¶ \P{} ° \textdegree{} £ \pounds{}
  € \texteuro{} © \textcopyright{} ¿ \textquestiondown{} ¡ \textexclamdown{} ß \ss{} æ \ae{} Æ \AE{} œ \oe{} Œ \OE{}
  ø \o{} Ø \O{} ł \l{} Ł \L{} ı \i{}`);

const ACCENTS = pairs(
  '\u0300 ` \u0301 \' \u0302 ^ \u0303 ~ \u0304 = \u0306 u \u0307 . \u0308 " \u030a r \u030b H \u030c v \u0323 d \u0327 c',
);

const SUBSCRIPT_ZERO = 0x2080;
const LONGEST_UNBROKEN = 24;

function latexLetter(base: string): string | undefined {
  const code = base.codePointAt(0) as number;
  if (code >= SUBSCRIPT_ZERO && code < SUBSCRIPT_ZERO + 10) return `\\textsubscript{${code - SUBSCRIPT_ZERO}}`;
  const tex = texSymbol(base)?.tex;
  return LATEX_TEXT.get(base) ?? (/[ -~]/.test(base) ? base : tex && `\\ensuremath{${tex}}`);
}

/** A character that pdflatex has no glyph for is shown by its code point. */
function latexCharacter(character: string): string {
  const [base, ...marks] = character.normalize('NFD');
  const whole = [...character].length === 1 ? latexLetter(character) : undefined;
  const letter = marks.every((mark) => ACCENTS.has(mark)) ? latexLetter(base) : undefined;
  if (whole !== undefined) return whole;
  if (letter !== undefined) return marks.reduce((tex, mark) => `\\${ACCENTS.get(mark)}{${tex}}`, letter);
  return [...character]
    .map((part) => `{[U+${part.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]}`)
    .join('');
}

export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ');
}

export function latexText(text: string): string {
  return oneLine(text).replace(/\P{M}\p{M}*|\p{M}+/gu, (character, at: number, all: string) =>
    "-,'".includes(character) && all[at + 1] === character ? `${character}{}` : latexCharacter(character),
  );
}

/** For running text: a word too long for a line can be broken. */
export function latexProse(text: string): string {
  const chunk = new RegExp(`(?:\\P{M}\\p{M}*|\\p{M}+){1,${LONGEST_UNBROKEN}}`, 'gu');
  const quoted = oneLine(text).replace(/"([^"]*)"/g, '“$1”');
  return quoted
    .split(' ')
    .map((word) => word.match(chunk)?.map(latexText).join('\\allowbreak{}') ?? '')
    .join(' ');
}

export function htmlText(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markdownText(text: string): string {
  return (
    oneLine(text)
      .trim()
      .replace(/[\\`*_[\]|~#]/g, '\\$&')
      .replace(/[&<>]/g, (character) => (character === '&' ? '&amp;' : character === '<' ? '&lt;' : '&gt;'))
      .replace(/^(\d*)([-+=.)])/, '$1\\$2')
      // GitHub finds formulas after it has undone backslashes, and only an element hides a dollar sign from that.
      .replaceAll('$', '<span>$$</span>')
  );
}

/** Distinct for distinct names, and safe in an attribute and a URL. */
export function anchorOf(kind: string, name: string): string {
  return `${kind}-${name.replace(/[^A-Za-z\d-]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}_`)}`;
}
