import type {
  ConstructorDeclaration,
  Helper,
  JudgmentDeclaration,
  Premise,
  Property,
  Rule,
  SortDeclaration,
  Term,
} from '../../spec/rule.generated.js';
import type { Value } from '../terms/value.js';
import { layoutInstance, layoutJudgment, layoutValue } from './instance.js';
import { annotationsOf, layoutConstructor, layoutShape, layoutSortName } from './items.js';
import { Layout } from './layout.js';
import { outline } from './outline.js';
import type { Notations } from './pieces.js';
import type { Limits } from './quote.js';
import { renderText } from './text.js';

export type { Notations } from './pieces.js';
export { type Limits, quote } from './quote.js';

export function printTerm(ruleSet: Notations, term: Term): string {
  return renderText(new Layout(ruleSet).term(term));
}

export function printPremise(ruleSet: Notations, premise: Premise): string {
  return renderText(new Layout(ruleSet).premise(premise));
}

/** Without limits, and without unknowns, the text reads back as a ground term. */
export function printValue(ruleSet: Notations, value: Value, limits?: Limits, sort?: string): string {
  return renderText(layoutValue(ruleSet, value, limits, sort));
}

/** A term or premise with the metavariables in `bindings` replaced by their values. */
export function printInstance(
  ruleSet: Notations,
  formula: Term | Premise,
  bindings: ReadonlyMap<string, Value>,
  limits?: Limits,
): string {
  return renderText(layoutInstance(ruleSet, formula, bindings, limits));
}

/** A judgment applied to values, in the order of its notation. One that is undefined is shown as a metavariable. */
export function printJudgment(
  ruleSet: Notations,
  name: string,
  values: readonly (Value | undefined)[],
  limits?: Limits,
): string {
  return renderText(layoutJudgment(ruleSet, name, values, limits));
}

function item(header: string, description: string, formal: readonly string[]): string {
  const body = [description, formal.join('\n')].filter((part) => part !== '').join('\n\n');
  return body === '' ? header : `${header}\n${body.replace(/^(?=.)/gm, '  ')}`;
}

/** A rule, helper, property or judgment as it would stand in a rule file. */
export function printDefinition(
  ruleSet: Notations,
  definition: Rule | Helper | Property | JudgmentDeclaration,
): string {
  const lines = outline(ruleSet, definition).map(({ part, piece }) => ({ part, text: renderText(piece) }));
  const barred = lines.filter(({ part }) => part !== 'observation').flatMap(({ text }) => text.split('\n'));
  const bar = '-'.repeat(Math.max(3, ...barred.map((line) => line.length)));
  const formal = lines.map(({ part, text }, i) => {
    if (part === 'conclusion') return `${bar}\n${text}${i < lines.length - 1 ? '\n' : ''}`;
    return part === 'condition' ? text.replace(/^/gm, '  ') : text;
  });
  return item(`${definition.kind} ${definition.name}`, definition.description, formal);
}

export function printConstructor(ruleSet: Notations, declared: ConstructorDeclaration): string {
  const notation = renderText(layoutConstructor(new Layout(ruleSet), declared));
  const gloss = declared.gloss === undefined ? [] : [`-- ${declared.gloss}`];
  return [`${declared.name}: ${notation}`, ...annotationsOf(declared), ...gloss].join('  ');
}

export function printSort(ruleSet: Notations, sort: SortDeclaration): string {
  const layout = new Layout(ruleSet);
  const { shape } = sort;
  const definition = layoutShape(layout, sort);
  const header = ['sort', sort.name, ...sort.roots, ...(definition === undefined ? [] : ['=', renderText(definition)])];
  const lines =
    shape.kind !== 'union'
      ? []
      : [
          ...shape.includes.map((included) => renderText(layoutSortName(layout, included))),
          ...shape.constructors.map((declared) => printConstructor(ruleSet, declared)),
        ];
  return item([...header, ...annotationsOf(shape)].join(' '), sort.description, lines);
}
