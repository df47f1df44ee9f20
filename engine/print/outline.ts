import type { Helper, JudgmentDeclaration, Premise, Property, Rule } from '../../spec/rule.generated.js';
import { layoutEquation, layoutHelperForm, layoutJudgmentForm, layoutObservation, layoutScope } from './items.js';
import { Layout } from './layout.js';
import { type Notations, type Piece, SPACE, group, infix, prose } from './pieces.js';

/** One formal line of a definition. A `condition` belongs to the `clause` above it. */
export interface Line {
  readonly part: 'form' | 'premise' | 'conclusion' | 'observation' | 'clause' | 'condition';
  readonly piece: Piece;
}

function premiseLines(layout: Layout, premises: readonly Premise[]): Line[] {
  return premises.map((premise) => ({ part: 'premise', piece: layout.premise(premise) }));
}

function judgmentLines(layout: Layout, judgment: JudgmentDeclaration): Line[] {
  const metas = judgment.notation.flatMap((part) => ('meta' in part ? [part] : []));
  const outputs = metas
    .filter((_, i) => judgment.modes[i] === 'out')
    .flatMap(({ meta, sort }) => [SPACE, layout.term({ kind: 'meta', name: meta, sort })]);
  const pieces = [
    layoutJudgmentForm(layout, judgment),
    ...(outputs.length > 0 ? [group(prose('output'), ...outputs)] : []),
  ];
  return pieces.map((piece) => ({ part: 'form', piece }));
}

function helperLines(layout: Layout, helper: Helper): Line[] {
  return [
    { part: 'form', piece: group(layoutHelperForm(layout, helper), ...infix(':'), prose(helper.result)) },
    ...helper.clauses.flatMap((clause): Line[] => [
      { part: 'clause', piece: layoutEquation(layout, helper, clause) },
      ...clause.conditions.map((p): Line => ({
        part: 'condition',
        piece: group(prose('if'), SPACE, layout.premise(p)),
      })),
    ]),
  ];
}

/** The formal lines of a definition, which printing, comparing and typesetting all start from. */
export function outline(notations: Notations, definition: Rule | Helper | Property | JudgmentDeclaration): Line[] {
  const layout = new Layout(notations);
  switch (definition.kind) {
    case 'judgment':
      return judgmentLines(layout, definition);
    case 'helper':
      return helperLines(layout, definition);
    case 'property':
      return [
        { part: 'form', piece: layoutScope(layout, definition.scope) },
        ...premiseLines(layout, definition.premises),
      ];
    case 'rule':
      return [
        ...premiseLines(layout, definition.premises),
        { part: 'conclusion', piece: layout.premise(definition.conclusion) },
        ...definition.observations.map((o): Line => ({ part: 'observation', piece: layoutObservation(layout, o) })),
      ];
  }
}
