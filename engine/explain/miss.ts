import type { Premise, Span, Term } from '../../spec/rule.generated.js';
import { bindingsOf } from '../match/derivation.js';
import type { Attempt } from '../match/failure.js';
import { metasOf, scopeName } from '../plan/metavariables.js';
import { CONCLUSION_INPUTS, type Plan } from '../plan/plan.js';
import { printPremise, printTerm, printValue } from '../print/index.js';
import type { RuleSet } from '../rules/rule-set.js';
import { NameMap } from '../terms/name-map.js';
import type { Value } from '../terms/value.js';
import { premiseOf } from './blame.js';
import { BRIEF, reasonFor } from './reason.js';

export interface ShownPremise {
  /** As the rule has it. */
  readonly premise: string;
  /** The metavariables that it is the first to mention. */
  readonly values: Record<string, string>;
}

/** A rule that did not fire: the premises that held, and the first that failed. */
export interface Miss {
  readonly rule: string;
  readonly description: string;
  readonly at?: Span;
  readonly held: readonly ShownPremise[];
  readonly failed: ShownPremise & {
    /** `conclusion` if the rule is not for this input at all, and `output` if its result is undefined. */
    readonly part: 'conclusion' | 'premise' | 'output';
    readonly reason: string;
    readonly expected?: string;
    readonly found?: string;
  };
}

export function premisesOf({ owner, clause }: Plan): readonly Premise[] {
  return owner.kind === 'helper' ? (clause?.conditions ?? []) : owner.premises;
}

const LONGEST_VALUE = 60;

/** Gives the values of each formula's metavariables, once each. A long one is abridged or, if it is a map, left out. */
export function valueShower(
  ruleSet: RuleSet,
  bindings: ReadonlyMap<string, Value>,
  seen = new Set<string>(),
): (formula: Premise | Term) => Record<string, string> {
  return (formula) => {
    const values: [string, string][] = [];
    for (const meta of metasOf(formula)) {
      const name = bindings.has(scopeName(meta)) ? scopeName(meta) : meta.name;
      const value = bindings.get(name);
      if (value === undefined || seen.has(name)) continue;
      seen.add(name);
      const print = (depth = BRIEF.depth): string =>
        printValue(ruleSet, value, { ...BRIEF, depth }, meta.lifted ? undefined : meta.sort);
      const isShort = ({ length }: string): boolean => length <= LONGEST_VALUE;
      if (!(value instanceof NameMap)) values.push([name, [print(), print(3), print(2)].find(isShort) ?? print(1)]);
      // The unknowns in a map may have been solved when the premise failed, and have been undone since.
      else if (isShort(print()) && !print().includes('?')) values.push([name, print()]);
    }
    return Object.fromEntries(values);
  };
}

export function missOf(ruleSet: RuleSet, attempt: Attempt): Miss {
  const { plan, instruction, slots } = attempt;
  const { owner } = plan;
  const premises = premisesOf(plan);
  const index = premiseOf(attempt);
  const seen = new Set<string>();
  const show = (premise: Premise, at = instruction): ShownPremise => ({
    premise: printPremise(ruleSet, premise),
    values: valueShower(ruleSet, bindingsOf(at?.site.scope, slots), seen)(premise),
  });
  // What the failing premise binds, as under ∀, is not what an earlier one meant by the same name.
  const entry = plan.code.find(({ site }) => site.premise === index);
  const held = premises.slice(0, Math.max(0, index)).map((premise) => show(premise, entry));
  const part = index === CONCLUSION_INPUTS ? 'conclusion' : index < premises.length ? 'premise' : 'output';
  const term = part === 'conclusion' ? instruction?.site.whole?.pattern : instruction?.site.term;
  const failed =
    part === 'premise' ? show(premises[index]) : { premise: term ? printTerm(ruleSet, term) : '', values: {} };
  const { text: reason, expected, found } = reasonFor(ruleSet, attempt);
  return {
    rule: owner.name,
    description: owner.description,
    at: plan.at,
    held,
    failed: { ...failed, part, reason, expected, found },
  };
}

function withValues({ premise, values }: ShownPremise): string {
  const shown = Object.entries(values).map(([name, value]) => `${name} = ${value}`);
  return premise.replace(/\s*\n\s*/g, '  ') + (shown.length === 0 ? '' : `    with ${shown.join(', ')}`);
}

export function formatPremises(held: readonly ShownPremise[]): string[] {
  return held.map((premise) => `  ✓ ${withValues(premise)}`);
}

export function formatMiss({ rule, description, held, failed }: Miss): string[] {
  const where = { conclusion: 'in the conclusion, ', premise: '', output: 'in the result, ' }[failed.part];
  return [
    description === '' ? rule : `${rule}: ${description.replace(/\s*\n\s*/g, ' ')}`,
    ...formatPremises(held),
    `  ✗ ${where}${withValues(failed)}`,
    `    ${failed.reason}`,
  ];
}
