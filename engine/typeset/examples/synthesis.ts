import type { Assertion, Meta, Operation, Premise, Rule, Term } from '../../../spec/rule.generated.js';
import { type Formula, subformulas } from '../../plan/metavariables.js';
import type { RuleSet } from '../../rules/rule-set.js';
import { type Constructor, argSortsOf } from '../../rules/signature.js';
import { NameMap } from '../../terms/name-map.js';
import { Seq } from '../../terms/seq.js';
import { BAG, Name, SEQ, type Value, pack, tagOf } from '../../terms/value.js';
import type { Arbitrary } from './arbitrary.js';

function isPlain(term: Term): term is Meta {
  return term.kind === 'meta' && term.index === undefined && !term.lifted;
}

/**
 * One guess at inputs on which a rule fires. Metavariables get random values, which are then adjusted to grant the
 * premises that say what something must hold. Only the matcher can tell whether the guess is right.
 */
export class Guess {
  private readonly values = new Map<string, Value>();

  constructor(
    private readonly ruleSet: RuleSet,
    private readonly arbitrary: Arbitrary,
    private readonly depth: number,
  ) {}

  /** The inputs, followed by the given value if the set has one. */
  inputsOf({ premises, conclusion }: Rule): Value[] | undefined {
    const { judgments, given } = this.ruleSet;
    const { notation, modes } = judgments.get(conclusion.name) ?? { notation: [], modes: [] };
    // Backwards, since a later premise refines what an earlier one binds; twice, for those that do not.
    for (let pass = 0; pass < 2; pass++) {
      for (const premise of premises.toReversed()) this.grant(premise);
      for (const formula of [...premises, conclusion]) this.defineLookups(formula);
    }
    const inputs = argSortsOf(notation).flatMap((sort, i) =>
      modes[i] === 'in' ? [this.build(conclusion.args[i], sort)] : [],
    );
    if (given) inputs.push(this.build({ kind: 'meta', ...given }, given.sort));
    return inputs.every((input) => input !== undefined) ? inputs : undefined;
  }

  private grant(premise: Premise): void {
    const { random } = this.arbitrary;
    if (premise.kind === 'and') for (const part of premise.premises.toReversed()) this.grant(part);
    else if (premise.kind === 'judgment') this.borrow(premise);
    else if (premise.kind === 'or') this.grant(random.pick(premise.premises));
    else if (premise.kind === 'cases') for (const part of random.pick(premise.branches).conditions) this.grant(part);
    else if (premise.kind === 'relation' && premise.op === '=') {
      const { left, right } = premise;
      if (right.kind === 'op' && right.op === 'lookup') this.assign(right, left);
      else if (!this.assign(left, right)) this.assign(right, left);
    } else if (premise.kind === 'relation' && premise.op === '∈') this.include(premise.left, premise.right);
  }

  /** Now and then, a judgment's inputs are taken from a guess for one of its rules. Maps keep what they had. */
  private borrow({ name, args }: Assertion): void {
    const { ruleSet, arbitrary, depth } = this;
    const rules = ruleSet.rules.filter(({ conclusion }) => conclusion.name === name);
    if (depth === 0 || rules.length === 0 || arbitrary.random.below(2) === 0) return;
    const guessed = new Guess(ruleSet, arbitrary, depth - 1).inputsOf(arbitrary.random.pick(rules));
    args
      .filter((_, i) => ruleSet.judgments.get(name)?.modes[i] === 'in')
      .forEach((arg, i) => {
        if (!isPlain(arg)) return;
        const value = this.checked(guessed?.[i], arg.sort);
        if (value !== undefined) this.values.set(arg.name, this.merged(value, this.values.get(arg.name)) ?? value);
      });
  }

  private merged(left: Value | undefined, right: Value | undefined): Value | undefined {
    if (!(left instanceof NameMap && right instanceof NameMap)) return undefined;
    return this.ruleSet.signature.entries(right).reduce((map, [key, value]) => map.set(key, value), left);
  }

  /** Makes a metavariable, or a map at a key, hold what `source` denotes. */
  private assign(target: Term, source: Term): boolean {
    if (isPlain(target)) {
      const value = this.build(source, target.sort);
      if (value !== undefined) this.values.set(target.name, value);
      return value !== undefined;
    }
    if (target.kind !== 'op' || target.op !== 'lookup' || !isPlain(target.args[0])) return false;
    const [map, key] = target.args;
    return this.include({ kind: 'entry', sort: map.sort, key, value: source }, map);
  }

  private include(item: Term, collection: Term): boolean {
    if (!isPlain(collection)) {
      if (collection.kind === 'collection' && collection.items.length > 0)
        return this.assign(item, this.arbitrary.random.pick(collection.items));
      return collection.kind === 'op' && collection.op === 'dom' && this.lookup(collection.args[0], item) !== undefined;
    }
    const value = this.add(this.build(collection, collection.sort), [item], collection.sort);
    if (value !== undefined) this.values.set(collection.name, value);
    return value !== undefined;
  }

  private defineLookups(formula: Formula): void {
    if (formula.kind === 'op' && formula.op === 'lookup') this.lookup(formula.args[0], formula.args[1]);
    else if (formula.kind !== 'not') for (const part of subformulas(formula)) this.defineLookups(part);
  }

  /** The map gets an entry if it has none of the sort wanted. */
  private lookup(mapTerm: Term, keyTerm: Term, wanted?: string): Value | undefined {
    if (!isPlain(mapTerm)) return undefined;
    const { signature } = this.ruleSet;
    const sort = signature.mapSort(mapTerm.sort);
    const [map, key] = [this.build(mapTerm, sort.name), this.build(keyTerm, sort.key)];
    if (!(map instanceof NameMap && key instanceof Name)) return undefined;
    const expected = wanted !== undefined && signature.includes(sort.value, wanted) ? wanted : sort.value;
    const value = this.checked(map.get(key), expected) ?? this.arbitrary.value(expected, this.depth);
    if (value !== undefined) this.values.set(mapTerm.name, map.set(key, value));
    return value;
  }

  private add(
    collection: Value | undefined,
    items: readonly Term[],
    sortName: string,
    atEnd = true,
  ): Value | undefined {
    const sort = this.ruleSet.signature.sort(sortName);
    return items.reduce((whole, item) => {
      if (whole instanceof NameMap && sort.kind === 'map' && item.kind === 'entry') {
        const [key, value] = [this.build(item.key, sort.key), this.build(item.value, sort.value)];
        return key instanceof Name && value !== undefined ? whole.set(key, value) : undefined;
      }
      const value = 'item' in sort ? this.build(item, sort.item) : undefined;
      if (!(whole instanceof Seq) || value === undefined) return undefined;
      return atEnd ? whole.append(value) : whole.prepend(value);
    }, collection);
  }

  private checked(value: Value | undefined, sort: string): Value | undefined {
    return value !== undefined && this.ruleSet.signature.sort(sort).tags.has(tagOf(value)) ? value : undefined;
  }

  /** Undefined for what only the matcher can compute. */
  private build(term: Term, sort: string): Value | undefined {
    return this.checked(this.denotation(term, sort), sort);
  }

  private denotation(term: Term, expected: string): Value | undefined {
    const { signature } = this.ruleSet;
    switch (term.kind) {
      case 'int':
      case 'bool':
        return term.value;
      case 'name':
        return signature.name(term.sort, term.text);
      case 'meta': {
        const value = isPlain(term)
          ? (this.values.get(term.name) ?? this.arbitrary.value(term.sort, this.depth))
          : undefined;
        if (value !== undefined) this.values.set(term.name, value);
        return value;
      }
      case 'node': {
        const { tag, argSorts } = signature.findConstructor(term.name) as Constructor;
        const args = term.args.map((arg, i) => this.build(arg, argSorts[i]));
        return args.every((arg) => arg !== undefined) ? pack(tag, args) : undefined;
      }
      case 'collection': {
        const sort = signature.sort(term.sort);
        return this.add(
          sort.kind === 'map' ? sort.empty : Seq.of([], sort.kind === 'seq' ? SEQ : BAG),
          term.items,
          term.sort,
        );
      }
      case 'op':
        return this.operation(term, expected);
      default:
        return undefined;
    }
  }

  private operation({ op, sort, args: [first, ...rest] }: Operation, expected: string): Value | undefined {
    if (op === 'lookup') return this.lookup(first, rest[0], expected);
    if (op === 'cons') return this.add(this.build(rest[0], sort), [first], sort, false);
    if (op === 'snoc' || op === 'extend' || op === 'update') return this.add(this.build(first, sort), rest, sort);
    if (op !== 'concat' && op !== 'union' && op !== 'sum') return undefined;
    const [left, right] = [this.build(first, sort), this.build(rest[0], sort)];
    return left instanceof Seq && right instanceof Seq ? left.concat(right) : this.merged(left, right);
  }
}
