import { refuse } from '../engine/diagnostic.js';
import { type LintFinding, lint } from '../engine/inspect/lint.js';
import { didYouMean } from '../engine/nearest.js';
import { printConstructor, printDefinition, printSort } from '../engine/print/index.js';
import { type Difference, diffRuleSets } from '../engine/rules/diff.js';
import type { RuleSet } from '../engine/rules/rule-set.js';
import type { Span } from '../spec/rule.generated.js';
import { plain } from './plain.js';
import { type Rules, semanticsOf } from './rules.js';

export interface Definition {
  readonly kind: 'rule' | 'helper' | 'property' | 'judgment' | 'sort' | 'constructor';
  readonly name: string;
  readonly description: string;
  /** As it would stand in a rule file. */
  readonly text: string;
  /** What a rule concludes. */
  readonly judgment?: string;
  /** The module that a rule, helper or property comes from, and the one whose version it replaces. */
  readonly module?: string;
  readonly replaces?: string;
  readonly at?: Span;
}

export interface RuleDifference extends Pick<Difference, 'kind' | 'name' | 'change' | 'module'> {
  /** Premise by premise. A line that was added has no `before`, and one that was removed no `after`. */
  readonly lines: readonly { readonly part: string; readonly before?: string; readonly after?: string }[];
}

function definitionsOf(ruleSet: RuleSet): Definition[] {
  const { rules, helpers, properties, judgments, signature } = ruleSet;
  return [
    ...[...rules, ...helpers.values(), ...properties].map((item): Definition => {
      const { kind, name, description, module, replaces, obsolete, at } = item;
      const judgment = item.kind === 'rule' ? item.conclusion.name : undefined;
      const text = printDefinition(ruleSet, item);
      return { kind, name, description, text, judgment, module, replaces: (replaces ?? obsolete)?.module, at };
    }),
    ...[...judgments.values(), ...signature.declarations].map((item): Definition => {
      const text = item.kind === 'sort' ? printSort(ruleSet, item) : printDefinition(ruleSet, item);
      return { kind: item.kind, name: item.name, description: item.description, text, at: item.at };
    }),
    ...signature.constructors.map((item): Definition => {
      const { name, gloss = '', at } = item;
      return { kind: 'constructor', name, description: gloss, text: printConstructor(ruleSet, item), at };
    }),
  ];
}

/** Everything that a rule set defines, by kind and in reading order; or just what has one of these names. */
export function listRules(rules: Rules, names?: readonly string[]): Definition[] {
  const all = plain(definitionsOf(semanticsOf(rules).ruleSet));
  const named = (name: string): Definition[] => {
    const found = all.filter((definition) => definition.name === name);
    if (found.length > 0) return found;
    const notes = didYouMean(
      name,
      all.map((definition) => definition.name),
    );
    return refuse('unknown-rule', `${rules.name} has nothing called ${name}`, undefined, notes);
  };
  return names?.flatMap(named) ?? all;
}

export function diffRules(before: Rules, after: Rules): RuleDifference[] {
  const differences = diffRuleSets(semanticsOf(before).ruleSet, semanticsOf(after).ruleSet);
  return plain(
    differences.map(({ kind, name, change, module, rows }) => {
      const lines = rows.map((row) => ({
        part: (row.after ?? row.before)?.part ?? '',
        before: row.before?.text,
        after: row.after?.text,
      }));
      return { kind, name, change, module, lines };
    }),
  );
}

export function lintRules(rules: Rules): LintFinding[] {
  return plain(lint(semanticsOf(rules).ruleSet));
}
