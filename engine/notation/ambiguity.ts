import { refuse } from '../diagnostic.js';
import { partsOf } from './chart.js';
import type { Reading } from './grammar.js';
import type { Token } from './lexer.js';
import { spanning } from './lines.js';

const LONGEST_SHOWN = 60;

/** The text of a phrase, with each of `grouped` in parentheses. */
export function quote(
  { from, to }: Pick<Reading, 'from' | 'to'>,
  tokens: readonly Token[],
  grouped: readonly Reading[] = [],
): string {
  const shown = tokens.slice(from, Math.min(to + 1, from + LONGEST_SHOWN)).map(({ text, at }, offset) => {
    const index = from + offset;
    const before = tokens[index - 1]?.at;
    const spaced = offset > 0 && (before.line !== at.line || before.column + (before.length ?? 0) < at.column);
    const count = (end: 'from' | 'to'): number => grouped.filter((part) => part[end] === index).length;
    return (spaced ? ' ' : '') + '('.repeat(count('from')) + text + ')'.repeat(count('to'));
  });
  return shown.join('') + (to - from < LONGEST_SHOWN ? '' : ' …');
}

function labelled(reading: Reading): Reading[] {
  return partsOf(reading).filter(({ production }) => production?.label !== undefined);
}

function identity({ from, to, production }: Reading): string {
  return `${from} ${to} ${production?.label} ${production?.sort}`;
}

/** Shows a reading by what sets it apart from the other. */
function show(reading: Reading, other: Reading, tokens: readonly Token[]): string {
  const shared = new Set(labelled(other).map(identity));
  const own = labelled(reading).filter((part) => !shared.has(identity(part)));
  const grouped = own.filter(({ from, to }) => from < to && (from > reading.from || to < reading.to));
  const labels = [...new Set((own.length > 0 ? own : labelled(reading)).map(({ production }) => production?.label))];
  return `${quote(reading, tokens, grouped)}    (as ${labels.slice(0, 3).join(', ') || reading.sort})`;
}

/** Refuses a reading if another is as good, and points at the smallest phrase where they part. */
export function refuseAmbiguity(reading: Reading, tokens: readonly Token[]): void {
  const size = ({ from, to }: Reading): number => to - from;
  const phrase = partsOf(reading)
    .filter(({ rival }) => rival !== undefined)
    .sort((a, b) => size(a) - size(b))
    .at(0);
  if (phrase?.rival === undefined) return;
  refuse(
    'ambiguous',
    `\`${quote(phrase, tokens)}\` can be read in two ways`,
    spanning(tokens[phrase.from].at, tokens[phrase.to].at),
    [
      `1. ${show(phrase, phrase.rival, tokens)}`,
      `2. ${show(phrase.rival, phrase, tokens)}`,
      'add parentheses, give the constructors a precedence (@left, @right, @prec), or change a notation',
    ],
  );
}
