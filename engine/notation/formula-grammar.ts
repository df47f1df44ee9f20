import type {
  Branch,
  Clause,
  ObservationClause,
  Premise,
  PropertyScope,
  Relation,
  Span,
  Term,
} from '../../spec/rule.generated.js';
import {
  type Add,
  type Chain,
  COST,
  type GrammarSymbol,
  itemsOf,
  keyword,
  type Operator,
  type Reading,
} from './grammar.js';
import { NEW_LINE } from './lexer.js';
import { CLOSE, OPEN } from './literal-grammar.js';
import { OBSERVATION_ARITIES } from './syntax.js';
import { conjuncts, TermGrammar } from './term-grammar.js';

const [ALL, DOT, IN, EQUALS, IF] = ['∀', '.', '∈', '=', 'if'].map(keyword);

function logic(level: number, associativity: 'left' | 'right', isPrefix = false): Operator {
  return { family: 'logic', level, associativity, open: [!isPrefix, true] };
}

function relation(op: Relation['op']): (sides: Term[], at: Span) => Premise {
  return ([left, right], at) => ({ kind: 'relation', op, left, right, at });
}

function conditionsOf(chain: Chain<Premise> | undefined): Premise[] {
  return chain === undefined ? [] : itemsOf(chain).flatMap(conjuncts);
}

/** The grammar of the formal lines of rules, helpers and properties. */
export class FormulaGrammar extends TermGrammar {
  premise(): string {
    return this.nonterminal('premise', 'a premise', (add) => {
      const premise = this.premise();
      add([this.atom()], { lifted: false });
      add([OPEN, premise, CLOSE]);
      add([keyword('¬'), premise], {
        operator: logic(4, 'right', true),
        build: ([negated]: [Premise], at): Premise => ({ kind: 'not', premise: negated, at }),
      });
      for (const [kind, symbol, level] of [
        ['and', '∧', 3],
        ['or', '∨', 2],
      ] as const) {
        add([premise, keyword(symbol), premise], {
          operator: logic(level, 'left'),
          build: ([left, right]: Premise[], at): Premise => ({
            kind,
            premises: [...(left.kind === kind ? left.premises : [left]), right],
            at,
          }),
        });
      }
      add([premise, keyword('⇒'), premise], {
        operator: logic(1, 'right'),
        build: ([condition, consequence]: Premise[], at): Premise => ({ kind: 'implies', condition, consequence, at }),
      });
      this.addQuantifiers(add);
    });
  }

  assertion(): string {
    return this.nonterminal('assertion', 'a judgment', (add) => {
      for (const { name, notation } of this.syntax.judgments.values()) {
        this.addNotation(add, notation, (args, at): Premise => ({ kind: 'judgment', name, args, at }), {
          label: `judgment ${name}`,
        });
      }
    });
  }

  /** `X = cases`, with a NEW_LINE token before each branch. */
  cases(): string {
    return this.nonterminal('cases', 'a premise', (add) => {
      for (const sort of this.own) {
        const branch = this.nonterminal(`branch ${sort}`, 'a case', (addBranch) => {
          const build = ([value, conditions]: [Term, Chain<Premise>?]): Branch => ({
            value,
            conditions: conditionsOf(conditions),
          });
          this.addConditional(addBranch, [keyword(NEW_LINE), this.comparable(sort)], build);
          addBranch([keyword(NEW_LINE), this.comparable(sort), keyword('otherwise')], { build });
        });
        add([this.exact(sort), EQUALS, keyword('cases'), this.list(branch, [])], {
          build: ([target, branches]: [Term, Chain<Branch>], at): Premise => ({
            kind: 'cases',
            target,
            branches: itemsOf(branches),
            at,
          }),
        });
      }
    });
  }

  clause(name: string): string {
    return this.nonterminal(`clause ${name}`, `a clause of ${name}`, (add) => {
      const helper = this.syntax.helpers.get(name);
      if (helper === undefined) return;
      const head = this.nonterminal(`head ${name}`, `a clause of ${name}`, (addHead) =>
        this.addNotation(addHead, helper.notation, (args) => args),
      );
      const build = ([args, result, conditions]: [Term[], Term, Chain<Premise>?], at: Span): Clause => ({
        args,
        result,
        conditions: conditionsOf(conditions),
        at,
      });
      this.addConditional(add, [head, EQUALS, this.term(helper.result)], build);
    });
  }

  observation(): string {
    return this.nonterminal('observation', '`observe`', (add) => {
      for (const [what, arity] of OBSERVATION_ARITIES) {
        const args = arity === 1 ? [this.free()] : [this.free(), keyword(','), this.free()];
        const build = (values: unknown[], at: Span): ObservationClause => ({
          what: what as ObservationClause['what'],
          args: values.slice(0, arity) as Term[],
          conditions: conditionsOf(values[arity] as Chain<Premise> | undefined),
          at,
        });
        this.addConditional(add, [keyword('observe'), keyword(what), OPEN, ...args, CLOSE], build);
      }
    });
  }

  scope(): string {
    return this.nonterminal('scope', '`always`, `initially`, `step` or `never`', (add) => {
      for (const kind of ['always', 'initially'] as const) {
        add([keyword(kind), this.free()], {
          build: ([configuration]: [Term]): PropertyScope => ({ kind, configuration }),
        });
      }
      add([keyword('step'), this.assertion()], {
        build: ([transition]: [never]): PropertyScope => ({ kind: 'step', transition }),
      });
      for (const status of ['stuck', 'deadlock', 'error'] as const) {
        add([keyword('never'), keyword(status)], { build: (): PropertyScope => ({ kind: 'never', status }) });
      }
    });
  }

  private addConditional(add: Add, body: GrammarSymbol[], build: (values: never, at: Span) => unknown): void {
    add(body, { build });
    add([...body, IF, this.list(this.premise(), [IF])], { build });
  }

  private addQuantifiers(add: Add): void {
    const operator = logic(0, 'right', true);
    const binder = this.nonterminal('binder', '`pattern ∈ collection`', (addBinder) => {
      this.eachMembership((item, over) => {
        addBinder([item, IN, over], { build: ([each, all]: Term[]) => ({ item: each, over: all }) });
        addBinder([item, keyword('≠'), item, IN, over], {
          build: ([each, other, all]: Term[]) => ({ item: each, other, over: all }),
        });
      });
      this.addParts(addBinder, IN, ([item, over]) => ({ item, over }));
    });
    add([ALL, binder, DOT, this.premise()], {
      operator,
      build: ([bound, body]: [{ item: Term; over: Term }, Premise], at): Premise => ({
        kind: 'forall',
        ...bound,
        body,
        at,
      }),
    });
    add([ALL, ...['i', '∈', '1', '..', 'n', '.'].map(keyword), this.premise()], {
      operator,
      build: ([body]: [Premise], at): Premise => ({ kind: 'for-index', body, at }),
    });
  }

  private eachMembership(each: (item: string, over: string) => void): void {
    for (const sort of this.collections) each(this.comparable(this.itemSort(sort)), this.collection(sort));
    for (const map of this.maps) each(this.entry(map), this.term(map));
  }

  private addParts(add: Add, symbol: GrammarSymbol, build: (sides: Term[], at: Span) => unknown): void {
    const whole = this.nonterminal('parts', '`parts`', (addParts) => {
      addParts([keyword('parts'), OPEN, this.free(), CLOSE], { build: (args: Term[], at) => ({ args, at }) });
    });
    for (const sort of this.own) {
      add([this.exact(sort), symbol, whole], {
        cost: COST.second,
        build: ([item, parts]: [Term, { args: Term[] }], at) =>
          build([item, { kind: 'op', op: 'parts', sort: `{${sort}}`, ...parts }], at),
      });
    }
  }

  private itemSort(collection: string | undefined): string {
    return (this.signature.sort(collection as string) as { item: string }).item;
  }

  private atom(): string {
    return this.nonterminal('atom', 'a premise', (add) => {
      const [int, collection] = [this.term('Int'), this.anyCollection()];
      add([this.assertion()]);
      add([this.computed('Bool')], { build: ([term]: [Term], at): Premise => ({ kind: 'holds', term, at }) });
      // A declared judgment that reads the same wins over a built-in relation.
      const relate = (
        left: string,
        op: Relation['op'],
        right: string,
        cost = 0,
        accept?: (sides: readonly Reading[]) => boolean,
      ): void =>
        add([left, keyword(op), right], {
          build: relation(op),
          cost: COST.second + cost,
          accept,
          label: `the built-in ${op}`,
        });
      for (const op of ['=', '≠'] as const) {
        for (const sort of this.own)
          relate(this.exact(sort), op, this.comparable(sort), 0, (sides) => this.canBeEqual(sides));
        for (const sort of this.writtenSorts) relate(this.term(sort), op, this.term(sort), this.guess(sort));
      }
      for (const op of ['∈', '∉'] as const) {
        this.eachMembership((item, over) => relate(item, op, over));
        this.addParts(add, keyword(op), relation(op));
      }
      for (const op of ['⊆', '#'] as const) {
        relate(collection, op, collection, 0, ([left, , right]) =>
          this.signature.overlaps(this.itemSort(left.sort), this.itemSort(right.sort)),
        );
      }
      for (const op of ['<', '≤', '>', '≥'] as const) relate(int, op, int);
    });
  }

  /** A constructor equals only what has room for it; it is not enough that their sorts overlap. */
  private canBeEqual([left, , right]: readonly Reading[]): boolean {
    const isNode = ({ value }: Reading): boolean => (value as Term).kind === 'node';
    return !isNode(left) || isNode(right) || this.within(right.sort as string, left.sort as string);
  }
}
