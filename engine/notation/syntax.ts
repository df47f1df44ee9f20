import type { Clause, Helper, JudgmentDeclaration, NotationPart, Property, Rule } from '../../spec/rule.generated.js';
import type { Signature } from '../rules/signature.js';
import type { TextItem } from './items.js';
import type { Roots } from './roots.js';

/** Everything that a rule set declares, and so everything that a formula's reading depends on. */
export interface Syntax {
  readonly signature: Signature;
  readonly roots: Roots;
  readonly judgments: ReadonlyMap<string, JudgmentDeclaration>;
  readonly helpers: ReadonlyMap<string, Omit<Helper, 'clauses'>>;
}

/** What the formal lines of a rule, a helper or a property say. */
export type Formulas =
  Pick<Rule, 'premises' | 'conclusion' | 'observations'> | Pick<Property, 'scope' | 'premises'> | { clauses: Clause[] };

export type FormulaParser = (syntax: Syntax) => (item: TextItem) => Formulas;

export interface Notated {
  readonly kind: 'constructor' | 'helper' | 'judgment' | 'map';
  readonly name: string;
  readonly notation: readonly NotationPart[];
}

export function notationsOf({ signature, judgments, helpers }: Syntax): Notated[] {
  return [
    ...signature.constructors.map(({ name, notation }) => ({ kind: 'constructor' as const, name, notation })),
    ...signature.declarations.flatMap(({ name, shape }) => (shape.kind === 'map' ? [{ ...shape, name }] : [])),
    ...helpers.values(),
    ...judgments.values(),
  ];
}

export const OBSERVATION_ARITIES: ReadonlyMap<string, number> = new Map([
  ['name', 2],
  ['publish', 2],
  ['result', 1],
  ['enqueue', 2],
  ['handoff', 2],
  ['dequeue', 2],
]);
