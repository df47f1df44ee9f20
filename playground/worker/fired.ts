import type { Derivation } from '../../engine/match/derivation.js';
import { metasOf, scopeName } from '../../engine/plan/metavariables.js';
import { Layout } from '../../engine/print/layout.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import type { Machine, StepEvent } from '../../engine/run/machine.js';
import { figureTex } from '../../engine/typeset/figures.js';
import { MathWriter } from '../../engine/typeset/math.js';
import type { FiredRule } from '../protocol.js';
import { abridged, tokensOf } from './tokens.js';

const RULES_SHOWN = 5;
const WIDTH_EMS = 33;
const BINDING_ROOM = 56;
const FEW_TOKENS = 12;

function describe(ruleSet: RuleSet, { rule, bindings }: Derivation): FiredRule {
  const math = new MathWriter(ruleSet, 'web');
  const shown = new Map<string, FiredRule['bindings'][number]>();
  for (const meta of [...rule.premises, rule.conclusion].flatMap((formula) => [...metasOf(formula)])) {
    const name = scopeName(meta);
    const value = bindings.get(name);
    if (value === undefined || shown.has(name)) continue;
    const piece = abridged(ruleSet, value, BINDING_ROOM, meta.lifted ? undefined : meta.sort);
    shown.set(name, { tex: math.formula(new Layout(ruleSet).term(meta)), value: tokensOf(piece) });
  }
  // The small values are the telling ones, so they come first.
  const isLarge = ({ value }: FiredRule['bindings'][number]): number => Number(value.length > FEW_TOKENS);
  const { name, description } = rule;
  const module = ruleSet.rules.find((known) => known.name === name)?.module ?? '';
  return {
    name,
    module,
    description,
    tex: figureTex(math, rule, WIDTH_EMS),
    bindings: [...shown.values()].sort((a, b) => isLarge(a) - isLarge(b)),
  };
}

/** The innermost rules of a step's derivation, the outer ones first. */
export function firedIn({ semantics, given }: Machine, { before, alternative }: StepEvent): FiredRule[] {
  const found: Derivation[] = [];
  semantics.matcher(given).each(semantics.plans.ofStep(), [...before.shared, before.thread], (derivation) => {
    return found.push(derivation) > alternative ? 'stop' : undefined;
  });
  const chain = [...(found.at(alternative)?.walk(({ isNested }) => !isNested) ?? [])];
  return chain.slice(-RULES_SHOWN).map((derivation) => describe(semantics.ruleSet, derivation));
}
