import type { NotationPart, Span } from '../../spec/rule.generated.js';
import { keyOf } from './spelling.js';

/** A phrase, read one way. `from` and `to` are the positions of its first and last tokens. */
export interface Reading {
  readonly value: unknown;
  readonly from: number;
  readonly to: number;
  readonly children: readonly Reading[];
  /** The reading of least cost wins. */
  readonly cost: number;
  /** Whether it has a lifted sequence that no entry or premise has yet taken up. */
  readonly lifted: boolean;
  readonly sort?: string;
  /** The loosest operators along its open edges. A closed edge is infinitely tight. */
  readonly family?: Family;
  readonly left: number;
  readonly right: number;
  readonly production?: Production;
  /** Another reading of the same phrase, just as good. */
  rival?: Reading;
}

/** Precedence is compared only within a family. */
export type Family = 'declared' | 'built-in' | 'logic';

export interface Operator {
  readonly family: Family;
  readonly level: number;
  readonly associativity?: 'left' | 'right' | 'none';
  /** Which ends of the notation are operands that could swallow a neighbour. */
  readonly open: readonly [left: boolean, right: boolean];
}

/** What an operator asks of the operand on one side. */
export interface Guard {
  readonly family: Family;
  readonly level: number;
  readonly side: 'left' | 'right';
  readonly ties: boolean;
}

export interface Terminal {
  readonly key: string;
  /** A keyword as it was declared. */
  readonly text?: string;
  /** Its token is one of the values that `build` gets. */
  readonly kept?: boolean;
}

export type GrammarSymbol = string | Terminal;

export interface Production {
  readonly head: string;
  readonly body: readonly GrammarSymbol[];
  /** Gets the values of the nonterminals and kept tokens. Without it, the phrase is its one nonterminal. */
  readonly build?: (values: never, at: Span) => unknown;
  readonly accept?: (children: readonly Reading[]) => boolean;
  readonly cost?: number;
  readonly sort?: string;
  readonly lifted?: boolean;
  readonly operator?: Operator;
  readonly guard?: Guard;
  /** Names the reading in a message. */
  readonly label?: string;
  /** Only for finding out what is wrong: it takes a term of any sort where this one is expected. */
  readonly mismatches?: string;
}

/** Each outweighs any sum of those below it. */
export const COST = { mismatch: 1e14, lift: 1e11, second: 1e8, width: 1e3 };
/** The level of a notation that declares none: any operator may take it, but a postfix one. */
export const UNDECLARED_LEVEL = 1e6;
export const POSTFIX_LEVEL = Infinity;

/** `edge` is the level of the operand's edge that faces the operator. */
export function admits(guard: Guard, family: Family | undefined, edge: number): boolean {
  if (guard.level === POSTFIX_LEVEL) return edge === Infinity;
  return family !== guard.family || edge > guard.level || (guard.ties && edge === guard.level);
}

export function keyword(text: string): Terminal {
  return { key: keyOf(text), text };
}

export function kept(key: string): Terminal {
  return { key, kept: true };
}

/** A list under construction, last item first, so that adding to it takes constant time. */
export interface Chain<T> {
  readonly item: T;
  readonly before?: Chain<T>;
}

export function itemsOf<T>(chain: Chain<T>): T[] {
  const items: T[] = [];
  for (let link: Chain<T> | undefined = chain; link !== undefined; link = link.before) items.push(link.item);
  return items.reverse();
}

type Options = Omit<Production, 'head' | 'body'>;
export type Add = (body: readonly GrammarSymbol[], options?: Options) => void;

/** A grammar without empty productions. A nonterminal is defined when it is first asked for. */
export class Grammar {
  readonly productions: Production[] = [];
  readonly keywords = new Set<string>();
  /** What a message calls a nonterminal. */
  readonly descriptions = new Map<string, string>();
  private readonly pending: (() => void)[] = [];

  nonterminal(name: string, description: string, define: (add: Add) => void): string {
    // nearley keeps nonterminals as keys of plain objects.
    const head = `#${name}`;
    if (!this.descriptions.has(head)) {
      this.descriptions.set(head, description);
      this.pending.push(() => define((body, options) => this.add({ head, body, ...options })));
    }
    return head;
  }

  /** Defines every nonterminal that was asked for, and all that they ask for. */
  close(): this {
    for (let define = this.pending.pop(); define !== undefined; define = this.pending.pop()) define();
    return this;
  }

  /** One or more, as a Chain. */
  list(item: string, separator: readonly Terminal[] = [keyword(',')]): string {
    const name = `list ${separator.map(({ key }) => key).join('')} ${item}`;
    return this.nonterminal(name, this.descriptions.get(item) ?? '', (add) => {
      add([item], { build: ([only]: [unknown]): Chain<unknown> => ({ item: only }) });
      add([this.list(item, separator), ...separator, item], {
        build: ([before, last]: [Chain<unknown>, unknown]): Chain<unknown> => ({ item: last, before }),
      });
    });
  }

  /** The ways to write a notation. `argument` gives the ways to write the part at an index. */
  spellings(
    notation: readonly NotationPart[],
    argument: (sort: string, index: number) => GrammarSymbol[][],
  ): GrammarSymbol[][] {
    return notation.reduce<GrammarSymbol[][]>(
      (bodies, part, index) => {
        const ways = 'text' in part ? [[keyword(part.text)]] : argument(part.sort, index);
        return bodies.flatMap((body) => ways.map((way) => [...body, ...way]));
      },
      [[]],
    );
  }

  private add(production: Production): void {
    const { body, operator } = production;
    for (const symbol of body) if (typeof symbol !== 'string') this.keywords.add(symbol.key);
    const guarded = body.map((symbol, index) => {
      if (typeof symbol !== 'string' || operator === undefined || operator.level === UNDECLARED_LEVEL) return symbol;
      if (index === 0 && operator.open[0]) return this.operand(symbol, operator, 'left');
      return index === body.length - 1 && operator.open[1] ? this.operand(symbol, operator, 'right') : symbol;
    });
    this.productions.push({ ...production, body: guarded });
  }

  /** Rejects an operand that binds too loosely as soon as it is read, so that nothing is built on it. */
  private operand(symbol: string, { family, level, associativity }: Operator, side: Guard['side']): string {
    const guard = { family, level, side, ties: associativity === side };
    const name = `${side} ${family} ${level} ${guard.ties} ${symbol}`;
    return this.nonterminal(name, this.descriptions.get(symbol) ?? '', (add) => {
      add([symbol], {
        guard,
        accept: ([operand]) => admits(guard, operand.family, side === 'left' ? operand.right : operand.left),
      });
    });
  }
}
