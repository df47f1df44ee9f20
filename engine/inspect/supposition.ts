import type { Assertion, Clause, Premise, Relation, Rule, Term } from '../../spec/rule.generated.js';
import { liftedIn, metasOf } from '../plan/metavariables.js';
import { positionsOf } from '../plan/premise.js';
import { threadView } from '../plan/thread-view.js';
import type { RuleSet } from '../rules/rule-set.js';
import { BOOL, INT } from '../terms/value.js';
import { type Facts, type Known, type Shape, Unknown } from './shapes.js';

/** Something that must hold in one of several ways. Trying a way assumes it, and gives what it needs in turn. */
export type Goal = readonly (() => readonly Goal[])[];

const truth = (value: boolean): Known => ({ head: String(value), tag: BOOL, parts: [] });

/** Each comparison as `<`: whether its sides are swapped, and whether that holds. */
const AS_LESS = new Map<Relation['op'], [boolean, boolean]>([
  ['<', [false, true]],
  ['≥', [false, false]],
  ['>', [true, true]],
  ['≤', [true, false]],
]);

export function argsOf({ judgments }: RuleSet, { name, args }: Assertion, mode: 'in' | 'out'): Term[] {
  return args.filter((_, i) => judgments.get(name)?.modes[i] === mode);
}

/** A rule's input patterns. For a rule of the step judgment, the one thread stands in place of the bag. */
function inputsOf(ruleSet: RuleSet, rule: Rule): Term[] {
  const judgment = ruleSet.judgments.get(rule.conclusion.name);
  if (judgment === undefined || judgment.name !== ruleSet.roles.step) return argsOf(ruleSet, rule.conclusion, 'in');
  const { inputs, outputs } = positionsOf(judgment, rule.conclusion);
  return threadView(ruleSet.signature, rule, inputs, outputs).inputs.map(({ term }) => term);
}

/** Supposes that one rule or clause applies, and records in `facts` what plainly follows. The rest is ignored. */
export class Supposition {
  readonly goals: Goal[] = [];

  constructor(
    private readonly ruleSet: RuleSet,
    private readonly facts: Facts,
    private readonly metas = new Map<string, Shape>(),
    /** Under a negation a lookup may be undefined, so it says nothing of its key. */
    private readonly isNegated = false,
  ) {}

  /** Gives the shapes of the rule's inputs, which are `inputs` if those are given. */
  rule(rule: Rule, inputs: readonly Shape[] = []): Shape[] {
    return this.suppose(inputsOf(this.ruleSet, rule), inputs, rule.premises);
  }

  private suppose(patterns: readonly Term[], inputs: readonly Shape[], premises: readonly Premise[]): Shape[] {
    const shapes = patterns.map((pattern) => this.shape(pattern));
    inputs.forEach((input, i) => this.facts.equate(input, shapes[i]));
    for (const premise of premises) this.assume(premise);
    return shapes;
  }

  private fresh(sort: string): Unknown {
    return new Unknown(this.ruleSet.signature.sort(sort).tags);
  }

  /** For a rule or clause with metavariables of its own, or for a branch that may add to ours. */
  private way(assume: (inner: Supposition) => unknown, metas?: Map<string, Shape>): Goal[number] {
    return () => {
      const inner = new Supposition(this.ruleSet, this.facts, new Map(metas));
      assume(inner);
      return inner.goals;
    };
  }

  private shape(term: Term): Shape {
    const { signature } = this.ruleSet;
    switch (term.kind) {
      case 'meta': {
        if (term.lifted === true || term.index !== undefined) return this.fresh(term.sort);
        const known = this.metas.get(term.name) ?? this.fresh(term.sort);
        this.metas.set(term.name, known);
        return known;
      }
      case 'int':
        return { head: String(term.value), tag: INT, parts: [] };
      case 'bool':
        return truth(term.value);
      case 'name':
        return { head: `${term.sort} ${term.text}`, tag: signature.name(term.sort, term.text).tag, parts: [] };
      case 'node': {
        const parts = term.args.map((arg) => this.shape(arg));
        return { head: `(${term.name}`, tag: signature.findConstructor(term.name)?.tag ?? -1, parts };
      }
      case 'call':
        return this.call(term.name, term.args);
      case 'collection':
        return this.collection(term.sort, term.items, true);
      case 'op':
        return this.operation(term);
      default:
        return this.fresh(term.sort);
    }
  }

  private call(name: string, terms: readonly Term[]): Shape {
    const { clauses = [], result = 'Bool' } = this.ruleSet.helpers.get(name) ?? {};
    const args = terms.map((arg) => this.shape(arg));
    const value = this.fresh(result);
    const gives = (clause: Clause): Goal[number] =>
      this.way((inner) => {
        inner.suppose(clause.args, args, clause.conditions);
        this.facts.equate(value, inner.shape(clause.result));
      });
    this.goals.unshift(clauses.map(gives));
    return this.facts.apply(`call ${name}`, args, value);
  }

  /** A collection that has at least these items, or if `isWhole`, just these. */
  private collection(sort: string, items: readonly Term[], isWhole: boolean): Shape {
    const [tag] = this.ruleSet.signature.sort(sort).tags;
    if (items.some((item) => metasOf(item).some(({ lifted }) => lifted))) return this.fresh(sort);
    if (items.length === 0) return isWhole ? { head: 'empty', tag, parts: [] } : this.fresh(sort);
    const shape: Known = { head: 'not empty', tag, parts: [this.fresh(sort)] };
    for (const item of items) if (item.kind === 'entry') this.lookup(shape, item.key, this.shape(item.value), sort);
    return shape;
  }

  private lookup(map: Shape, key: Term, value: Shape, sort?: string): Shape {
    const shape = this.shape(key);
    const keySort = sort === undefined || this.isNegated ? undefined : this.ruleSet.signature.mapSort(sort).key;
    if (keySort !== undefined) this.facts.equate(shape, this.fresh(keySort));
    return this.facts.apply('lookup', [map, shape], value);
  }

  private operation({ op, sort, args }: Term & { kind: 'op' }): Shape {
    if (op === 'lookup') {
      const [map, key] = args;
      return this.lookup(this.shape(map), key, this.fresh(sort), 'sort' in map ? map.sort : undefined);
    }
    if (op === 'cons' || op === 'snoc') return this.collection(sort, [args[op === 'cons' ? 0 : 1]], false);
    if (op === 'sum' || op === 'union') {
      return this.collection(
        sort,
        args.flatMap((arg) => (arg.kind === 'collection' ? arg.items : [])),
        false,
      );
    }
    if (op === 'update' || op === 'extend') return this.collection(sort, args.slice(-1), false);
    return this.facts.apply(
      op,
      args.map((arg) => this.shape(arg)),
      this.fresh(sort),
    );
  }

  private assume(premise: Premise, holds = true): void {
    if (liftedIn(premise).length > 0) return;
    if (premise.kind === 'not') {
      if (holds) this.assume(premise.premise, false);
    } else if (premise.kind === 'relation') this.relate(premise, holds);
    else if (premise.kind === 'holds') {
      if (holds) this.facts.equate(this.shape(premise.term), truth(true));
      else this.deny(premise.term, { kind: 'bool', value: true });
    } else if (!holds) return;
    else if (premise.kind === 'judgment') this.derive(premise);
    else if (premise.kind === 'and') premise.premises.forEach((part) => this.assume(part));
    else if (premise.kind === 'or') this.either(premise.premises.map((part) => [part]));
    else if (premise.kind === 'cases') this.either(premise.branches.map(({ conditions }) => conditions));
  }

  private either(branches: readonly (readonly Premise[])[]): void {
    const metas = new Map(this.metas);
    this.goals.push(branches.map((premises) => this.way((inner) => inner.suppose([], [], premises), metas)));
  }

  /** Its outputs are taken to depend on its inputs alone: where they do not, its own rules overlap. */
  private derive(assertion: Assertion): void {
    const inputs = argsOf(this.ruleSet, assertion, 'in').map((arg) => this.shape(arg));
    argsOf(this.ruleSet, assertion, 'out').forEach((output, i) => {
      this.facts.apply(`output ${i} ${assertion.name}`, inputs, this.shape(output));
    });
    if (assertion.name === this.ruleSet.roles.step) return;
    const rules = this.ruleSet.rules.filter(({ conclusion }) => conclusion.name === assertion.name);
    this.goals.push(rules.map((rule) => this.way((inner) => inner.rule(rule, inputs))));
  }

  private relate({ op, left, right }: Relation, holds: boolean): void {
    const isPositive = holds === (op !== '≠' && op !== '∉');
    if (op === '=' || op === '≠') {
      if (isPositive) this.facts.equate(this.shape(left), this.shape(right));
      else this.deny(left, right);
    } else if (left.kind === 'entry') {
      if (isPositive) this.lookup(this.shape(right), left.key, this.shape(left.value), left.sort);
    } else if ((op === '∈' || op === '∉') && isPositive && right.kind === 'collection') {
      this.either(right.items.map((item) => [{ kind: 'relation', op: '=', left, right: item }]));
    } else {
      const [isSwapped, isTrue] = AS_LESS.get(op) ?? [false, true];
      const inner = holds ? this : this.negated();
      const sides = (isSwapped ? [right, left] : [left, right]).map((side) => inner.shape(side));
      this.facts.apply(AS_LESS.has(op) ? '<' : op.replace('∉', '∈'), sides, truth(isTrue === isPositive));
    }
  }

  private negated(): Supposition {
    return new Supposition(this.ruleSet, this.facts, new Map(this.metas), true);
  }

  /** The metavariables that are new here stand for anything, and stay inside. */
  private deny(left: Term, right: Term): void {
    const inner = this.negated();
    const [a, b] = [inner.shape(left), inner.shape(right)];
    const wildcards = [...inner.metas].filter(([name]) => !this.metas.has(name)).map(([, shape]) => shape);
    this.facts.deny(a, b, wildcards);
    this.facts.deny(b, a, wildcards);
  }
}
