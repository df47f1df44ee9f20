import type { Meta, Premise, Term } from '../../spec/rule.generated.js';

export type Formula = Term | Premise;

export function subformulas(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case 'meta':
    case 'int':
    case 'bool':
    case 'name':
      return [];
    case 'node':
    case 'call':
    case 'op':
    case 'judgment':
      return formula.args;
    case 'collection':
      return formula.items;
    case 'entry':
      return [formula.key, formula.value];
    case 'comprehension':
      return [...formula.conditions, formula.item];
    case 'relation':
      return [formula.left, formula.right];
    case 'holds':
      return [formula.term];
    case 'not':
      return [formula.premise];
    case 'and':
    case 'or':
      return formula.premises;
    case 'implies':
      return [formula.condition, formula.consequence];
    case 'forall':
      return [formula.over, formula.item, ...(formula.other ? [formula.other] : []), formula.body];
    case 'for-index':
      return [formula.body];
    case 'cases':
      return [...formula.branches.flatMap(({ value, conditions }) => [...conditions, value]), formula.target];
  }
}

export function metasOf(formula: Formula, enter: (formula: Formula) => boolean = () => true): Meta[] {
  if (formula.kind === 'meta') return [formula];
  return enter(formula) ? subformulas(formula).flatMap((part) => metasOf(part, enter)) : [];
}

/** The lifted sequences that repeat this formula, rather than an entry or a premise inside it. */
export function liftedIn(formula: Formula): Meta[] {
  const within = (part: Formula, parent: Formula): Meta[] => {
    if (part.kind === 'meta') return part.lifted ? [part] : [];
    const isWritten =
      parent.kind === 'collection' || (parent.kind === 'op' && ['update', 'extend'].includes(parent.op));
    if ((part.kind === 'entry' && isWritten) || part.kind === 'comprehension') return [];
    return subformulas(part).flatMap((child) => within(child, part));
  };
  return subformulas(formula).flatMap((part) => within(part, formula));
}

const afterRoot = (name: string, insert: string): string => name.replace(/^\p{L}+/u, (root) => root + insert);

/** The sequence that `ys` or `y_i` is an item of. */
export function familyOf(meta: Meta): string {
  return meta.lifted ? meta.name : afterRoot(meta.name, 's');
}

/** Where the fold over `H_{i-1}` starts. */
export function initialOf(meta: Meta): string {
  return afterRoot(meta.name, '0');
}

/** The name that a metavariable has in a scope. */
export function scopeName(meta: Meta): string {
  if (meta.lifted) return `${meta.name.replace(/^(\p{L}+)s/u, '$1')}_i`;
  if (meta.index === undefined) return meta.name;
  return `${meta.name}_${meta.index}`;
}
