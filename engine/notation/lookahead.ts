import { admits, type Grammar, type GrammarSymbol, type Operator, type Production } from './grammar.js';

function idOf(symbol: GrammarSymbol): string {
  return typeof symbol === 'string' ? symbol : ` ${symbol.key}`;
}

function push<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}

/** What the next token rules out. */
export class Lookahead {
  private readonly byFirst = new Map<string, Production[]>();
  private readonly byLast = new Map<string, Production[]>();
  private readonly successors = new Map<string, string[]>();
  private readonly followers = new Map<Production, string[]>();

  constructor({ productions }: Grammar) {
    for (const production of productions) {
      const ids = production.body.map(idOf);
      push(this.byFirst, ids[0], production);
      push(this.byLast, ids[ids.length - 1], production);
      for (let index = 1; index < ids.length; index++) push(this.successors, ids[index - 1], ids[index]);
    }
  }

  /** The productions that can begin with a token that has these keys, and the symbols that can. */
  starting(keys: readonly string[]): { productions: Production[]; symbols: ReadonlySet<string> } {
    const symbols = new Set(keys.map((key) => idOf({ key })));
    const productions: Production[] = [];
    for (const first of symbols) {
      for (const production of this.byFirst.get(first) ?? []) {
        productions.push(production);
        symbols.add(production.head);
      }
    }
    return { productions, symbols };
  }

  /**
   * Whether an operator's phrase can end before one of `symbols`. Without this, every item of `a; b; c; …` would
   * complete the whole chain before it, only for precedence to reject that.
   */
  canEnd(production: Production, symbols: ReadonlySet<string>): boolean {
    const { operator } = production;
    if (operator?.open[1] !== true) return true;
    const followers = this.followers.get(production) ?? this.follow(production.head, operator);
    this.followers.set(production, followers);
    return followers.some((symbol) => symbols.has(symbol));
  }

  private follow(head: string, { family, level }: Operator): string[] {
    // The phrases that end with the operator's: while it is still on their open edge, and once it may not be.
    const [exposed, hidden] = [new Set([head]), new Set<string>()];
    for (const symbol of exposed) {
      for (const outer of this.byLast.get(symbol) ?? []) {
        if (outer.guard?.side === 'left' && !admits(outer.guard, family, level)) continue;
        const isTransparent = outer.body.length === 1 && outer.build === undefined;
        const staysOpen = outer.operator?.family === family && outer.operator.open[1];
        (isTransparent || staysOpen ? exposed : hidden).add(outer.head);
      }
    }
    for (const symbol of hidden) for (const outer of this.byLast.get(symbol) ?? []) hidden.add(outer.head);
    return [...new Set([...exposed, ...hidden].flatMap((symbol) => this.successors.get(symbol) ?? []))];
  }
}
