import type { Origin } from '../../engine/program.js';
import type { Signature } from '../../engine/rules/signature.js';
import { Seq } from '../../engine/terms/seq.js';
import { type Name, Node, type Value } from '../../engine/terms/value.js';
import type { Locator } from '../read/locator.js';
import type { Place, Token } from '../read/tree.js';

/** A core term and the text that it stands for. */
export interface Placed<Term extends Value = Value> {
  readonly term: Term;
  readonly at: Place;
}

export type Argument = Placed | readonly Placed[];

/** Makes core terms, and records where each came from. */
export class Terms {
  readonly origins = new WeakMap<Node, Origin>();

  constructor(
    readonly signature: Signature,
    readonly locator: Locator,
  ) {}

  has(constructor: string): boolean {
    return this.signature.findConstructor(constructor) !== undefined;
  }

  is(term: Value, constructor: string): term is Node {
    return term instanceof Node && term.tag === this.signature.findConstructor(constructor)?.tag;
  }

  /** `form` says in the user's words what needs the constructor. */
  require(constructor: string, form: string, at: Place): void {
    if (this.has(constructor)) return;
    this.locator.refuse('no-syntax', `this rule set has no syntax for ${form}`, at, [
      `It needs the constructor ${constructor}.`,
    ]);
  }

  node(constructor: string, at: Place, ...args: Argument[]): Placed<Node> {
    const { locator, signature } = this;
    if (signature.findConstructor(constructor)?.argSorts.length !== args.length) {
      locator.refuse('no-syntax', 'this rule set has no syntax for this form', at, [
        `It needs a constructor ${constructor} with ${args.length} arguments.`,
      ]);
    }
    const values = args.map((arg) => ('term' in arg ? arg.term : Seq.of(arg.map(({ term }) => term))));
    const spans = args.map((arg) => ('term' in arg ? locator.span(arg.at) : arg.map((item) => locator.span(item.at))));
    const term = signature.node(constructor, ...values);
    this.origins.set(term, { at: locator.span(at), args: spans });
    return { term, at };
  }

  name(sort: 'Class' | 'Field' | 'Method', token: Token): Placed<Name> {
    return { term: this.signature.name(sort, token.value), at: token };
  }

  unknownType(at: Place): Placed {
    return { term: this.signature.hole('Type'), at };
  }

  /** A rule set without annotations simply does not see them. */
  ascribe(value: Placed, type: Placed | undefined): Placed {
    return type !== undefined && this.has('Ascribe') ? this.node('Ascribe', value.at, value, type) : value;
  }
}
