import type { SortDeclaration } from '../../spec/rule.generated.js';
import type { Notations } from '../print/pieces.js';
import type { RuleSet } from '../rules/rule-set.js';
import { type Signature, argSortsOf } from '../rules/signature.js';

export type Typesettable = Notations & Pick<RuleSet, 'roles'>;

/** The sorts of all that terms of these sorts can hold. */
function sortsWithin(signature: Signature, roots: readonly string[]): Set<string> {
  const sorts = new Set(roots);
  for (const name of sorts) {
    const sort = signature.sort(name);
    const shape = signature.declarations.find((declared) => declared.name === name)?.shape;
    if ('item' in sort) sorts.add(sort.item);
    if (sort.kind === 'map') sorts.add(sort.key).add(sort.value);
    if (shape?.kind !== 'union') continue;
    for (const inner of [...shape.includes, ...shape.constructors.flatMap(({ notation }) => argSortsOf(notation))])
      sorts.add(inner);
  }
  return sorts;
}

export function programSorts({ signature, helpers, roles }: Typesettable): Set<string> {
  return sortsWithin(signature, argSortsOf(helpers.get(roles.start ?? '')?.notation ?? []));
}

/** Those of programs, then those of configurations, then the rest. */
export function sortsInReadingOrder(ruleSet: Typesettable): SortDeclaration[] {
  const { signature, helpers, roles } = ruleSet;
  const start = helpers.get(roles.start ?? '');
  const stages = [programSorts(ruleSet), sortsWithin(signature, start ? [start.result] : [])];
  const stageOf = ({ name }: SortDeclaration): number => {
    const stage = stages.findIndex((sorts) => sorts.has(signature.sort(name).name));
    return stage < 0 ? stages.length : stage;
  };
  return signature.declarations.toSorted((a, b) => stageOf(a) - stageOf(b));
}
