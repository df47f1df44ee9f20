import type { RunRole } from '../compile/generate.js';
import { type Linked, type Registers, gaveUp, link } from '../compile/link.js';
import type { Derivation } from '../match/derivation.js';
import { Matcher } from '../match/matcher.js';
import type { Plans } from '../plan/plans.js';
import type { Seq } from '../terms/seq.js';
import { resolve } from '../terms/traverse.js';
import type { Node, Value } from '../terms/value.js';
import type { LiveThread } from './live-thread.js';
import { NOTHING, Successor } from './successor.js';

/** A thread as `advance` sees it: a term or, while that is undefined, the parts of one. */
export interface Registered {
  term: Value | undefined;
}

/** Where `advance` leaves what its result says there is. */
export interface Effects {
  /** The first of the threads that the step starts. Each has the next as its `sibling`. */
  spawned: LiveThread | undefined;
  /** Without a term, its registers are still to be filled. */
  newThread(term?: Value): LiveThread;
  readonly observed: Node[];
}

/** Steps that overwrite the state: see `compile/advance.ts`. `advance` may give up, like all compiled code. */
export interface InPlace {
  readonly advance: (thread: Registered, shared?: Value[], effects?: Effects) => number;
  readonly settle: (thread: Registered) => void;
}

interface Compiled extends InPlace {
  readonly roles: Partial<Record<RunRole, (...args: readonly Value[]) => Value | undefined>>;
  readonly step: (shared: readonly Value[], thread: Value) => Value | readonly Successor[];
}

function observedIn(root: Derivation): Node[] {
  // Premises observe before their rule does: this is post-order, built backwards.
  const backwards: Node[] = [];
  const pending = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    backwards.push(...next.observations.reverse());
    pending.push(...next.children.filter(({ isNested }) => !isNested));
  }
  return backwards.reverse();
}

/** The step that a derivation by one of `Plans.ofStep` stands for. */
function successorOf(
  derivation: Derivation,
  shared: readonly Value[],
  settle: (value: Value) => Value = (value) => value,
): Successor {
  const outputs = derivation.outputs.map((output, i) => (output === shared[i] ? output : settle(output)));
  const [thread, spawned] = outputs.splice(-2);
  return new Successor(
    [...derivation.walk(({ isNested }) => !isNested)].map(({ rule }) => rule.name),
    outputs.every((output, i) => output === shared[i]) ? shared : outputs,
    thread === false ? undefined : thread,
    (spawned as Seq).toArray(),
    observedIn(derivation),
  );
}

/** Finds the steps of one thread: by compiled code if there is any, and otherwise, or if that gives up, by the matcher. */
export class Stepper {
  private readonly registers: Registers = { touched: false, plain: 0, plainRules: [] };
  private readonly compiled: Linked<Compiled> | undefined;
  private given: Value | undefined = undefined;

  constructor(
    private readonly plans: Plans,
    source: string | undefined,
  ) {
    this.compiled =
      source === undefined ? undefined : link(source, plans.ruleSet.signature, { registers: this.registers });
  }

  /**
   * Whether finding the last steps looked into shared state. If not, the thread has those same steps, or none,
   * whatever the other threads do.
   */
  get touched(): boolean {
    return this.registers.touched;
  }

  /**
   * Every step of the thread, in the order of the rules. Most steps are plain: the only one, and all that they do
   * is change the thread. A plain step may be given as just the thread's new term, which `expand` makes whole.
   */
  step(given: Value | undefined, shared: readonly Value[], thread: Value): Value | readonly Successor[] {
    const compiled = this.compiledFor(given);
    if (compiled !== undefined) {
      this.registers.touched = false;
      try {
        return compiled.step(shared, thread);
      } catch (error) {
        if (!gaveUp(error)) throw error;
      }
    }
    return this.interpret(given, shared, thread);
  }

  /** Valid until this stepper is used with another `given`. The matcher has no such steps. */
  inPlace(given: Value | undefined): InPlace | undefined {
    return this.compiledFor(given);
  }

  /** `Matcher.play`, by compiled code where there is any. */
  play(role: RunRole, given: Value | undefined, ...args: readonly Value[]): Value | undefined {
    const compiled = this.compiledFor(given)?.roles[role];
    try {
      if (compiled !== undefined) return compiled(...args);
    } catch (error) {
      if (!gaveUp(error)) throw error;
    }
    return new Matcher(this.plans, given).play(role, args);
  }

  /** For the result of the latest `step`. */
  expand(result: Value | readonly Successor[], shared: readonly Value[]): readonly Successor[] {
    if (Array.isArray(result)) return result as readonly Successor[];
    return [new Successor(this.registers.plainRules[this.registers.plain], shared, result as Value, NOTHING, NOTHING)];
  }

  successors(given: Value | undefined, shared: readonly Value[], thread: Value): readonly Successor[] {
    return this.expand(this.step(given, shared, thread), shared);
  }

  private compiledFor(given: Value | undefined): Compiled | undefined {
    if (given !== this.given) this.compiled?.give((this.given = given));
    return this.compiled?.entry;
  }

  private interpret(given: Value | undefined, shared: readonly Value[], thread: Value): Successor[] {
    const found: Successor[] = [];
    new Matcher(this.plans, given).each(this.plans.ofStep(), [...shared, thread], (derivation, hasUnified) => {
      found.push(successorOf(derivation, shared, hasUnified ? resolve : undefined));
      return undefined;
    });
    this.registers.touched = true;
    return found;
  }
}
