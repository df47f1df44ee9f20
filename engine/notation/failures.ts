import { refuse } from '../diagnostic.js';
import { didYouMean } from '../nearest.js';
import { quote } from './ambiguity.js';
import { type Failure, partsOf } from './chart.js';
import type { Grammar, Reading } from './grammar.js';
import { BARE_NAME, type Token } from './lexer.js';
import { spanning } from './lines.js';
import { showNotation, spell } from './spelling.js';
import { type Notated, notationsOf, OBSERVATION_ARITIES, type Syntax } from './syntax.js';

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['⟨', '⟩'],
]);
const MOST_EXPECTED = 6;
/** These can follow almost any term, so they are the last to be suggested. */
const COMMONPLACE = '∧ ≠ ∈ ∉ :: ++ ∪ ⊎ ⊆ # ∨ ⇒ < ≤ > ≥ + - * / % _ ↦ |'.split(' ');

function keywordsOf({ notation }: Notated): string[] {
  return notation.flatMap((part) => ('text' in part ? [part.text] : []));
}

function howWritten({ kind, name, notation }: Notated): string {
  return `${kind} ${name} is written \`${showNotation(notation)}\``;
}

/** Refuses the first word or symbol that no declaration has. */
export function refuseUnknown(tokens: readonly Token[], syntax: Syntax, grammar: Grammar): void {
  const index = tokens.findIndex(({ keys }) => keys.length === 0);
  if (index < 0) return;
  const { text, at } = tokens[index];
  const notations = notationsOf(syntax);
  if (/^(∃|\\?exists)$/.test(text)) {
    refuse('unknown-symbol', 'there is no ∃: `x ∈ xs` binds x to some item, for the premises that follow', at);
  }
  if (!/^\p{L}/u.test(text)) {
    const judgments = [...syntax.judgments.values()].map(({ notation }) => showNotation(notation));
    const shown = /\p{C}/u.test(text)
      ? `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`
      : `\`${text}\``;
    refuse('unknown-symbol', `no judgment, constructor or helper is written with ${shown}`, at, [
      ...(judgments.length > 0 ? [`the judgments are:  ${judgments.join('   ')}`] : []),
    ]);
  }
  const named = notations.find(({ name }) => name === text);
  const words = [...grammar.keywords].filter((word) => /^\p{L}\S+$/u.test(word));
  const notes = named === undefined ? didYouMean(text, words) : [howWritten(named)];
  if (tokens[index - 1]?.text === 'observe') {
    refuse('unknown-observation', `unknown observation \`${text}\``, at, [
      `there are: ${[...OBSERVATION_ARITIES.keys()].join(', ')}`,
    ]);
  }
  if (tokens[index + 1]?.text === '(' && text.length > 2)
    refuse('unknown-helper', `unknown helper or constructor \`${text}\``, at, notes);
  const stem = text.replace(/[\d_'′].*/, '');
  if (stem.length > 2 && notes.length > 0)
    refuse('unknown-keyword', `unknown keyword or metavariable \`${text}\``, at, notes);
  refuse('unknown-metavariable', `unknown metavariable \`${text}\`: no sort has the root \`${stem}\``, at, [
    ...didYouMean(stem, syntax.roots.sorts.keys()),
    `the roots are: ${[...syntax.roots.sorts.keys()].join(' ')}`,
  ]);
}

export function refuseUnbalanced(tokens: readonly Token[]): void {
  // An angle bracket may be closed in ASCII, and then cannot be told from a comparison.
  const counts = (text: string): boolean => !'⟨⟩'.includes(text) || !hasAsciiAngles;
  const hasAsciiAngles = tokens.some(({ text }) => text === '<' || text === '>');
  const closers = [...CLOSERS.values()];
  const open: Token[] = [];
  const unclosed = ({ text, at }: Token): never => refuse('unclosed-bracket', `this \`${text}\` is never closed`, at);
  for (const token of tokens.filter(({ text }) => counts(text))) {
    if (CLOSERS.has(token.text)) open.push(token);
    if (!closers.includes(token.text)) continue;
    const opener = open.pop();
    if (opener !== undefined && CLOSERS.get(opener.text) === token.text) continue;
    if (opener !== undefined && open.some(({ text }) => CLOSERS.get(text) === token.text)) unclosed(opener);
    const notes =
      opener === undefined
        ? []
        : [`the open bracket is the \`${opener.text}\` at ${opener.at.line}:${opener.at.column}`];
    refuse('unopened-bracket', `this \`${token.text}\` closes nothing`, token.at, notes);
  }
  if (open.length > 0) unclosed(open[open.length - 1]);
}

/** The arguments between the parenthesis at `open` and its mate, and where the mate is. */
function countArguments(tokens: readonly Token[], open: number): { count: number; close: number } {
  let [depth, count, close] = [0, 1, open];
  for (; close < tokens.length - 1; close++) {
    const { text } = tokens[close];
    if (CLOSERS.has(text) || text === '<') depth++;
    else if (')]}⟩>'.includes(text) && --depth === 0) break;
    else if (text === ',' && depth === 1) count++;
  }
  return { count: close === open + 1 ? 0 : count, close };
}

/** Refuses the innermost `name(…)` around the failure, if no notation of that name takes as many arguments. */
export function refuseArity(tokens: readonly Token[], { position }: Failure, syntax: Syntax): void {
  const applied = notationsOf(syntax).filter(
    (each) => /^\S+ \( (, )*\)$/.test(keywordsOf(each).join(' ')) && 'text' in each.notation[0],
  );
  const arity = ({ notation }: Notated): number => notation.filter((part) => 'meta' in part).length;
  const takesAny = ({ notation }: Notated): boolean =>
    notation.length === 4 && 'sort' in notation[2] && notation[2].sort.endsWith('*');
  for (let index = Math.min(position, tokens.length) - 2; index >= Math.max(0, position - 200); index--) {
    const forms = applied.filter(
      ({ notation }) => (notation[0] as { text: string }).text === spell(tokens[index].text),
    );
    if (forms.length === 0 || tokens[index + 1].text !== '(') continue;
    const { count, close } = countArguments(tokens, index + 1);
    if (close < position || forms.some((form) => arity(form) === count || takesAny(form))) continue;
    const arities = [...new Set(forms.map(arity))].sort().join(' or ');
    const noun = arities === '1' ? 'argument' : 'arguments';
    const message = `\`${tokens[index].text}\` takes ${arities} ${noun}, but is given ${count}`;
    refuse('wrong-arity', message, spanning(tokens[index].at, tokens[close].at), forms.map(howWritten));
  }
}

/** `reading` comes from a lenient grammar. Refuses its first term of the wrong sort, if that is sound within. */
export function refuseMismatch(reading: Reading, tokens: readonly Token[]): void {
  const mismatchesIn = (whole: Reading): Reading[] =>
    partsOf(whole).filter(({ production }) => production?.mismatches !== undefined);
  const wrong = mismatchesIn(reading)
    .sort((a, b) => a.from - b.from)
    .at(0);
  if (wrong === undefined || mismatchesIn(wrong).length > 1) return;
  const [found, expected] = [wrong.children[0].sort, wrong.production?.mismatches];
  const message = `\`${quote(wrong, tokens)}\` has sort ${found}, but sort ${expected} is expected here`;
  refuse('wrong-sort', message, spanning(tokens[wrong.from].at, tokens[wrong.to].at));
}

export function refuseUnexpected(
  tokens: readonly Token[],
  { position, expected }: Failure,
  syntax: Syntax,
  grammar: Grammar,
): never {
  const rank = (text: string): number => COMMONPLACE.indexOf(text.slice(1, -1));
  const described = expected.map((symbol) => {
    if (typeof symbol === 'string') return grammar.descriptions.get(symbol) ?? symbol;
    return symbol.key.includes(' ') ? symbol.key : `\`${symbol.text ?? symbol.key}\``;
  });
  const choices = [...new Set(described)].sort((a, b) => rank(a) - rank(b));
  const shown = choices.slice(0, MOST_EXPECTED);
  const last = choices.length > shown.length ? 'more' : (shown.pop() ?? 'nothing more');
  const expectation = `expected ${shown.length > 0 ? `${shown.join(', ')} or ` : ''}${last}`;
  const token = tokens.at(position);
  if (token === undefined) {
    const { at } = tokens[position - 1];
    refuse('unexpected-end', `this ends too early: ${expectation}`, {
      ...at,
      column: at.column + (at.length ?? 0),
      length: 1,
    });
  }
  const sort = token.meta === undefined ? '' : ` (of sort ${token.meta.sort})`;
  const words = expected.flatMap((symbol) => (typeof symbol === 'string' ? [] : [symbol.key]));
  const notes = token.keys.includes(BARE_NAME) && token.text.length > 2 ? didYouMean(token.text, words) : [];
  const canOnlyJoin = choices.every((choice) => ['`∧`', '`∨`', '`⇒`'].includes(choice));
  if (canOnlyJoin && choices.length > 0) notes.push('premises stand one a line');
  if (token.text === 'in' && choices.includes('`∈`')) notes.push('in ASCII, ∈ is `\\in`');
  const named = notationsOf(syntax).find(({ name }) => name === token.text);
  if (named !== undefined) notes.push(howWritten(named));
  return refuse('syntax', `unexpected \`${token.text}\`${sort}: ${expectation}`, token.at, notes);
}
