import type {
  Assertion,
  Helper,
  NotationPart,
  ObservationClause,
  Operation,
  Premise,
  Property,
  Relation,
  Rule,
  Span,
  Term,
} from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { didYouMean } from '../nearest.js';
import { showNotation } from '../notation/spelling.js';
import { OBSERVATION_ARITIES, type Syntax } from '../notation/syntax.js';
import { argSortsOf, type Signature, type Sort } from './signature.js';

const ANY_COLLECTION = ['seq', 'bag', 'map'] as const;

/** Checks names, arities and sorts in rule data, however it was made, against the final declarations. */
export class FormulaChecker {
  private readonly signature: Signature;
  private owner: Rule | Helper | Property | undefined;
  private metaSorts = new Map<string, string>();
  private depth = 0;

  constructor(private readonly syntax: Syntax) {
    this.signature = syntax.signature;
  }

  check(owner: Rule | Helper | Property): void {
    this.owner = owner;
    this.metaSorts = new Map();
    this.depth = 0;
    if (owner.kind === 'helper') {
      for (const { args, result, conditions, at } of owner.clauses) {
        this.metaSorts.clear();
        this.args(`helper ${owner.name}`, owner.notation, args, at);
        this.expect(result, owner.result);
        this.premises(conditions);
      }
      return;
    }
    this.premises(owner.premises);
    if (owner.kind === 'rule') {
      this.assertion(owner.conclusion);
      for (const observation of owner.observations) this.observation(observation);
    } else if (owner.scope.kind === 'step') {
      this.assertion(owner.scope.transition);
    } else if (owner.scope.kind !== 'never') {
      this.sortOf(owner.scope.configuration);
    }
  }

  private fail(code: string, message: string, at: Span | undefined, notes: string[] = []): never {
    return refuse(code, message, at ?? this.owner?.at, [...notes, `in ${this.owner?.kind} ${this.owner?.name}`]);
  }

  private nested<T>(at: Span | undefined, work: () => T): T {
    if (++this.depth > LIMITS.ruleNesting)
      this.fail('limit', `a formula may be nested at most ${LIMITS.ruleNesting} deep`, at);
    const result = work();
    this.depth--;
    return result;
  }

  private observation({ what, args, conditions, at }: ObservationClause): void {
    const arity = OBSERVATION_ARITIES.get(what);
    if (args.length !== arity)
      this.fail('wrong-arity', `observe ${what} takes ${arity} arguments, but is given ${args.length}`, at);
    const sorts = args.map((arg) => this.sortOf(arg));
    if (what === 'enqueue' || what === 'handoff') this.ofKind(sorts[1], ANY_COLLECTION, args[1].at);
    this.premises(conditions);
  }

  private premises(premises: readonly Premise[]): void {
    for (const premise of premises) this.nested(premise.at, () => this.premise(premise));
  }

  private premise(premise: Premise): void {
    switch (premise.kind) {
      case 'judgment':
        this.assertion(premise);
        break;
      case 'relation':
        this.relation(premise);
        break;
      case 'holds':
        this.expect(premise.term, 'Bool');
        break;
      case 'not':
        this.premises([premise.premise]);
        break;
      case 'and':
      case 'or':
        this.premises(premise.premises);
        break;
      case 'implies':
        this.premises([premise.condition, premise.consequence]);
        break;
      case 'forall':
        for (const item of premise.other ? [premise.item, premise.other] : [premise.item])
          this.member(item, premise.over);
        this.premises([premise.body]);
        break;
      case 'for-index':
        this.premises([premise.body]);
        break;
      case 'cases':
        for (const { value, conditions } of premise.branches) {
          this.expect(value, this.sortOf(premise.target), true);
          this.premises(conditions);
        }
    }
  }

  private assertion({ name, args, at }: Assertion): void {
    const { judgments } = this.syntax;
    const declared =
      judgments.get(name) ??
      this.fail('unknown-judgment', `unknown judgment \`${name}\``, at, didYouMean(name, judgments.keys()));
    this.args(`judgment ${name}`, declared.notation, args, at);
  }

  private relation({ op, left, right, at }: Relation): void {
    if (op === '=' || op === '≠') {
      this.overlap(this.sortOf(right), this.sortOf(left), right.at, true);
    } else if (op === '∈' || op === '∉') {
      this.member(left, right);
    } else if (op === '⊆' || op === '#') {
      const [a, b] = [left, right].map(
        (side) => (this.ofKind(this.sortOf(side), ['seq', 'bag'], side.at) as { item: string }).item,
      );
      this.overlap(b, a, at, true);
    } else {
      this.expect(left, 'Int');
      this.expect(right, 'Int');
    }
  }

  private member(item: Term, over: Term): void {
    const isParts = over.kind === 'op' && over.op === 'parts';
    if (isParts) this.sortOf(this.operands(over, 1)[0]);
    this.item(item, this.ofKind(isParts ? over.sort : this.sortOf(over), ANY_COLLECTION, over.at), true);
  }

  private item(item: Term, collection: Sort, comparing = false): void {
    if ('item' in collection) {
      this.expect(item, collection.item, comparing);
      return;
    }
    const { name, key, value } = this.signature.mapSort(collection.name);
    if (item.kind !== 'entry' || item.sort !== name)
      this.fail('wrong-sort', `an entry of ${name} is expected here`, item.at);
    this.expect(item.key, key);
    this.expect(item.value, value);
  }

  private args(what: string, notation: readonly NotationPart[], args: readonly Term[], at: Span | undefined): void {
    const sorts = argSortsOf(notation);
    if (sorts.length !== args.length) {
      const noun = sorts.length === 1 ? 'argument' : 'arguments';
      const message = `${what} takes ${sorts.length} ${noun}, but is given ${args.length}`;
      this.fail('wrong-arity', message, at, [`it is written \`${showNotation(notation)}\``]);
    }
    args.forEach((arg, index) => this.expect(arg, sorts[index]));
  }

  private expect(term: Term, expected: string, comparing = false): void {
    const isCheckedLater = term.kind === 'call' || (term.kind === 'op' && term.op === 'lookup');
    this.overlap(this.sortOf(term), expected, term.at, comparing || isCheckedLater);
  }

  private overlap(found: string, expected: string, at: Span | undefined, isEnough: boolean): void {
    if (this.signature.includes(expected, found) || (isEnough && this.signature.overlaps(expected, found))) return;
    this.fail('wrong-sort', `this has sort ${found}, but sort ${expected} is expected here`, at);
  }

  private declared(name: string, at: Span | undefined): Sort {
    const sort = this.signature.findSort(name);
    if (sort?.name === name) return sort;
    const notes = sort
      ? [`rule data names it as ${sort.name}`]
      : didYouMean(
          name,
          this.signature.declarations.map((each) => each.name),
        );
    return this.fail('unknown-sort', `unknown sort \`${name}\``, at, notes);
  }

  private ofKind(name: string, kinds: readonly Sort['kind'][], at: Span | undefined): Sort {
    const sort = this.declared(name, at);
    if (!kinds.includes(sort.kind))
      this.fail('wrong-sort', `this has sort ${name}, but a ${kinds.join(' or ')} is expected here`, at);
    return sort;
  }

  private sortOf(term: Term): string {
    return this.nested(term.at, () => this.infer(term));
  }

  private infer(term: Term): string {
    const { at } = term;
    switch (term.kind) {
      case 'int':
        return 'Int';
      case 'bool':
        return 'Bool';
      case 'meta': {
        const sort = this.declared(term.sort, at).name + (term.lifted ? '*' : '');
        const earlier = this.metaSorts.get(term.name) ?? sort;
        if (earlier !== sort)
          this.fail('wrong-sort', `${term.name} has sort ${sort} here, and ${earlier} elsewhere`, at);
        this.metaSorts.set(term.name, sort);
        return term.sort;
      }
      case 'name':
        this.ofKind(term.sort, ['name'], at);
        if (!this.signature.namespace(term.sort).accepts(term.text))
          this.fail('wrong-sort', `"${term.text}" is not a name of sort ${term.sort}`, at);
        return term.sort;
      case 'node': {
        const declared =
          this.signature.findConstructor(term.name) ??
          this.fail(
            'unknown-constructor',
            `unknown constructor \`${term.name}\``,
            at,
            didYouMean(
              term.name,
              this.signature.constructors.map(({ name }) => name),
            ),
          );
        this.args(`constructor ${term.name}`, declared.notation, term.args, at);
        return declared.sort;
      }
      case 'call': {
        const { helpers } = this.syntax;
        const declared =
          helpers.get(term.name) ??
          this.fail('unknown-helper', `unknown helper \`${term.name}\``, at, didYouMean(term.name, helpers.keys()));
        this.args(`helper ${term.name}`, declared.notation, term.args, at);
        return declared.result;
      }
      case 'collection':
        this.ofKind(term.sort, ANY_COLLECTION, at);
        for (const item of term.items) this.item(item, this.signature.sort(term.sort));
        return term.sort;
      case 'comprehension':
        this.item(term.item, this.ofKind(term.sort, ANY_COLLECTION, at));
        this.premises(term.conditions);
        return term.sort;
      case 'entry':
        return this.fail('wrong-sort', 'an entry can only stand in a map', at);
      case 'op':
        this.operation(term);
        return term.sort;
    }
  }

  private operands({ op, args, at }: Operation, count: number): Term[] {
    if (args.length !== count)
      this.fail('wrong-arity', `\`${op}\` takes ${count} operands, but is given ${args.length}`, at);
    return args;
  }

  private operation(term: Operation): void {
    const { op, sort, args, at } = term;
    const gives = (result: string): void => {
      if (result !== sort) this.fail('wrong-sort', `\`${op}\` gives sort ${result} here, not ${sort}`, at);
    };
    if (op === 'parts') this.fail('wrong-sort', '`parts` can only stand to the right of ∈', at);
    const isVariadic = op === 'update' || op === 'extend';
    const [first, second] = this.operands(
      term,
      op === 'dom' || op === 'size' ? 1 : isVariadic ? Math.max(2, args.length) : 2,
    );
    if (op === 'lookup' || op === 'dom') {
      const { key, value } = this.signature.mapSort(this.ofKind(this.sortOf(first), ['map'], first.at).name);
      if (op === 'lookup') this.expect(second, key);
      gives(op === 'lookup' ? value : `{${key}}`);
    } else if (op === 'size') {
      this.ofKind(this.sortOf(first), ANY_COLLECTION, first.at);
      gives('Int');
    } else if (op === 'cons') {
      this.item(first, this.ofKind(sort, ANY_COLLECTION, at));
      this.expect(second, sort);
    } else if (op === 'snoc' || isVariadic) {
      const whole = this.ofKind(sort, [isVariadic ? 'map' : 'seq'], at);
      this.expect(first, sort);
      for (const item of args.slice(1)) this.item(item, whole);
    } else {
      this.ofKind(sort, op === 'concat' ? ['seq'] : op === 'union' || op === 'sum' ? ['bag', 'map'] : ['int'], at);
      for (const arg of args) this.expect(arg, sort);
    }
  }
}
