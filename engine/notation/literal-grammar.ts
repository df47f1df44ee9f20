import type { Collection, NotationPart, Span, Term } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import type { Constructor, Signature, Sort } from '../rules/signature.js';
import {
  type Add,
  type Chain,
  COST,
  Grammar,
  type GrammarSymbol,
  itemsOf,
  kept,
  keyword,
  type Operator,
  UNDECLARED_LEVEL,
} from './grammar.js';
import { BARE_NAME, INTEGER, QUOTED_NAME, type Token } from './lexer.js';
import { showNotation, unquote } from './spelling.js';

export const [OPEN, CLOSE] = [keyword('('), keyword(')')];
/** How many arguments of one notation may be written in a second way. Each doubles its productions. */
const MOST_VARIED_ARGUMENTS = 6;

export function describeSort(sort: string): string {
  return `a term of sort ${sort}`;
}

function readInteger({ text, at }: Token): Term {
  const value = Number(text.replace('−', '-'));
  if (value !== (value | 0)) refuse('bad-integer', `${text} does not fit in 32 bits`, at);
  return { kind: 'int', value: value | 0, at };
}

/** The grammar of what rules and ground terms share: constructors, literals and written collections. */
export abstract class LiteralGrammar extends Grammar {
  /** Every sort that has a name. */
  protected readonly named: readonly Sort[];

  constructor(readonly signature: Signature) {
    super();
    const names = ['Int', 'Bool', ...signature.declarations.map(({ name }) => name)];
    this.named = [...new Set(names.map((name) => signature.sort(name).name))].map((name) => signature.sort(name));
  }

  /** Whatever may stand where `sort` is expected. */
  abstract term(sort: string): string;

  /** A sort without terms has no tags, which must not make it part of every other. */
  protected within(outer: string, inner: string): boolean {
    return outer === inner || (this.signature.sort(inner).tags.size > 0 && this.signature.includes(outer, inner));
  }

  /** Constructors, integers and truth values, whose sort is their own. */
  protected addConstructions(add: Add, sort: string): void {
    if (sort === 'Int') add([kept(INTEGER)], { sort, build: ([token]: [Token]) => readInteger(token) });
    for (const value of sort === 'Bool' ? [true, false] : []) {
      add([keyword(String(value))], { sort, build: (_, at): Term => ({ kind: 'bool', value, at }) });
    }
    for (const declared of this.signature.constructors) if (declared.sort === sort) this.addConstructor(add, declared);
  }

  /** Names and written collections, which take their sort from where they stand. */
  protected addWritten(add: Add, sort: string, nameKey: typeof QUOTED_NAME | typeof BARE_NAME): void {
    this.addNames(add, sort, QUOTED_NAME);
    if (nameKey === BARE_NAME) this.addNames(add, sort, BARE_NAME);
    const item = this.item(sort);
    if (item === undefined) return;
    const { kind } = this.signature.sort(sort);
    const written =
      (brackets: Collection['brackets']) =>
      ([chain]: [Chain<Term>?], at: Span): Term => ({
        kind: 'collection',
        sort,
        items: chain === undefined ? [] : itemsOf(chain),
        brackets,
        at,
      });
    // A constructor that is spelt the same wins.
    for (const empty of ['ε', '∅'] as const)
      add([keyword(empty)], { sort, cost: COST.second, build: written(empty), label: `the empty ${sort}` });
    for (const brackets of ['[]', '{}'] as const) {
      const [open, close] = brackets.split('').map(keyword);
      add([open, close], { sort, build: written(brackets) });
      if (kind === 'map') add([open, this.list(item), close], { sort, build: written(brackets), lifted: false });
      else if ((kind === 'seq') === (brackets === '[]'))
        add([open, this.list(item), close], { sort, build: written(brackets) });
    }
  }

  /** An item of a sequence or bag, or an entry of a map. */
  protected item(sort: string): string | undefined {
    const found = this.signature.sort(sort);
    return 'item' in found ? this.term(found.item) : found.kind === 'map' ? this.entry(sort) : undefined;
  }

  protected entry(sort: string): string {
    return this.nonterminal(
      `entry ${sort}`,
      `an entry \`${showNotation(this.signature.mapSort(sort).notation)}\``,
      (add) => {
        const { notation, key, value } = this.signature.mapSort(sort);
        const build = ([k, v]: Term[], at: Span): Term => ({ kind: 'entry', sort, key: k, value: v, at });
        for (const body of this.spellings(notation, (part) => [[this.term(part)]])) add(body, { build });
        const isArrow = notation.length === 3 && 'text' in notation[1] && notation[1].text === '↦';
        if (!isArrow) add([this.term(key), keyword('↦'), this.term(value)], { build });
        add([OPEN, this.entry(sort), CLOSE], { cost: COST.second });
      },
    );
  }

  protected addNotation(
    add: Add,
    notation: readonly NotationPart[],
    build: (args: Term[], at: Span) => unknown,
    options: Omit<NonNullable<Parameters<Add>[1]>, 'build'> = {},
  ): void {
    const textAt = (index: number): string | undefined => (notation[index] as { text?: string } | undefined)?.text;
    const bare = new Map<GrammarSymbol, string>();
    let varied = 0;
    const bodies = this.spellings(notation, (sort, index) => {
      const term = this.term(sort);
      const found = this.signature.sort(sort);
      if (
        found.kind === 'seq' &&
        textAt(index - 1) === '(' &&
        textAt(index + 1) === ')' &&
        varied++ < MOST_VARIED_ARGUMENTS
      ) {
        const nothing = keyword('');
        bare.set(nothing, sort);
        return [[term], [this.bareSequence(sort, found.item)], [nothing]];
      }
      const isScript = (textAt(index - 1) === '^' || textAt(index - 1) === '_') && this.item(sort) === undefined;
      return isScript && varied++ < MOST_VARIED_ARGUMENTS ? [[term], [keyword('{'), term, keyword('}')]] : [[term]];
    });
    for (const body of bodies) {
      const slots = body
        .filter((symbol) => typeof symbol === 'string' || bare.has(symbol))
        .map((symbol) => bare.get(symbol));
      const fill = (values: Term[], at: Span): Term[] =>
        slots.map((sort): Term =>
          sort === undefined ? (values.shift() as Term) : { kind: 'collection', sort, items: [], brackets: 'none', at },
        );
      add(
        body.filter((symbol) => !bare.has(symbol)),
        { ...options, build: (values: Term[], at) => build(fill(values, at), at) },
      );
    }
  }

  /** An end of a notation is open if a term of the notation's own sort can stand there. */
  protected openEnds(notation: readonly NotationPart[], sort: string): Operator['open'] {
    const isOpen = (part: NotationPart): boolean =>
      notation.length > 1 && 'sort' in part && this.signature.overlaps(part.sort, sort);
    return [isOpen(notation[0]), isOpen(notation[notation.length - 1])];
  }

  private addConstructor(add: Add, { name, notation, sort, precedence, associativity }: Constructor): void {
    const level = precedence ?? UNDECLARED_LEVEL;
    const operator: Operator = { family: 'declared', level, associativity, open: this.openEnds(notation, sort) };
    this.addNotation(add, notation, (args, at): Term => ({ kind: 'node', name, args, at }), {
      sort,
      operator,
      label: name,
    });
  }

  private bareSequence(sort: string, item: string): string {
    return this.nonterminal(`bare ${sort}`, describeSort(item), (add) => {
      add([this.list(this.term(item))], {
        cost: COST.second,
        build: ([chain]: [Chain<Term>], at): Term => ({
          kind: 'collection',
          sort,
          items: itemsOf(chain),
          brackets: 'none',
          at,
        }),
      });
    });
  }

  private addNames(add: Add, expected: string, key: string): void {
    const sorts = this.named.flatMap((sort) =>
      sort.kind === 'name' && this.within(expected, sort.name) ? [sort] : [],
    );
    const textOf = ({ text }: Token): string => (key === QUOTED_NAME ? unquote(text) : text);
    for (const { name: sort, names } of sorts) {
      const stronger = names.prefix === undefined ? sorts.filter((other) => other.names.prefix !== undefined) : [];
      add([kept(key)], {
        sort,
        label: `a name of sort ${sort}`,
        accept: ([{ value }]) => {
          const text = textOf(value as Token);
          return names.accepts(text) && !stronger.some((other) => other.names.accepts(text));
        },
        build: ([token]: [Token], at): Term => ({ kind: 'name', sort, text: textOf(token), at }),
      });
    }
  }
}
