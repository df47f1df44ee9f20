import type { Meta, Premise, Term } from '../../spec/rule.generated.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Signature } from '../rules/signature.js';
import { metasOf, scopeName } from './metavariables.js';
import {
  CONCLUSION_INPUTS,
  type Constant,
  type Instruction,
  type Operand,
  type Operation,
  type Scope,
  type Site,
  type Slot,
} from './plan.js';
import type { PrimitiveName } from './primitives.js';

/** Collects the instructions of one plan, and keeps track of which metavariables are bound. */
export class Builder {
  code: Instruction[] = [];
  scope: Scope | undefined = undefined;
  /** Of each slot. */
  readonly sorts: (string | undefined)[] = [];
  /** True while lowering the conclusion's outputs, where an unbound metavariable has another cause. */
  concluding = false;
  readonly signature: Signature;
  private site: Omit<Site, 'scope'> = { premise: CONCLUSION_INPUTS };

  /** `solve` lowers a premise. It is passed in because terms hold premises just as premises hold terms. */
  constructor(
    readonly ruleSet: RuleSet,
    readonly solve: (builder: Builder, premise: Premise) => void,
  ) {
    this.signature = ruleSet.signature;
  }

  slot(sort?: string): Slot {
    return this.sorts.push(sort) - 1;
  }

  emit(operation: Operation): void {
    this.code.push({ ...operation, site: { ...this.site, scope: this.scope } });
  }

  /** Emits an instruction that writes a new slot. */
  define(sort: string, operation: (to: Slot) => Operation): Operand {
    const slot = this.slot(sort);
    this.emit(operation(slot));
    return { slot, sort };
  }

  constant(sort: string, constant: Constant): Operand {
    return this.define(sort, (to) => ({ op: 'constant', to, constant }));
  }

  literal(value: number | boolean): Operand {
    return this.constant(typeof value === 'number' ? 'Int' : 'Bool', { kind: 'literal', value });
  }

  empty(sort: string): Operand {
    return this.constant(sort, { kind: 'empty', sort });
  }

  primitive(result: string, name: PrimitiveName, args: readonly Operand[], sort?: string): Operand {
    return this.define(result, (to) => ({ op: 'primitive', to, name, args: args.map(({ slot }) => slot), sort }));
  }

  field(from: Operand, index: number, sort: string): Operand {
    return this.define(sort, (to) => ({ op: 'field', to, from: from.slot, index }));
  }

  itemSort(collection: Operand): string {
    return (this.signature.sort(collection.sort) as { item: string }).item;
  }

  bind(name: string, operand: Operand): void {
    this.scope = { name, slot: operand.slot, sort: operand.sort, outer: this.scope };
  }

  find(name: string): Operand | undefined {
    for (let scope = this.scope; scope !== undefined; scope = scope.outer) if (scope.name === name) return scope;
    return undefined;
  }

  isBound(meta: Meta): boolean {
    return this.find(scopeName(meta)) !== undefined || meta.name === this.ruleSet.given?.name;
  }

  /** Whether the term can be evaluated as things stand. A comprehension binds its own metavariables. */
  isClosed(term: Term): boolean {
    return metasOf(term, ({ kind }) => kind !== 'comprehension').every(
      (meta) => this.isBound(meta) || (meta.lifted === true && this.find(meta.name) !== undefined),
    );
  }

  at<T>(site: Partial<Site>, lower: () => T): T {
    const outer = this.site;
    this.site = { ...outer, ...site };
    const result = lower();
    this.site = outer;
    return result;
  }

  /** The instructions that `lower` emits, kept apart. What it binds stays bound. */
  block<T>(lower: () => T): { code: Instruction[]; value: T } {
    const outer = this.code;
    const code: Instruction[] = (this.code = []);
    const value = lower();
    this.code = outer;
    return { code, value };
  }

  /** Forgets afterwards what `lower` binds. */
  locally<T>(lower: () => T): T {
    const { scope } = this;
    const result = lower();
    this.scope = scope;
    return result;
  }

  /** What `test` binds reaches `then`, and no further. Gives the slot of the branches' results, if they have any. */
  branch(test: () => void, then: () => Operand | undefined, otherwise: () => Operand | undefined): Slot | undefined {
    const [tested, taken] = this.locally(() => [this.block(test), this.block(then)] as const);
    const other = this.locally(() => this.block(otherwise));
    const to = taken.value === undefined ? undefined : this.slot();
    this.emit({
      op: 'if',
      to,
      test: tested.code,
      then: { code: taken.code, result: taken.value?.slot },
      otherwise: { code: other.code, result: other.value?.slot },
    });
    return to;
  }

  readonly succeed = (): undefined => undefined;

  readonly fail = (): undefined => {
    this.emit({ op: 'fail' });
    return undefined;
  };

  negate(test: () => void): void {
    this.branch(test, this.fail, this.succeed);
  }

  /** Checks at run time what the sorts do not already show. */
  restrict(operand: Operand, sort: string): Operand {
    if (this.signature.includes(sort, operand.sort)) return operand;
    const wanted = this.signature.sort(sort);
    if ('item' in wanted) {
      const item = { slot: this.slot(), sort: this.itemSort(operand) };
      const body = this.block(() => this.restrict(item, wanted.item)).code;
      this.emit({ op: 'loop', over: [operand.slot], items: [item.slot], carried: [], body });
      return { slot: operand.slot, sort };
    }
    return this.testTags(operand, sort, wanted.tags, { sort });
  }

  testTags(operand: Operand, sort: string, tags: ReadonlySet<number>, as: { tag: number } | { sort: string }): Operand {
    const from = operand.slot;
    if (this.signature.isInferred(operand.sort))
      return this.define(sort, (to) => ({ op: 'narrow', to, from, tags, as }));
    this.emit({ op: 'is', from, tags, among: this.signature.sort(operand.sort).tags });
    return { slot: from, sort };
  }

  same(left: Operand, right: Operand): void {
    const sorts = [left.sort, right.sort];
    const atomic =
      sorts.some((sort) => ['int', 'bool', 'name'].includes(this.signature.sort(sort).kind)) &&
      !sorts.some((sort) => this.signature.isInferred(sort));
    this.emit({ op: 'same', left: left.slot, right: right.slot, atomic });
  }
}
