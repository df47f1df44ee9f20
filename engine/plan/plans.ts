import type {
  Clause,
  Helper,
  JudgmentDeclaration,
  ObservationClause,
  Premise,
  Property,
  Rule,
} from '../../spec/rule.generated.js';
import { quoting, refuse } from '../diagnostic.js';
import type { RuleSet } from '../rules/rule-set.js';
import { type Constructor, argSortsOf } from '../rules/signature.js';
import { MEASUREMENTS, OBSERVATION_KINDS } from '../run/observation.js';
import { TUPLE } from '../terms/value.js';
import { Builder } from './builder.js';
import { evaluate, make } from './evaluate.js';
import { matchAll } from './pattern.js';
import { type Plan, type Slot, screenOf } from './plan.js';
import { type Position, positionsOf, solve } from './premise.js';
import { threadView } from './thread-view.js';

interface Shape {
  readonly inputs: readonly Position[];
  readonly premises: readonly Premise[];
  readonly outputs: readonly Position[];
  readonly observations?: readonly ObservationClause[];
}

/** An observation that is undefined is skipped: observing never decides whether a rule fires. */
function observe(builder: Builder, { what, args, conditions }: ObservationClause): Slot {
  let tuple = builder.literal(OBSERVATION_KINDS.indexOf(what));
  const test = (): void => {
    for (const condition of conditions) solve(builder, condition);
    tuple = make(builder, 'Bool', TUPLE, [tuple, ...args.map((arg) => evaluate(builder, arg))]);
  };
  return builder.branch(
    test,
    () => tuple,
    () => builder.literal(false),
  ) as Slot;
}

/** The plans of a rule set, each made when it is first needed. Making one checks that its rule can be run. */
export class Plans {
  private readonly made = new Map<object, readonly Plan[]>();

  /** With `measuring`, rules also make the observations that compare schedulers. */
  constructor(
    readonly ruleSet: RuleSet,
    private readonly measuring = false,
  ) {}

  ofJudgment(name: string): readonly Plan[] {
    const judgment = this.judgment(name);
    return this.once(judgment, () =>
      this.rulesOf(name).map((rule) => this.lower(rule, { ...rule, ...positionsOf(judgment, rule.conclusion) })),
    );
  }

  ofHelper(name: string): readonly Plan[] {
    const helper = this.ruleSet.helpers.get(name) as Helper;
    const shape = ({ args, conditions, result }: Clause): Shape => ({
      inputs: argSortsOf(helper.notation).map((sort, i) => ({ term: args[i], sort })),
      premises: conditions,
      outputs: [{ term: result, sort: helper.result }],
    });
    return this.once(helper, () => helper.clauses.map((clause) => this.lower(helper, shape(clause), clause)));
  }

  /** The step judgment's rules for one thread: see ThreadView for their inputs and outputs. */
  ofStep(): readonly Plan[] {
    return this.once(this, () => {
      const { roles, name, signature } = this.ruleSet;
      const step = roles.step ?? refuse('missing-role', `${name} cannot run programs: it has no "use … as step"`);
      return this.rulesOf(step).map((rule) => {
        const { inputs, outputs } = positionsOf(this.judgment(step), rule.conclusion);
        return this.lower(rule, { ...rule, ...threadView(signature, rule, inputs, outputs) });
      });
    });
  }

  /** Takes the configuration, or the step judgment's inputs and then its outputs. A `never` property has no plan. */
  ofProperty(property: Property): readonly Plan[] {
    const { scope, premises } = property;
    return this.once(property, () => {
      if (scope.kind === 'never') return [];
      if (scope.kind === 'step') {
        const { inputs, outputs } = positionsOf(this.judgment(scope.transition.name), scope.transition);
        return [this.lower(property, { inputs: [...inputs, ...outputs], premises, outputs: [] })];
      }
      const inputs = [{ term: scope.configuration, sort: this.configurationConstructor().sort }];
      return [this.lower(property, { inputs, premises, outputs: [] })];
    });
  }

  /** The constructor that puts the step judgment's inputs together. */
  configurationConstructor(): Constructor {
    const { roles, helpers, signature, name } = this.ruleSet;
    const sort = roles.start === undefined ? undefined : helpers.get(roles.start)?.result;
    const found = signature.constructors.find((declared) => declared.sort === sort);
    return found ?? refuse('missing-role', `${name} has no configurations: it lacks a "use … as start"`);
  }

  /** Refuses the first rule, helper or property that cannot be run. */
  checkAll(): void {
    const { judgments, helpers, properties, roles } = this.ruleSet;
    if (roles.step !== undefined) this.ofStep();
    for (const name of judgments.keys()) this.ofJudgment(name);
    for (const name of helpers.keys()) this.ofHelper(name);
    for (const property of properties) this.ofProperty(property);
  }

  private judgment(name: string): JudgmentDeclaration {
    return this.ruleSet.judgments.get(name) as JudgmentDeclaration;
  }

  private rulesOf(judgment: string): Rule[] {
    return this.ruleSet.rules.filter(({ conclusion }) => conclusion.name === judgment);
  }

  private once(key: object, make: () => readonly Plan[]): readonly Plan[] {
    let plans = this.made.get(key);
    if (plans === undefined) this.made.set(key, (plans = quoting(this.ruleSet.sources, make)));
    return plans;
  }

  private lower(owner: Plan['owner'], shape: Shape, clause?: Clause): Plan {
    const builder = new Builder(this.ruleSet, solve);
    const inputs = shape.inputs.map(({ sort }) => ({ slot: builder.slot(sort), sort }));
    matchAll(
      builder,
      shape.inputs.map(({ term }) => term),
      inputs,
    );
    shape.premises.forEach((premise, index) => builder.at({ premise: index }, () => solve(builder, premise)));
    return builder.at({ premise: shape.premises.length }, () => {
      builder.concluding = true;
      const outputs = shape.outputs.map(({ term, sort }) => evaluate(builder, term, sort).slot);
      builder.concluding = false;
      const wanted = shape.observations?.filter(({ what }) => this.measuring || !MEASUREMENTS.has(what)) ?? [];
      const observations = wanted.map((observation) => observe(builder, observation));
      const { code, sorts, scope } = builder;
      const screen = screenOf(inputs, code);
      return {
        owner,
        clause,
        at: clause?.at ?? owner.at,
        inputs,
        code,
        screen,
        outputs,
        observations,
        sorts,
        scope,
      };
    });
  }
}
