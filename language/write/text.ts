import { levelOf, OPERATOR_LEVELS } from '../read/vocabulary.js';

/** An expression as text, and how tightly it binds: one of the operators' levels, or of these. */
export interface Text {
  readonly text: string;
  readonly level: number;
}

const LOOSE = -1;
export const PREFIX = OPERATOR_LEVELS.length;
export const TIGHT = PREFIX + 1;

/** What is longer stays on lines of its own. */
const SHORT = 72;

export function isShort({ text }: Pick<Text, 'text'>): boolean {
  return text.length <= SHORT && !text.includes('\n');
}

export function tight(text: string): Text {
  return { text, level: TIGHT };
}

export function loose(text: string): Text {
  return { text, level: LOOSE };
}

export function atLeast(level: number, operand: Text): string {
  return operand.level >= level ? operand.text : `(${operand.text})`;
}

export function infix(left: Text, operator: string, right: Text): Text {
  const level = levelOf(operator);
  const [leftLevel, rightLevel] = operator === '::' ? [level + 1, level] : [level, level + 1];
  return { text: `${atLeast(leftLevel, left)} ${operator} ${atLeast(rightLevel, right)}`, level };
}

export function commas(items: readonly Text[]): string {
  return items.map(({ text }) => text).join(', ');
}

export function braces(lines: readonly string[]): string {
  if (lines.length === 0) return '{}';
  if (lines.length === 1 && isShort({ text: lines[0] })) return `{ ${lines[0]} }`;
  return `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
}
