import type nearley from 'nearley';
import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { COST, type Grammar, type GrammarSymbol, type Production, type Reading, type Terminal } from './grammar.js';
import { BARE_NAME, type Token } from './lexer.js';
import { spanning } from './lines.js';
import { Lookahead } from './lookahead.js';

export interface Failure {
  /** The first token that no reading gets past, or the number of tokens if they ran out. */
  readonly position: number;
  readonly expected: readonly GrammarSymbol[];
  /** The last word that was taken as a keyword where a name could stand too. */
  readonly contested?: number;
}

/** What nearley has, and its declarations leave out. */
interface State {
  rule: nearley.Rule;
  dot: number;
  isComplete: boolean;
}
interface Column {
  states: State[];
  scannable: State[];
}

interface Outlook {
  readonly predictions: Record<string, nearley.Rule[]>;
  readonly symbols: ReadonlySet<string>;
}

const READINGS_FOR_ANY_TEXT = 200_000;

function edge(production: Production, operand: Reading, side: 0 | 1): number {
  const { operator } = production;
  if (operator === undefined || !operator.open[side]) return Infinity;
  const inner = operand.family !== operator.family ? Infinity : side === 0 ? operand.left : operand.right;
  return Math.min(operator.level, inner);
}

function combine(production: Production, children: Reading[], tokens: readonly Token[]): Reading {
  const { body, build, operator } = production;
  const { from } = children[0];
  const last = children[children.length - 1];
  const values: unknown[] = [];
  let cost = production.cost ?? 0;
  let lifted = false;
  let inner = last;
  for (let index = 0; index < body.length; index++) {
    const symbol = body[index];
    if (typeof symbol !== 'string' && !symbol.kept) continue;
    inner = children[index];
    values.push(inner.value);
    cost += inner.cost;
    lifted ||= inner.lifted;
  }
  // Of two terms to blame, the smaller says more.
  if (production.mismatches !== undefined) cost += (last.to - from) * COST.lift;
  const transparent = build === undefined && body.length === 1;
  return {
    value: build === undefined ? inner.value : build(values as never, spanning(tokens[from].at, tokens[last.to].at)),
    from,
    to: last.to,
    children,
    cost,
    lifted: production.lifted ?? lifted,
    sort: production.sort ?? (build === undefined ? inner.sort : undefined),
    family: transparent ? inner.family : operator?.family,
    left: transparent ? inner.left : edge(production, children[0], 0),
    right: transparent ? inner.right : edge(production, last, 1),
    production,
  };
}

/**
 * Runs nearley over tokens. nearley itself enumerates every derivation; here a phrase goes on only if it is the best
 * of its kind so far, which keeps ambiguity polynomial. It predicts only what can start with the next token.
 */
export class Chart<G extends Grammar = Grammar> {
  private readonly compiled: nearley.Grammar;
  private readonly rules: ReadonlyMap<Production, nearley.Rule>;
  private readonly lookahead: Lookahead;
  private readonly outlooks = new Map<string, Outlook>();
  private tokens: readonly Token[] = [];
  private budget = 0;
  /** The symbols that the next token can begin, if phrases that cannot end before it are to be dropped. */
  private ahead: ReadonlySet<string> | undefined;
  /** The best readings that end at the current token. */
  private readonly best = new Map<string, Reading>();

  constructor(
    private readonly library: typeof nearley,
    readonly grammar: G,
  ) {
    const { productions } = grammar.close();
    const ParserRules = productions.map((production) => ({
      name: production.head,
      symbols: production.body.map((symbol) =>
        typeof symbol === 'string'
          ? symbol
          : { ...symbol, test: ({ value }: Reading) => (value as Token).keys.includes(symbol.key) },
      ),
      postprocess: (children: Reading[], _?: number, reject?: object) => this.reduce(production, children) ?? reject,
    }));
    this.compiled = library.Grammar.fromCompiled({ ParserStart: '#', ParserRules });
    this.rules = new Map(productions.map((production, index) => [production, this.compiled.rules[index]]));
    this.lookahead = new Lookahead(grammar);
  }

  parse(start: string, tokens: readonly Token[]): Reading | Failure {
    const result = this.run(start, tokens, tokens.length);
    // To tell all that could have come next, nothing before the fault may be dropped on the fault's account.
    return isFailure(result) && result.position < tokens.length ? this.run(start, tokens, result.position) : result;
  }

  /** Drops phrases by looking ahead at the tokens before `horizon`. */
  private run(start: string, tokens: readonly Token[], horizon: number): Reading | Failure {
    this.tokens = tokens;
    this.budget = READINGS_FOR_ANY_TEXT + tokens.length * LIMITS.readingsPerToken;
    this.compiled.start = start;
    this.compiled.byName = this.outlookFor(tokens[0]).predictions;
    let position = 0;
    let contested: number | undefined;
    const column = (at: number): Column => (parser as unknown as { table: Column[] }).table[at];
    const awaits = (key: string): boolean =>
      column(position).scannable.some(({ rule, dot }) => (rule.symbols[dot] as Terminal).key === key);
    // Ends the input at a token that nothing takes: nearley's own report of it would overflow the stack.
    const next = (): Reading | undefined => {
      let token = tokens.at(position);
      const keys = token?.keys.filter(awaits) ?? [];
      if (token === undefined || keys.length === 0) return undefined;
      if (keys.length > 1 && keys.includes(BARE_NAME)) {
        token = { ...token, keys: keys.filter((key) => key !== BARE_NAME) };
        contested = position;
      }
      const { predictions, symbols } = this.outlookFor(tokens[position + 1]);
      this.compiled.byName = predictions;
      this.ahead = position + 1 < horizon ? symbols : undefined;
      this.best.clear();
      return {
        value: token,
        from: position,
        to: position++,
        children: [],
        cost: 0,
        lifted: false,
        left: Infinity,
        right: Infinity,
      };
    };
    const lexer = { next, reset: () => undefined, save: () => ({}) } as unknown as nearley.Lexer;
    const parser = new this.library.Parser(this.compiled, { lexer });
    const results = parser.feed('').results as Reading[];
    if (position === tokens.length && results.length > 0) return cheapest(results);
    const expectedAt = (at: number): GrammarSymbol[] => {
      const begun = column(at).states.filter(({ dot, isComplete }) => dot > 0 && !isComplete);
      return at === 0 ? [start] : begun.map(({ rule, dot }) => rule.symbols[dot] as GrammarSymbol);
    };
    // A token can be taken and then rejected, as a name that is not of the expected sort is.
    if (position >= horizon && results.length === 0 && expectedAt(position).length === 0) position--;
    return { position, expected: expectedAt(position), contested };
  }

  private reduce(production: Production, children: Reading[]): Reading | undefined {
    if (--this.budget < 0) {
      refuse('limit', 'this has too many readings to choose from', this.tokens[children[0].from].at, [
        'group a long chain of operators with parentheses',
      ]);
    }
    if (this.ahead !== undefined && !this.lookahead.canEnd(production, this.ahead)) return undefined;
    if (production.accept?.(children) === false) return undefined;
    const reading = combine(production, children, this.tokens);
    const { from, lifted, sort, family, left, right } = reading;
    const kind = `${production.head} ${from} ${lifted} ${sort} ${family} ${left} ${right}`;
    const best = this.best.get(kind);
    if (best !== undefined && best.cost <= reading.cost) {
      if (best.cost === reading.cost) best.rival ??= reading;
      return undefined;
    }
    this.best.set(kind, reading);
    return reading;
  }

  private outlookFor(token: Token | undefined): Outlook {
    const keys = token?.keys ?? [];
    const id = keys.join('\n');
    let outlook = this.outlooks.get(id);
    if (outlook === undefined) {
      const { productions, symbols } = this.lookahead.starting(keys);
      const predictions: Outlook['predictions'] = {};
      for (const production of productions)
        (predictions[production.head] ??= []).push(this.rules.get(production) as nearley.Rule);
      this.outlooks.set(id, (outlook = { predictions, symbols }));
    }
    return outlook;
  }
}

function cheapest(readings: readonly Reading[]): Reading {
  const [best, second] = [...readings].sort((a, b) => a.cost - b.cost);
  if (readings.length > 1 && second.cost === best.cost) best.rival ??= second;
  return best;
}

export function isFailure(result: Reading | Failure): result is Failure {
  return 'position' in result;
}

/** A reading and all its parts, each before its own parts. */
export function partsOf(reading: Reading): Reading[] {
  const parts = [reading];
  for (const part of parts) parts.push(...part.children);
  return parts;
}
