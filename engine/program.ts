import type { Span } from '../spec/rule.generated.js';
import type { Source } from './diagnostic.js';
import type { Node, Value } from './terms/value.js';

/** Where a term stands in the user's text. Names and literals are not nodes, so their parent holds their place. */
export interface Origin {
  readonly at: Span;
  /** One for each argument; a sequence has one for each item. */
  readonly args?: readonly (Span | readonly Span[] | undefined)[];
}

export interface Program {
  /** Of the sort that the `start` role takes. It may hold unification variables and static constructors. */
  readonly term: Value;
  readonly source: Source;
  readonly origins: WeakMap<Node, Origin>;
}

/** A configuration: the step judgment's inputs, with the bag of threads apart, and the value of the given metavariable. */
export interface State {
  readonly given: Value | undefined;
  readonly shared: readonly Value[];
  readonly threads: readonly Value[];
}
