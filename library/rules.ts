import type { Source } from '../engine/diagnostic.js';
import type { Selection } from '../engine/rules/assemble.js';
import type { ModuleSource } from '../engine/rules/modules.js';
import type { Semantics } from '../engine/semantics.js';
import type { Patch } from '../spec/rule.generated.js';

declare const opaque: unique symbol;

/** A checked rule set, ready to run. Only `loadRules` makes one. */
export interface Rules {
  readonly name: string;
  /** What else was left out with a repair. */
  readonly notices: readonly string[];
  readonly [opaque]: true;
}

/** A built-in name or a path, the text of a rule file, or rule data (spec/rule.schema.json). */
export type RuleInput = string | Source | Patch;

export interface RuleSelection {
  /** The set to start from. The default is `ray`. */
  readonly rules?: RuleInput;
  /** Repairs, rules and properties to leave out, by name. */
  readonly without?: readonly string[];
  /** Variants and patches, applied in order after `without`. */
  readonly with?: readonly RuleInput[];
}

const behind = new WeakMap<Rules, Semantics>();

export function rulesOf(semantics: Semantics): Rules {
  const { name, notices } = semantics.ruleSet;
  const rules = Object.freeze({ name, notices }) as Rules;
  behind.set(rules, semantics);
  return rules;
}

export function semanticsOf(rules: Rules): Semantics {
  const semantics = behind.get(rules);
  if (semantics === undefined) throw new TypeError('expected the rules that loadRules gives');
  return semantics;
}

function moduleOf(input: RuleInput): string | ModuleSource {
  if (typeof input === 'string') return input;
  return 'text' in input ? { name: input.file, files: [input] } : { name: '<rule data>', data: input };
}

export function selectionOf({ rules, without, with: additions = [] }: RuleSelection): Selection {
  return { rules: rules === undefined ? undefined : moduleOf(rules), without, with: additions.map(moduleOf) };
}
