import type { Rule } from '../../spec/rule.generated.js';
import type { Instruction, Plan, Scope } from '../plan/plan.js';
import type { Node, Value } from '../terms/value.js';

export function bindingsOf(innermost: Scope | undefined, slots: readonly Value[]): Map<string, Value> {
  const scopes: Scope[] = [];
  for (let scope = innermost; scope !== undefined; scope = scope.outer) scopes.push(scope);
  return new Map(scopes.reverse().map(({ name, slot }) => [name, slots[slot]]));
}

/** Derivations found so far for a rule's premises, the latest first. */
export interface Proofs {
  readonly latest: Derivation;
  readonly earlier: Proofs | undefined;
}

/** A rule that fired. Its terms may hold unification variables, so read them through `deref` or `resolve`. */
export class Derivation {
  constructor(
    readonly plan: Plan,
    private readonly slots: readonly Value[],
    private readonly proofs: Proofs | undefined,
    /** The premise that asked for it, unless it is the root. */
    readonly askedBy?: Instruction,
    /** Whether that premise stands under a quantifier or a connective, or in a helper. */
    readonly isNested = false,
  ) {}

  get rule(): Rule {
    return this.plan.owner as Rule;
  }

  get inputs(): Value[] {
    return this.slots.slice(0, this.plan.inputs.length);
  }

  get outputs(): Value[] {
    return this.plan.outputs.map((slot) => this.slots[slot]);
  }

  get bindings(): Map<string, Value> {
    return bindingsOf(this.plan.scope, this.slots);
  }

  /** The derivations of its judgment premises, in order. Those made inside a helper count as its caller's. */
  get children(): Derivation[] {
    const children: Derivation[] = [];
    for (let proofs = this.proofs; proofs !== undefined; proofs = proofs.earlier) children.push(proofs.latest);
    return children.reverse();
  }

  get observations(): Node[] {
    return this.plan.observations.map((slot) => this.slots[slot]).filter((value) => value !== false) as Node[];
  }

  /** This derivation and all below it that `enter` lets through, parents first. */
  *walk(enter: (child: Derivation) => boolean = () => true): Generator<Derivation> {
    const pending: Derivation[] = [this];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      yield next;
      for (const child of next.children.reverse()) if (enter(child)) pending.push(child);
    }
  }
}
