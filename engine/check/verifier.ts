import type { Property } from '../../spec/rule.generated.js';
import { generateProperties } from '../compile/generate.js';
import { type Linked, gaveUp, link } from '../compile/link.js';
import type { Attempt } from '../match/failure.js';
import { CONCLUSION_INPUTS, type Plan } from '../plan/plan.js';
import type { State } from '../program.js';
import type { StepEvent } from '../run/machine.js';
import type { Status } from '../run/outcome.js';
import type { Semantics } from '../semantics.js';
import { Trail } from '../terms/unify.js';
import type { Value } from '../terms/value.js';

export interface Breach {
  readonly property: Property;
  /** How far its premises got. A `never` property has none. */
  readonly attempt?: Attempt;
}

type Compiled = (...args: Value[]) => true | undefined;

/** The arguments of a `step` property: only the thread that stepped, and what it became, are in them. */
export function transitionOf(
  semantics: Semantics,
  { before, successor }: Pick<StepEvent, 'before' | 'successor'>,
): Value[] {
  const threads = successor.thread === undefined ? successor.spawned : [successor.thread, ...successor.spawned];
  return [
    ...semantics.components({ shared: before.shared, threads: [before.thread] }),
    ...semantics.components({ shared: successor.shared, threads }),
  ];
}

const verifiers = new WeakMap<Semantics, Verifier>();

/** Checks a rule set's properties. Compiled code confirms the usual case, and the matcher decides the rest. */
export class Verifier {
  private readonly plans: readonly Plan[];
  private readonly trail = new Trail();
  private readonly compiled: Linked<readonly Compiled[]>;
  private given: Value | undefined = undefined;

  private constructor(private readonly semantics: Semantics) {
    this.plans = semantics.ruleSet.properties.flatMap((property) => semantics.plans.ofProperty(property));
    this.compiled = link(generateProperties(semantics.plans, this.plans), semantics.signature, { trail: this.trail });
  }

  static of(semantics: Semantics): Verifier {
    let verifier = verifiers.get(semantics);
    if (verifier === undefined) verifiers.set(semantics, (verifier = new Verifier(semantics)));
    return verifier;
  }

  /** The `always` properties, or the `initially` ones that a written configuration must have. */
  state(state: State, scope: 'always' | 'initially' = 'always'): Breach | undefined {
    return this.check(scope, state.given, [this.semantics.configurationOf(state)]);
  }

  /** The `step` properties. */
  step(given: Value | undefined, event: Pick<StepEvent, 'before' | 'successor'>): Breach | undefined {
    return this.check('step', given, transitionOf(this.semantics, event));
  }

  /** The `never` properties. */
  end(status: Status): Breach | undefined {
    const property = this.semantics.ruleSet.properties.find(
      ({ scope }) => scope.kind === 'never' && scope.status === status,
    );
    return property && { property };
  }

  private check(scope: Property['scope']['kind'], given: Value | undefined, args: Value[]): Breach | undefined {
    if (given !== this.given) this.compiled.give((this.given = given));
    for (const [i, plan] of this.plans.entries()) {
      const property = plan.owner as Property;
      if (property.scope.kind !== scope || this.confirms(this.compiled.entry[i], args)) continue;
      const matcher = this.semantics.matcher(given);
      if (matcher.first([plan], args) !== undefined) continue;
      const [attempt] = matcher.explain([plan], args);
      if (attempt.instruction?.site.premise !== CONCLUSION_INPUTS) return { property, attempt };
    }
    return undefined;
  }

  private confirms(property: Compiled, args: Value[]): boolean {
    try {
      return property(...args) === true;
    } catch (error) {
      if (!gaveUp(error)) throw error;
      return false;
    } finally {
      this.trail.close();
    }
  }
}
