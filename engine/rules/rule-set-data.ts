import type { Helper, JudgmentDeclaration, SortDeclaration } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import type { Provenance, RuleSet } from './rule-set.js';
import { Signature } from './signature.js';

const VERSION = 1;

/** A checked rule set as plain JSON, for a worker or a snapshot. It is not checked again. */
export interface RuleSetData extends Omit<RuleSet, 'signature' | 'judgments' | 'helpers'> {
  readonly version: number;
  readonly sorts: readonly SortDeclaration[];
  readonly judgments: readonly JudgmentDeclaration[];
  readonly helpers: readonly (Helper & Provenance<Helper>)[];
}

export function ruleSetToData({ signature, judgments, helpers, ...rest }: RuleSet): RuleSetData {
  return {
    version: VERSION,
    ...rest,
    sorts: signature.declarations,
    judgments: [...judgments.values()],
    helpers: [...helpers.values()],
  };
}

export function ruleSetFromData({ version, sorts, judgments, helpers, ...rest }: RuleSetData): RuleSet {
  if (version !== VERSION)
    refuse('bad-version', `this rule set has version ${version}, and only ${VERSION} can be read`);
  return {
    ...rest,
    signature: new Signature(sorts),
    judgments: new Map(judgments.map((judgment) => [judgment.name, judgment])),
    helpers: new Map(helpers.map((helper) => [helper.name, helper])),
  };
}
