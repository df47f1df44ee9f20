import type { RuleSet } from '../rules/rule-set.js';

/** All that printing needs of a rule set. */
export type Notations = Pick<RuleSet, 'signature' | 'judgments' | 'helpers'>;

/** A formula laid out, for any medium. */
export type Piece = Word | Metavariable | Group | CaseTable | { readonly kind: 'space' };

/**
 * A `keyword` belongs to a constructor, a `function` to a helper, a `predicate` to a judgment, and `prose` to the rule
 * notation itself. A `name` is the user's text.
 */
export interface Word {
  readonly kind: 'keyword' | 'function' | 'predicate' | 'prose' | 'symbol' | 'number' | 'name';
  readonly text: string;
  /** Plain text needs quotation marks to read it back. */
  readonly quoted?: boolean;
  /** The constructor whose notation it is from. */
  readonly owner?: string;
}

export interface Metavariable {
  readonly kind: 'meta';
  readonly root: string;
  readonly bar: boolean;
  readonly digits: string;
  readonly primes: number;
  readonly index?: string;
}

/** A group is one subterm or subformula: a line is best broken outside it. */
export interface Group {
  readonly kind: 'group' | 'superscript' | 'subscript';
  readonly pieces: Piece[];
}

export interface CaseTable {
  readonly kind: 'cases';
  readonly rows: readonly { readonly value: Piece; readonly condition?: Piece }[];
}

export const SPACE: Piece = { kind: 'space' };

export function symbol(text: string): Word {
  return { kind: 'symbol', text };
}

export function prose(text: string): Word {
  return { kind: 'prose', text };
}

export function group(...pieces: Piece[]): Group {
  return { kind: 'group', pieces };
}

export function infix(text: string): Piece[] {
  return [SPACE, symbol(text), SPACE];
}

export const COMMA: readonly Piece[] = [symbol(','), SPACE];

export function separated(items: readonly Piece[], separator: readonly Piece[]): Piece[] {
  return items.flatMap((item, i) => (i === 0 ? [item] : [...separator, item]));
}

export function enclosed(open: string, inside: readonly Piece[], close: string): Piece[] {
  return [symbol(open), ...inside, symbol(close)];
}
