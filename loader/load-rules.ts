import { Semantics } from '../engine/semantics.js';
import { type RuleSelection, type Rules, rulesOf, selectionOf } from '../library/rules.js';
import { loadRuleSet } from './rule-sets.js';
import { snapshotFor } from './snapshot.js';

/** Reads and checks a rule set. A string is a built-in name or a path; a built-in name wins, so write `./name`. */
export function loadRules(selection: RuleSelection = {}): Rules {
  return rulesOf(snapshotFor(selection) ?? new Semantics(loadRuleSet(selectionOf(selection))));
}
