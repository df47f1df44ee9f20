// Generated from spec/rule.schema.json by scripts/generate.ts. Do not edit.

/**
 * One item of a patch. With `when`, it is skipped unless all those modules are in the final set.
 */
export type PatchItem = Addition | Removal | ConstructorReplacement | SortExtension | HelperExtension;
export type Definition = SortDeclaration | JudgmentDeclaration | Helper | Rule | Property;
export type SortShape =
  | {
      kind: 'union';
      includes: string[];
      constructors: ConstructorDeclaration[];
      inferred?: boolean;
    }
  | {
      kind: 'name';
      numbered?: boolean;
    }
  | {
      kind: 'map';
      key: string;
      value: string;
      notation: NotationPart[];
      ignoring?: string;
    }
  | {
      kind: 'alias';
      of: string;
    };
/**
 * `spaced`: a space stands before it. Symbols are in their Unicode spelling; `^` and `_` raise or lower the next part.
 */
export type NotationPart =
  | {
      text: string;
      spaced?: boolean;
    }
  | {
      meta: string;
      sort: string;
      spaced?: boolean;
    };
/**
 * Sorts are named canonically: `Int`, `Bool`, a declared name, `X*` for sequences and `{X}` for bags.
 */
export type Term =
  Meta | IntLiteral | BoolLiteral | NameLiteral | Construction | Call | Collection | Entry | Operation | Comprehension;
export type Premise = Assertion | Relation | Holds | Negation | Junction | Implication | ForAll | ForIndex | Cases;
export type PropertyScope =
  | {
      kind: 'always' | 'initially';
      configuration: Term;
    }
  | {
      kind: 'step';
      transition: Assertion;
    }
  | {
      kind: 'never';
      status: 'stuck' | 'deadlock' | 'error';
    };
export type Role = 'step' | 'start' | 'context' | 'check' | 'typing' | 'thread-name' | 'label' | 'error' | 'deadlock';

/**
 * A module as plain data: what a folder of rule files says, parsed.
 */
export interface Patch {
  version: 1;
  manifest?: Manifest;
  items: PatchItem[];
}
/**
 * What a module's `module.rule` says.
 */
export interface Manifest {
  kind: 'set' | 'repair' | 'variant';
  name: string;
  description: string;
  base?: string;
  with?: string[];
  needs?: string[];
  language?: string;
  order?: string[];
  at?: Span;
}
/**
 * Lines and columns count from 1, in UTF-16 units.
 */
export interface Span {
  file: string;
  line: number;
  column: number;
  length?: number;
}
/**
 * `add` refuses a name that is in use, and `replace` one that is not.
 */
export interface Addition {
  action: 'add' | 'replace';
  item: Definition | Use | Given;
  when?: string[];
  at?: Span;
}
export interface SortDeclaration {
  kind: 'sort';
  name: string;
  description: string;
  roots: string[];
  shape: SortShape;
  at?: Span;
}
export interface ConstructorDeclaration {
  name: string;
  notation: NotationPart[];
  gloss?: string;
  precedence?: number;
  associativity?: 'left' | 'right' | 'none';
  /**
   * Only typing sees it: before a run it is replaced by its first argument.
   */
  static?: boolean;
  json?: 'null' | 'transparent' | 'text';
  at?: Span;
}
/**
 * `modes` has one entry for each metavariable of the notation.
 */
export interface JudgmentDeclaration {
  kind: 'judgment';
  name: string;
  description: string;
  notation: NotationPart[];
  modes: ('in' | 'out')[];
  at?: Span;
}
export interface Helper {
  kind: 'helper';
  name: string;
  description: string;
  notation: NotationPart[];
  result: string;
  clauses: Clause[];
  at?: Span;
}
export interface Clause {
  args: Term[];
  result: Term;
  conditions: Premise[];
  at?: Span;
}
/**
 * `name` has root, `s`, digits and primes, with Greek in Unicode: `o'`, `H0`, `τs`. `index` is the subscript of `H_i`, `H_{i-1}` or `H_n`. `lifted` marks a sequence that stands for each of its items; `sort` is then the item's.
 */
export interface Meta {
  kind: 'meta';
  name: string;
  sort: string;
  index?: 'i' | 'i-1' | 'n';
  lifted?: boolean;
  at?: Span;
}
export interface IntLiteral {
  kind: 'int';
  value: number;
  at?: Span;
}
export interface BoolLiteral {
  kind: 'bool';
  value: boolean;
  at?: Span;
}
export interface NameLiteral {
  kind: 'name';
  sort: string;
  text: string;
  at?: Span;
}
export interface Construction {
  kind: 'node';
  name: string;
  args: Term[];
  at?: Span;
}
export interface Call {
  kind: 'call';
  name: string;
  args: Term[];
  at?: Span;
}
/**
 * A sequence, bag or map written out. A map's items are entries. `brackets` only records the spelling.
 */
export interface Collection {
  kind: 'collection';
  sort: string;
  items: Term[];
  brackets?: '[]' | '{}' | 'ε' | '∅' | 'none';
  at?: Span;
}
/**
 * `sort` is the map's.
 */
export interface Entry {
  kind: 'entry';
  sort: string;
  key: Term;
  value: Term;
  at?: Span;
}
/**
 * `sort` is the result's. lookup: map, key. update `M[k ↦ v, …]` and extend `Γ, x : σ`: map, entries. cons `x :: xs`: item or entry, collection. snoc `xs :: x`. concat `++`: sequences. union `∪` and sum `⊎`: bags or maps. dom: map, giving a bag. size `|xs|`. parts: any term, and only to the right of `∈`; its `sort` is that of the left side's bag.
 */
export interface Operation {
  kind: 'op';
  op:
    | 'lookup'
    | 'update'
    | 'extend'
    | 'cons'
    | 'snoc'
    | 'concat'
    | 'union'
    | 'sum'
    | 'dom'
    | 'size'
    | 'parts'
    | '+'
    | '-'
    | '*'
    | '/'
    | '%';
  sort: string;
  args: Term[];
  at?: Span;
}
/**
 * `{ item | conditions }` for a bag or map, `[ item | conditions ]` for a sequence.
 */
export interface Comprehension {
  kind: 'comprehension';
  sort: string;
  item: Term;
  conditions: Premise[];
  at?: Span;
}
/**
 * `args` are in the order of the judgment's notation.
 */
export interface Assertion {
  kind: 'judgment';
  name: string;
  args: Term[];
  at?: Span;
}
export interface Relation {
  kind: 'relation';
  op: '=' | '≠' | '∈' | '∉' | '⊆' | '#' | '<' | '≤' | '>' | '≥';
  left: Term;
  right: Term;
  at?: Span;
}
/**
 * A call of a Boolean helper, which must give true.
 */
export interface Holds {
  kind: 'holds';
  term: Term;
  at?: Span;
}
export interface Negation {
  kind: 'not';
  premise: Premise;
  at?: Span;
}
export interface Junction {
  kind: 'and' | 'or';
  premises: Premise[];
  at?: Span;
}
export interface Implication {
  kind: 'implies';
  condition: Premise;
  consequence: Premise;
  at?: Span;
}
/**
 * `∀ item ∈ over. body`, or with `other`, `∀ item ≠ other ∈ over. body` for every two positions.
 */
export interface ForAll {
  kind: 'forall';
  item: Term;
  other?: Term;
  over: Term;
  body: Premise;
  at?: Span;
}
/**
 * `∀ i ∈ 1..n. body`
 */
export interface ForIndex {
  kind: 'for-index';
  body: Premise;
  at?: Span;
}
export interface Cases {
  kind: 'cases';
  target: Term;
  branches: Branch[];
  at?: Span;
}
export interface Branch {
  value: Term;
  conditions: Premise[];
}
export interface Rule {
  kind: 'rule';
  name: string;
  description: string;
  premises: Premise[];
  conclusion: Assertion;
  observations: ObservationClause[];
  at?: Span;
}
export interface ObservationClause {
  what: 'name' | 'publish' | 'result' | 'enqueue' | 'handoff' | 'dequeue';
  args: Term[];
  conditions: Premise[];
  at?: Span;
}
export interface Property {
  kind: 'property';
  name: string;
  description: string;
  scope: PropertyScope;
  premises: Premise[];
  at?: Span;
}
/**
 * `use name as role`
 */
export interface Use {
  kind: 'use';
  name: string;
  role: Role;
  at?: Span;
}
/**
 * `given CT`
 */
export interface Given {
  kind: 'given';
  name: string;
  sort: string;
  at?: Span;
}
export interface Removal {
  action: 'remove';
  kind: 'rule' | 'helper' | 'property' | 'constructor';
  name: string;
  when?: string[];
  at?: Span;
}
export interface ConstructorReplacement {
  action: 'replace-constructor';
  declaration: ConstructorDeclaration;
  when?: string[];
  at?: Span;
}
export interface SortExtension {
  action: 'extend-sort';
  name: string;
  includes: string[];
  constructors: ConstructorDeclaration[];
  when?: string[];
  at?: Span;
}
/**
 * The clauses are tried before the existing ones.
 */
export interface HelperExtension {
  action: 'extend-helper';
  name: string;
  description: string;
  clauses: Clause[];
  when?: string[];
  at?: Span;
}
