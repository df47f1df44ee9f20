import type {
  Clause, ConstructorDeclaration, Helper, JudgmentDeclaration, Premise, Property, Rule, SortDeclaration, Term,
} from '../../spec/rule.generated.js';
import type { Value } from '../terms/value.js';
import { layoutInstance, layoutJudgment, layoutValue } from './instance.js';
import {
  layoutConstructor, layoutEquation, layoutHelperForm, layoutJudgmentForm, layoutObservation, layoutScope, layoutShape,
  layoutSortName,
} from './items.js';
import { Layout } from './layout.js';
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

export function printRule(ruleSet: Notations, rule: Rule): string {
  const layout = new Layout(ruleSet);
  const premises = rule.premises.flatMap((premise) => printPremise(ruleSet, premise).split('\n'));
  const conclusion = printPremise(ruleSet, rule.conclusion);
  const bar = '-'.repeat(Math.max(3, ...[...premises, conclusion].map((line) => line.length)));
  const observations = rule.observations.map((observation) => renderText(layoutObservation(layout, observation)));
  const after = observations.length === 0 ? [] : ['', ...observations];
  return item(`rule ${rule.name}`, rule.description, [...premises, bar, conclusion, ...after]);
}

export function printClause(ruleSet: Notations, helper: Helper, clause: Clause): string {
  const equation = renderText(layoutEquation(new Layout(ruleSet), helper, clause));
  const conditions = clause.conditions.map((premise) => `if ${printPremise(ruleSet, premise).replaceAll('\n', '\n  ')}`);
  return [equation, ...conditions].join(conditions.length === 1 ? '  ' : '\n  ');
}

export function printHelper(ruleSet: Notations, helper: Helper): string {
  const form = `${renderText(layoutHelperForm(new Layout(ruleSet), helper))} : ${helper.result}`;
  const clauses = helper.clauses.map((clause) => printClause(ruleSet, helper, clause));
  return item(`helper ${helper.name}`, helper.description, [form, ...clauses]);
}

export function printProperty(ruleSet: Notations, { name, description, scope, premises }: Property): string {
  const head = renderText(layoutScope(new Layout(ruleSet), scope));
  return item(`property ${name}`, description, [head, ...premises.map((premise) => printPremise(ruleSet, premise))]);
}

export function printJudgmentDeclaration(ruleSet: Notations, judgment: JudgmentDeclaration): string {
  const metas = judgment.notation.flatMap((part) => ('meta' in part ? [part.meta] : []));
  const outputs = metas.filter((_, i) => judgment.modes[i] === 'out');
  const form = renderText(layoutJudgmentForm(new Layout(ruleSet), judgment));
  const modes = outputs.length === 0 ? [] : [`output ${outputs.join(' ')}`];
  return item(`judgment ${judgment.name}`, judgment.description, [form, ...modes]);
}

/** The annotations of a constructor's line, such as `@left 5`. */
export function annotationsOf({ precedence, associativity = 'none', static: erased, json }: ConstructorDeclaration): string[] {
  return [
    ...(precedence === undefined ? [] : [`@${associativity === 'none' ? 'prec' : associativity} ${precedence}`]),
    ...(erased ? ['@static'] : []),
    ...(json === undefined ? [] : [`@json ${json}`]),
  ];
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
  if (shape.kind === 'name' && shape.numbered) header.push('@numbered');
  if (shape.kind === 'map' && shape.ignoring !== undefined) header.push(`@ignoring ${JSON.stringify(shape.ignoring)}`);
  if (shape.kind !== 'union') return item(header.join(' '), sort.description, []);
  if (shape.inferred) header.push('@inferred');
  return item(header.join(' '), sort.description, [
    ...shape.includes.map((included) => renderText(layoutSortName(layout, included))),
    ...shape.constructors.map((declared) => printConstructor(ruleSet, declared)),
  ]);
}
