import { type Reach, reachOf, reachOfStep } from '../../engine/inspect/reach.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import type { Report } from './hunt.js';
import type { FuzzResult, RuleUses } from './result.js';

function increment<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** Adds up the reports of a campaign. */
export class Tally {
  private readonly verdicts = new Map<Report['verdict'], number>();
  private readonly statuses = new Map<string, number>();
  private readonly uses = new Map<string, number>();
  private steps = 0;

  constructor(private readonly ruleSet: RuleSet) {}

  add({ verdict, steps, statuses, rules }: Report): void {
    increment(this.verdicts, verdict);
    this.steps += steps;
    for (const status of statuses) increment(this.statuses, status);
    for (const rule of rules) increment(this.uses, rule);
  }

  counts(): Omit<FuzzResult, 'status' | 'seed' | 'finding'> {
    const { ruleSet, steps } = this;
    const { check } = ruleSet.roles;
    const of = (verdict: Report['verdict']): number => this.verdicts.get(verdict) ?? 0;
    const usesOf = ({ judgments }: Reach): RuleUses => {
      const rules = ruleSet.rules.filter(({ conclusion }) => judgments.has(conclusion.name));
      return Object.fromEntries(rules.map(({ name }) => [name, this.uses.get(name) ?? 0]));
    };
    return {
      programs: of('passed') + of('failed'),
      undecided: of('undecided'),
      missing: of('missing'),
      runs: Object.fromEntries([...this.statuses].sort(([a], [b]) => (a < b ? -1 : 1))),
      steps,
      coverage: {
        reduction: usesOf(reachOfStep(ruleSet)),
        typing: usesOf(reachOf(ruleSet, check === undefined ? [] : [check])),
      },
    };
  }
}
