import type { Helper, Premise, Rule } from '../../spec/rule.generated.js';
import { type Formula, subformulas } from '../plan/metavariables.js';
import type { RuleSet } from '../rules/rule-set.js';

export interface Reach {
  readonly judgments: ReadonlySet<string>;
  readonly helpers: readonly Helper[];
}

function formulasOf(definition: Rule | Helper): Formula[] {
  if (definition.kind === 'helper') {
    return definition.clauses.flatMap(({ args, conditions, result }) => [...args, ...conditions, result]);
  }
  const { premises, conclusion, observations } = definition;
  return [...premises, ...conclusion.args, ...observations.flatMap(({ args, conditions }) => [...args, ...conditions])];
}

/** The judgments and helpers that these premises, and the judgments and helpers of these names, lead to. */
export function reachOf(ruleSet: RuleSet, names: readonly string[], premises: readonly Premise[] = []): Reach {
  const judgments = new Set<string>();
  const helpers = new Set<Helper>();
  const pending: Formula[] = [
    ...premises,
    ...names.map((name): Formula => ({ kind: ruleSet.judgments.has(name) ? 'judgment' : 'call', name, args: [] })),
  ];
  for (const formula of pending) {
    pending.push(...subformulas(formula));
    const helper = formula.kind === 'call' ? ruleSet.helpers.get(formula.name) : undefined;
    if (helper !== undefined && !helpers.has(helper)) {
      helpers.add(helper);
      pending.push(...formulasOf(helper));
    } else if (formula.kind === 'judgment' && !judgments.has(formula.name)) {
      judgments.add(formula.name);
      pending.push(...ruleSet.rules.filter(({ conclusion }) => conclusion.name === formula.name).flatMap(formulasOf));
    }
  }
  return { judgments, helpers: [...helpers] };
}

/** What taking a step can ask for. */
export function reachOfStep(ruleSet: RuleSet): Reach {
  return reachOf(ruleSet, ruleSet.roles.step === undefined ? [] : [ruleSet.roles.step]);
}
