import type { Operation, Premise, Span, Term } from '../../spec/rule.generated.js';
import { argSortsOf } from '../rules/signature.js';
import {
  type Add,
  type Chain,
  COST,
  type GrammarSymbol,
  itemsOf,
  kept,
  keyword,
  type Operator,
  POSTFIX_LEVEL,
  UNDECLARED_LEVEL,
} from './grammar.js';
import { metaKey, QUOTED_NAME, type Token } from './lexer.js';
import { CLOSE, describeSort, LiteralGrammar, OPEN } from './literal-grammar.js';
import type { Syntax } from './syntax.js';

const POSTFIX: Operator = { family: 'built-in', level: POSTFIX_LEVEL, open: [true, false] };
const ARITHMETIC = [
  ['+', 7],
  ['-', 7],
  ['*', 8],
  ['/', 8],
  ['%', 8],
] as const;

function infix(level: number, associativity: Operator['associativity'] = 'left'): Operator {
  return { family: 'built-in', level, associativity, open: [true, true] };
}

export function conjuncts(premise: Premise): Premise[] {
  return premise.kind === 'and' ? premise.premises : [premise];
}

/**
 * Terms by sort. A term either has a sort of its own (a constructor, a metavariable, a call) or takes the one that
 * is expected (a name, a written collection). Each is derived at exactly one sort, so that no reading comes twice.
 */
export abstract class TermGrammar extends LiteralGrammar {
  /** The sorts that a term can have by itself. */
  protected readonly own: readonly string[];
  protected readonly maps: readonly string[];
  /** Sequences and bags. */
  protected readonly collections: readonly string[];
  /** The sorts of collections and names. */
  protected readonly writtenSorts: readonly string[];
  private readonly metaSorts: ReadonlySet<string>;
  private readonly computedSorts: ReadonlySet<string>;

  /** A `lenient` grammar also takes terms of the wrong sort, at a price. */
  constructor(
    protected readonly syntax: Syntax,
    private readonly lenient: boolean,
  ) {
    super(syntax.signature);
    const { signature, roots, helpers } = syntax;
    const maps = this.named.flatMap((sort) => (sort.kind === 'map' ? [sort] : []));
    this.maps = maps.map(({ name }) => name);
    this.metaSorts = new Set([...roots.sorts.values()].flatMap((sort) => [sort, `${sort}*`]));
    this.computedSorts = new Set([
      ...maps.map(({ value }) => value),
      ...[...helpers.values()].map(({ result }) => result),
    ]);
    const named = this.named.map(({ name }) => name);
    this.own = [...new Set([...named, ...this.metaSorts, ...this.computedSorts, ...maps.map(({ key }) => `{${key}}`)])];
    const argSorts = signature.constructors.flatMap(({ notation }) => argSortsOf(notation));
    const all = new Set([...this.own, ...argSorts, ...named.flatMap((sort) => [`${sort}*`, `{${sort}}`])]);
    this.collections = [...all].filter((sort) => 'item' in signature.sort(sort));
    const names = this.named.flatMap(({ kind, name }) => (kind === 'name' ? [name] : []));
    this.writtenSorts = [...this.collections, ...this.maps, ...names];
  }

  abstract premise(): string;

  term(sort: string): string {
    return this.nonterminal(`term ${sort}`, describeSort(sort), (add) => this.addTerms(add, sort, false));
  }

  /** Like `term`, but a metavariable too need only overlap the sort: the other side of `=` or `∈`. */
  protected comparable(sort: string): string {
    return this.nonterminal(`comparable ${sort}`, describeSort(sort), (add) => this.addTerms(add, sort, true));
  }

  /** A term whose own sort is exactly this. */
  protected exact(sort: string): string {
    return this.nonterminal(`exact ${sort}`, describeSort(sort), (add) => {
      add([this.constructed(sort)]);
      add([this.metavariable(sort)]);
      add([this.computed(sort)]);
      add([OPEN, this.exact(sort), CLOSE]);
    });
  }

  /** A term of any sort. */
  protected free(): string {
    return this.nonterminal('free', 'a term', (add) => {
      for (const sort of this.own) add([this.exact(sort)]);
      for (const sort of this.writtenSorts) add([this.written(sort)], { cost: this.guess(sort) });
    });
  }

  /** A sequence or bag of this sort, where no sort is expected. */
  protected collection(sort: string): string {
    return this.nonterminal(`collection ${sort}`, 'a collection', (add) => {
      add([this.exact(sort)], { sort });
      add([this.written(sort)], { sort, cost: this.guess(sort) });
      add([OPEN, this.collection(sort), CLOSE], { sort, cost: 1 });
    });
  }

  protected anyCollection(): string {
    return this.nonterminal('collection', 'a sequence or bag', (add) => {
      for (const sort of this.collections) add([this.collection(sort)]);
    });
  }

  /** The price of assuming a sort for a written collection. The narrowest that fits is the cheapest. */
  protected guess(name: string): number {
    let sort = this.signature.sort(name);
    let depth = 0;
    for (; 'item' in sort; depth++) sort = this.signature.sort(sort.item);
    const order = this.writtenSorts.indexOf(name);
    return (depth * 100 + sort.tags.size + 1) * COST.width + order;
  }

  /** Calls and lookups, whose value is checked against the expected sort when they run. */
  protected computed(sort: string): string {
    return this.nonterminal(`computed ${sort}`, describeSort(sort), (add) => {
      for (const { name, notation, result } of this.syntax.helpers.values()) {
        if (result !== sort) continue;
        const open = this.openEnds(notation, sort);
        const operator: Operator = {
          family: 'declared',
          level: open[0] && !open[1] ? POSTFIX_LEVEL : UNDECLARED_LEVEL,
          open,
        };
        this.addNotation(add, notation, (args, at): Term => ({ kind: 'call', name, args, at }), {
          sort,
          operator,
          label: `helper ${name}`,
        });
      }
      for (const map of this.maps) {
        const { key, value } = this.signature.mapSort(map);
        if (value === sort)
          this.addOperation(add, 'lookup', sort, [this.term(map), OPEN, this.term(key), CLOSE], POSTFIX);
      }
    });
  }

  private addTerms(add: Add, sort: string, comparing: boolean): void {
    for (const other of this.own) {
      if (!this.signature.overlaps(sort, other)) continue;
      const inside = this.within(sort, other);
      if (inside) add([this.constructed(other)]);
      if (inside || comparing) add([this.metavariable(other)]);
      if (this.computedSorts.has(other)) add([this.computed(other)]);
    }
    add([this.written(sort)]);
    add([OPEN, comparing ? this.comparable(sort) : this.term(sort), CLOSE]);
    if (this.lenient) add([this.misplaced()], { mismatches: sort, cost: COST.mismatch, sort });
  }

  private misplaced(): string {
    return this.nonterminal('misplaced', 'a term', (add) => {
      for (const sort of this.own) add([this.exact(sort)]);
    });
  }

  private metavariable(sort: string): string {
    return this.nonterminal(`meta ${sort}`, describeSort(sort), (add) => {
      if (this.metaSorts.has(sort)) {
        add([kept(metaKey(sort))], {
          sort,
          label: 'a metavariable',
          build: ([{ meta }]: [Token], at) => ({ kind: 'meta', ...meta, at }),
        });
      }
      if (this.metaSorts.has(`${sort}*`)) {
        const build = ([{ meta }]: [Token], at: Span): unknown => ({ kind: 'meta', ...meta, sort, lifted: true, at });
        add([kept(metaKey(`${sort}*`))], { sort, lifted: true, cost: COST.lift, label: 'a lifted sequence', build });
      }
    });
  }

  private constructed(sort: string): string {
    return this.nonterminal(`constructed ${sort}`, describeSort(sort), (add) => {
      this.addConstructions(add, sort);
      if (sort === 'Int') this.addIntegerOperations(add);
      for (const map of this.maps) {
        if (sort === map) this.addMapOperations(add, map);
        if (sort === `{${this.signature.mapSort(map).key}}`)
          this.addOperation(add, 'dom', sort, [keyword('dom'), OPEN, this.term(map), CLOSE]);
      }
    });
  }

  protected written(sort: string): string {
    return this.nonterminal(`written ${sort}`, describeSort(sort), (add) => {
      this.addWritten(add, sort, QUOTED_NAME);
      const item = this.item(sort);
      if (item === undefined) return;
      const { kind } = this.signature.sort(sort);
      const whole = this.term(sort);
      this.addOperation(add, 'cons', sort, [item, keyword('::'), whole], infix(5, 'right'));
      if (kind === 'seq') {
        this.addOperation(add, 'snoc', sort, [whole, keyword('::'), item], infix(6));
        this.addOperation(add, 'concat', sort, [whole, keyword('++'), whole], infix(4));
      } else {
        this.addOperation(add, 'union', sort, [whole, keyword('∪'), whole], infix(3));
        this.addOperation(add, 'sum', sort, [whole, keyword('⊎'), whole], infix(3));
      }
      const [open, close] = (kind === 'seq' ? ['[', ']'] : ['{', '}']).map(keyword);
      add([open, item, keyword('|'), this.premise(), close], {
        sort,
        build: ([each, where]: [Term, Premise], at): Term => ({
          kind: 'comprehension',
          sort,
          item: each,
          conditions: conjuncts(where),
          at,
        }),
      });
      if (kind !== 'map') return;
      add([item], {
        sort,
        lifted: false,
        cost: COST.second,
        accept: ([entry]) => entry.lifted,
        build: (items: Term[], at): Term => ({ kind: 'collection', sort, items, brackets: 'none', at }),
      });
    });
  }

  /** Where a declared notation reads the same, it wins. */
  private addOperation(add: Add, op: Operation['op'], sort: string, body: GrammarSymbol[], operator?: Operator): void {
    const build = (args: Term[], at: Span): Term => ({ kind: 'op', op, sort, args, at });
    add(body, { sort, operator, build, cost: COST.second, label: `the built-in ${op}` });
  }

  private addIntegerOperations(add: Add): void {
    const int = this.term('Int');
    for (const [op, level] of ARITHMETIC) this.addOperation(add, op, 'Int', [int, keyword(op), int], infix(level));
    for (const measured of [this.anyCollection(), ...this.maps.map((map) => this.exact(map))]) {
      this.addOperation(add, 'size', 'Int', [keyword('|'), measured, keyword('|')]);
    }
  }

  private addMapOperations(add: Add, sort: string): void {
    const repeated = this.nonterminal(`repeated ${sort}`, this.descriptions.get(this.entry(sort)) ?? '', (addEntry) => {
      addEntry([this.entry(sort)], { lifted: false });
    });
    add([this.term(sort), keyword('['), this.list(repeated), keyword(']')], {
      sort,
      operator: POSTFIX,
      label: 'the built-in update',
      build: ([map, entries]: [Term, Chain<Term>], at): Term => ({
        kind: 'op',
        op: 'update',
        sort,
        args: [map, ...itemsOf(entries)],
        at,
      }),
    });
    if (!this.signature.mapSort(sort).notation.some((part) => 'text' in part && part.text === ':')) return;
    add([this.term(sort), keyword(','), repeated], {
      sort,
      operator: infix(2),
      label: 'the built-in extend',
      build: ([map, entry]: Term[], at): Term => {
        const before = map.kind === 'op' && map.op === 'extend' ? map.args : [map];
        return { kind: 'op', op: 'extend', sort, args: [...before, entry], at };
      },
    });
  }
}
