import { isConfiguration } from '../engine/configuration/index.js';
import { refuse } from '../engine/diagnostic.js';
import { inNotationOrder } from '../engine/explain/reason.js';
import type { Derivation } from '../engine/match/derivation.js';
import { printJudgment, printValue } from '../engine/print/index.js';
import type { RuleSet } from '../engine/rules/rule-set.js';
import { type ProgramInput, readProgram, sourceOf, typed } from './prepare.js';
import { type Rules, semanticsOf } from './rules.js';

export interface CheckOptions {
  readonly derivation?: boolean;
}

/** One rule of a derivation. Its premises follow it, one deeper. */
export interface DerivationLine {
  readonly depth: number;
  readonly rule: string;
  readonly conclusion: string;
}

export interface CheckResult {
  /** Absent if the rule set has no check. */
  readonly type?: string;
  readonly derivation?: readonly DerivationLine[];
}

const ABRIDGED = { depth: 3, width: 8 };

function linesOf(ruleSet: RuleSet, roots: readonly Derivation[]): DerivationLine[] {
  const lines: DerivationLine[] = [];
  const pending = roots.toReversed().map((derivation) => ({ derivation, depth: 0 }));
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { derivation, depth } = next;
    const { rule, inputs, outputs, children } = derivation;
    const judgment = rule.conclusion.name;
    const values = inNotationOrder(ruleSet, judgment, inputs).map((input) => input ?? outputs.shift());
    lines.push({ depth, rule: rule.name, conclusion: printJudgment(ruleSet, judgment, values, ABRIDGED) });
    for (const child of children.reverse()) pending.push({ derivation: child, depth: depth + 1 });
  }
  return lines;
}

export function derive(rules: Rules, program: ProgramInput): ReturnType<typeof typed> {
  const semantics = semanticsOf(rules);
  const source = sourceOf(program);
  if (isConfiguration(source)) {
    refuse('not-a-program', `${source.file} is a configuration, not a program`, undefined, [
      'To check its properties, run it with --verify --max-steps 0.',
    ]);
  }
  return typed(semantics, readProgram(semantics, source));
}

/** Gives a program's type. An ill-typed program is refused, with the code `type`. */
export function check(rules: Rules, program: ProgramInput, { derivation = false }: CheckOptions = {}): CheckResult {
  const { ruleSet } = semanticsOf(rules);
  const { type, derivations } = derive(rules, program);
  return {
    ...(type !== undefined && { type: printValue(ruleSet, type) }),
    ...(derivation && { derivation: linesOf(ruleSet, derivations) }),
  };
}
