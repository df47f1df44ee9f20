import { generateStep } from './compile/generate.js';
import { refuse } from './diagnostic.js';
import { Matcher } from './match/matcher.js';
import { Plans } from './plan/plans.js';
import { threadPosition } from './plan/thread-view.js';
import type { State } from './program.js';
import type { RuleSet } from './rules/rule-set.js';
import type { Signature } from './rules/signature.js';
import type { MachineOptions } from './run/machine.js';
import { Stepper } from './run/stepper.js';
import { Seq } from './terms/seq.js';
import { BAG, type Node, type Value, pack, unpack } from './terms/value.js';

/** The constructor of configurations, and which of its arguments is the bag of threads. */
interface Layout {
  readonly tag: number;
  readonly threadsAt: number;
}

/** A rule set, ready to fire. */
export class Semantics {
  readonly signature: Signature;
  readonly plans: Plans;
  private knownLayout: Layout | undefined = undefined;
  private readonly steppers = new Map<string, Stepper>();

  /** Refuses a rule set that cannot be run. One that comes with its `stepSource` has been checked before. */
  constructor(
    readonly ruleSet: RuleSet,
    private knownStepSource?: string,
  ) {
    this.signature = ruleSet.signature;
    this.plans = new Plans(ruleSet);
    if (knownStepSource === undefined) this.plans.checkAll();
  }

  /** The JavaScript that the step rules compile to. */
  get stepSource(): string {
    return (this.knownStepSource ??= generateStep(this.plans));
  }

  stepper({ engine = 'compiled', measuring = false }: MachineOptions = {}): Stepper {
    const key = `${engine} ${measuring}`;
    let stepper = this.steppers.get(key);
    if (stepper === undefined) {
      const plans = measuring ? new Plans(this.ruleSet, true) : this.plans;
      const source = engine === 'matcher' ? undefined : measuring ? generateStep(plans) : this.stepSource;
      this.steppers.set(key, (stepper = new Stepper(plans, source)));
    }
    return stepper;
  }

  matcher(given: Value | undefined, mayGuess = true): Matcher {
    return new Matcher(this.plans, given, mayGuess);
  }

  givenOf(program: Value): Value | undefined {
    return this.matcher(undefined).play('context', [program]);
  }

  /** The first configuration of a program that `elaborate` has prepared. */
  start(program: Value): State {
    const given = this.givenOf(program);
    const configuration = this.matcher(given).play('start', [program]);
    if (configuration === undefined)
      refuse('no-start', `${this.ruleSet.name} gives this program no first configuration`);
    return this.stateOf(configuration as Node, given);
  }

  stateOf(configuration: Node, given: Value | undefined): State {
    const shared = unpack(configuration);
    const [threads] = shared.splice(this.layout.threadsAt, 1);
    return { given, shared, threads: (threads as Seq).toArray() };
  }

  /** The step judgment's inputs. */
  components({ shared, threads }: Omit<State, 'given'>): Value[] {
    return shared.toSpliced(this.layout.threadsAt, 0, Seq.of(threads, BAG));
  }

  configurationOf(state: State): Node {
    return pack(this.layout.tag, this.components(state));
  }

  private get layout(): Layout {
    if (this.knownLayout !== undefined) return this.knownLayout;
    const { tag, argSorts } = this.plans.configurationConstructor();
    return (this.knownLayout = { tag, threadsAt: threadPosition(this.signature, argSorts) });
  }
}
