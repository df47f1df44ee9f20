import type { Role } from '../../spec/rule.generated.js';
import type { Plan } from '../plan/plan.js';
import type { Plans } from '../plan/plans.js';
import type { Value } from '../terms/value.js';
import { Derivation } from './derivation.js';
import { execute, tryPlans } from './execute.js';
import type { Attempt } from './failure.js';
import { Search } from './search.js';

/** Fires rules by interpreting their plans. It is the reference for the compiler, and it can say how and why. */
export class Matcher {
  /** With `mayGuess`, every value is tried for an unsolved variable that a helper or a lookup needs. */
  constructor(
    readonly plans: Plans,
    private readonly given: Value | undefined,
    private readonly mayGuess = true,
  ) {}

  /** The first derivation. What it unified stays unified. */
  first(candidates: readonly Plan[], args: readonly Value[]): Derivation | undefined {
    let found: Derivation | undefined;
    this.each(candidates, args, (derivation) => {
      found = derivation;
      return 'stop';
    });
    return found;
  }

  /** Visits every derivation, in the order of the rules. Each is valid only during its visit, unless that stops. */
  each(
    candidates: readonly Plan[],
    args: readonly Value[],
    visit: (derivation: Derivation, hasUnified: boolean) => 'stop' | undefined,
    attempts?: Attempt[],
  ): void {
    const search = new Search(this.plans, this.given, this.mayGuess);
    const start = (): boolean =>
      tryPlans(search, candidates, args, { depth: 0, attempts }, ({ plan, slots }) => {
        return (
          visit(new Derivation(plan, slots, search.proofs), search.trail.mark > 0) === 'stop' && search.begin(undefined)
        );
      });
    search.run(start, execute);
  }

  /** How each candidate fares, up to the first that succeeds. */
  explain(candidates: readonly Plan[], args: readonly Value[]): Attempt[] {
    const attempts: Attempt[] = [];
    this.each(candidates, args, () => 'stop', attempts);
    return attempts;
  }

  call(helper: string, args: readonly Value[]): Value | undefined {
    return this.first(this.plans.ofHelper(helper), args)?.outputs[0];
  }

  /** Calls the helper that has this role, if there is one. */
  play(role: Role, args: readonly Value[]): Value | undefined {
    const helper = this.plans.ruleSet.roles[role];
    return helper === undefined ? undefined : this.call(helper, args);
  }
}
