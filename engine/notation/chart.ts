import type nearley from 'nearley';
import { refuse } from '../diagnostic.js';
import { MAX_READINGS_PER_TOKEN } from '../limits.js';
import { COST, type Grammar, type GrammarSymbol, type Production, type Reading } from './grammar.js';
import { BARE_NAME, type Token } from './lexer.js';
import { spanning } from './lines.js';

export interface Failure {
  /** The first token that no reading gets past, or the number of tokens if they ran out. */
  readonly position: number;
  readonly expected: readonly GrammarSymbol[];
  /** The last word that was taken as a keyword where a name could stand too. */
  readonly contested?: number;
}

/** What nearley has, and its declarations leave out. */
interface State { rule: nearley.Rule; dot: number; isComplete: boolean }
interface Column { states: State[]; scannable: State[] }
type Predictions = Record<string, nearley.Rule[]>;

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
export class Chart {
  private readonly compiled: nearley.Grammar;
  private readonly byFirst = new Map<string, nearley.Rule[]>();
  private readonly predictions = new Map<string, Predictions>();
  private tokens: readonly Token[] = [];
  private budget = 0;
  /** The best readings that end at the current token. */
  private readonly best = new Map<string, Reading>();

  constructor(
    private readonly library: typeof nearley,
    readonly grammar: Grammar,
  ) {
    const ParserRules = grammar.close().productions.map((production) => ({
      name: production.head,
      symbols: production.body.map((symbol) =>
        typeof symbol === 'string' ? symbol : { ...symbol, test: ({ value }: Reading) => (value as Token).keys.includes(symbol.key) },
      ),
      postprocess: (children: Reading[], _?: number, reject?: object) => this.reduce(production, children) ?? reject,
    }));
    this.compiled = library.Grammar.fromCompiled({ ParserStart: ParserRules[0].name, ParserRules });
    for (const rule of this.compiled.rules) {
      const first = rule.symbols[0] as GrammarSymbol;
      const key = typeof first === 'string' ? first : ` ${first.key}`;
      if (this.byFirst.get(key)?.push(rule) === undefined) this.byFirst.set(key, [rule]);
    }
  }

  parse(start: string, tokens: readonly Token[]): Reading | Failure {
    this.tokens = tokens;
    this.budget = READINGS_FOR_ANY_TEXT + tokens.length * MAX_READINGS_PER_TOKEN;
    this.compiled.start = start;
    this.compiled.byName = this.predictionsFor(tokens[0]);
    let position = 0;
    let contested: number | undefined;
    const column = (): Column => (parser as unknown as { table: Column[] }).table[position];
    const awaits = (key: string): boolean => column().scannable.some(({ rule, dot }) => (rule.symbols[dot] as { key: string }).key === key);
    // Ends the input at a token that nothing takes: nearley's own report of it would overflow the stack.
    const next = (): Reading | undefined => {
      let token = tokens[position];
      const keys = token?.keys.filter(awaits) ?? [];
      if (keys.length === 0) return undefined;
      if (keys.length > 1 && keys.includes(BARE_NAME)) {
        token = { ...token, keys: keys.filter((key) => key !== BARE_NAME) };
        contested = position;
      }
      this.best.clear();
      this.compiled.byName = this.predictionsFor(tokens[position + 1]);
      return { value: token, from: position, to: position++, children: [], cost: 0, lifted: false, left: Infinity, right: Infinity };
    };
    const lexer = { next, reset: () => undefined, save: () => ({}) } as unknown as nearley.Lexer;
    const parser = new this.library.Parser(this.compiled, { lexer });
    const results = parser.feed('').results as Reading[];
    if (position === tokens.length && results.length > 0) return cheapest(results);
    const begun = column().states.filter(({ dot, isComplete }) => dot > 0 && !isComplete);
    const expected = position === 0 ? [start] : begun.map(({ rule, dot }) => rule.symbols[dot] as GrammarSymbol);
    return { position, expected, contested };
  }

  private reduce(production: Production, children: Reading[]): Reading | undefined {
    if (--this.budget < 0) {
      refuse('limit', 'this has too many readings to choose from', this.tokens[children[0].from].at, [
        'group a long chain of operators with parentheses',
      ]);
    }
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

  private predictionsFor(token: Token | undefined): Predictions {
    const keys = token?.keys ?? [];
    const id = keys.join('\n');
    let predictions = this.predictions.get(id);
    if (predictions === undefined) {
      predictions = {};
      const reached = new Set(keys.map((key) => ` ${key}`));
      for (const first of reached) {
        for (const rule of this.byFirst.get(first) ?? []) {
          (predictions[rule.name] ??= []).push(rule);
          reached.add(rule.name);
        }
      }
      this.predictions.set(id, predictions);
    }
    return predictions;
  }
}

function cheapest(readings: readonly Reading[]): Reading {
  const [best, second] = [...readings].sort((a, b) => a.cost - b.cost);
  if (second?.cost === best.cost) best.rival ??= second;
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
