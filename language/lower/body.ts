import type { Constructor } from '../../engine/rules/signature.js';
import { Name, Node } from '../../engine/terms/value.js';
import type { Expression, Place, Token } from '../read/tree.js';
import { BUILT_IN_WORDS } from '../read/vocabulary.js';
import type { Scope, Variable } from './scope.js';
import type { Placed, Terms } from './terms.js';
import type { Types } from './types.js';

/** What all the bodies of one program share. */
export interface Context {
  readonly terms: Terms;
  readonly types: Types;
  readonly forms: ReadonlyMap<string, readonly Constructor[]>;
  /** Lowers an expression: appends to `body` what must be computed first, and gives the term that is left. */
  readonly lower: (body: Body, expression: Expression, use?: Use) => Placed;
}

/** `unused`: the value is dropped, so the branches of an `if` may differ. `declared`: a declaration's right side. */
export type Use = 'used' | 'unused' | 'declared';

/** The state of lowering one method, or main. */
export interface Method {
  readonly scope: Scope;
  /** For each enclosing `rasync` body, the outer variables that it awaits, and where it first does. */
  readonly awaited: Map<Name, Place>[];
  /** How many loops have been lowered so far. */
  loops: number;
  /** How many expressions enclose the one being lowered. */
  nesting: number;
}

interface Binding {
  readonly binder: Placed<Name>;
  readonly value: Placed;
  readonly at: Place;
}

/** An operand that is evaluated and waits for later ones, which may assign its variable. */
export interface Held {
  readonly operand: Placed<Name>;
  readonly slot: number;
  readonly assignments: number | undefined;
}

/** A chain of `let`s under construction. */
export class Body {
  readonly terms: Terms;
  readonly scope: Scope;
  /** The gaps are slots in which a held operand turned out to need no copy. */
  private readonly bindings: (Binding | undefined)[] = [];

  constructor(
    readonly context: Context,
    readonly method: Method,
  ) {
    this.terms = context.terms;
    this.scope = method.scope;
  }

  /** Another chain in the same method, for a branch or the like. */
  nested(): Body {
    return new Body(this.context, this.method);
  }

  lower(expression: Expression, use?: Use): Placed {
    return this.context.lower(this, expression, use);
  }

  /** Lowers an expression to a term of its own. */
  closed(expression: Expression, use?: Use): Placed {
    const inner = this.nested();
    return inner.close(inner.lower(expression, use));
  }

  /** The chain, ending in `tail`. It is placed at the tail, which is what has its type. */
  close(tail: Placed): Placed {
    let rest = tail;
    for (let i = this.bindings.length - 1; i >= 0; i--) {
      const binding = this.bindings[i];
      if (binding === undefined) continue;
      rest = { term: this.terms.node('Let', binding.at, binding.binder, binding.value, rest).term, at: tail.at };
    }
    return rest;
  }

  bind(binder: Placed<Name>, value: Placed, at: Place): void {
    this.bindings.push({ binder, value, at });
  }

  /** Continues this chain with the bindings of another. */
  absorb(other: Body): void {
    for (const binding of other.bindings) this.bindings.push(binding);
  }

  /** Evaluates for the effect alone. */
  discard(value: Placed): void {
    const { at } = value;
    if (value.term instanceof Node) this.bind({ term: this.terms.signature.name('Var', '_'), at }, value, at);
  }

  temporary(value: Placed, stem?: string): Placed<Name> {
    const binder = { term: this.scope.temporary(stem), at: value.at };
    this.bind(binder, value, value.at);
    return binder;
  }

  /** A variable that has the value now, placed at `at`. */
  variable(value: Placed, at = value.at): Placed<Name> {
    return { term: value.term instanceof Name ? value.term : this.temporary(value).term, at };
  }

  operand(expression: Expression): Placed<Name> {
    return this.variable(this.context.lower(this, expression), expression);
  }

  hold(operand: Placed<Name>): Held {
    const assignments = this.scope.variableNamed(operand.term)?.assignments;
    return { operand, slot: this.bindings.push(undefined) - 1, assignments };
  }

  /** A variable with the value that the operand had when it was held. */
  release({ operand, slot, assignments }: Held): Placed<Name> {
    if (this.scope.variableNamed(operand.term)?.assignments === assignments) return operand;
    const copy = { term: this.scope.temporary(), at: operand.at };
    this.bindings[slot] = { binder: copy, value: operand, at: operand.at };
    return copy;
  }

  /** Evaluates from left to right; each keeps the value that it had then. */
  operands(expressions: readonly Expression[]): Placed<Name>[] {
    const held: Held[] = [];
    for (const expression of expressions) held.push(this.hold(this.operand(expression)));
    return held.map((operand) => this.release(operand));
  }

  /** A variable of the user's, which is not yet in scope. */
  newVariable(name: Token, kind: Variable['kind']): Variable {
    const written = name.value;
    if (BUILT_IN_WORDS.has(written)) {
      this.terms.locator.refuse('syntax', `expected a name for the variable, but \`${written}\` is reserved`, name);
    }
    return { written, name: this.scope.rename(written), kind, depth: this.method.awaited.length, assignments: 0 };
  }
}
