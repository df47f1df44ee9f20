import { transitionOf } from '../check/verifier.js';
import type { Derivation } from '../match/derivation.js';
import type { Plan } from '../plan/plan.js';
import type { State } from '../program.js';
import type { StepEvent } from '../run/machine.js';
import type { Semantics } from '../semantics.js';
import type { Value } from '../terms/value.js';

export interface RuleCoverage {
  readonly rule: string;
  /** Firings in steps and in naming errors, in type-checking, and in verifying properties. */
  run: number;
  check: number;
  verify: number;
}

export interface JudgmentCoverage {
  readonly judgment: string;
  readonly rules: readonly RuleCoverage[];
}

type Phase = Exclude<keyof RuleCoverage, 'rule'>;

/** Counts the rules in derivations. Compiled code keeps none, so the matcher derives everything again. */
export class CoverageCounter {
  private readonly counts: Map<string, RuleCoverage>;

  constructor(private readonly semantics: Semantics) {
    this.counts = new Map(
      semantics.ruleSet.rules.map(({ name }) => [name, { rule: name, run: 0, check: 0, verify: 0 }]),
    );
  }

  get judgments(): JudgmentCoverage[] {
    const { judgments, rules } = this.semantics.ruleSet;
    return [...judgments.keys()].map((judgment) => ({
      judgment,
      rules: rules.flatMap(({ name, conclusion }) => (conclusion.name === judgment && this.counts.get(name)) || []),
    }));
  }

  count(phase: Phase, root: Derivation): void {
    for (const { plan } of root.walk()) {
      const counts = plan.owner.kind === 'rule' ? this.counts.get(plan.owner.name) : undefined;
      if (counts !== undefined) counts[phase]++;
    }
  }

  state(state: State): void {
    this.verify('always', state.given, [this.semantics.configurationOf(state)]);
  }

  step(given: Value | undefined, event: StepEvent): void {
    const { semantics } = this;
    const { before, alternative } = event;
    this.derive('run', given, semantics.plans.ofStep(), [...before.shared, before.thread], alternative);
    this.verify('step', given, transitionOf(semantics, event));
  }

  /** For a state in which no thread can step. */
  end({ given, shared, threads }: State): void {
    const { ruleSet, plans } = this.semantics;
    const { error } = ruleSet.roles;
    if (error === undefined) return;
    for (const thread of threads) this.derive('run', given, plans.ofJudgment(error), [...shared, thread]);
  }

  private verify(scope: 'always' | 'step', given: Value | undefined, args: readonly Value[]): void {
    const { ruleSet, plans } = this.semantics;
    for (const property of ruleSet.properties) {
      if (property.scope.kind === scope) this.derive('verify', given, plans.ofProperty(property), args);
    }
  }

  private derive(
    phase: Phase,
    given: Value | undefined,
    plans: readonly Plan[],
    args: readonly Value[],
    skip = 0,
  ): void {
    let skipped = 0;
    this.semantics.matcher(given).each(plans, args, (derivation) => {
      if (skipped++ < skip) return undefined;
      this.count(phase, derivation);
      return 'stop';
    });
  }
}
