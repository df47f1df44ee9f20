import type { Stepper } from '../run/stepper.js';
import type { Successor } from '../run/successor.js';
import { equal } from '../terms/unify.js';
import { Node, TUPLE, type Value } from '../terms/value.js';
import type { Interner } from './interner.js';
import type { Walker } from './walk.js';

/** Work that pauses now and then, so that whoever drives it can stay responsive. */
export type Pausing<Result> = Generator<undefined, Result, undefined>;

/** Where a thread's local run has come to rest. Equal strands, and no others, have equal keys. */
export interface Strand {
  readonly key: number;
  readonly term: Value;
  /**
   * `sharing`: its next step, if any, may depend on other threads or be seen by them. `branching`: its next step is
   * local, but is one of several or starts threads. `busy`: its run was interrupted. `spinning`: it loops for ever.
   */
  readonly rest: 'sharing' | 'branching' | 'busy' | 'spinning';
  /** How often a busy thread has been interrupted in this run. */
  readonly rounds: number;
}

const FIRST_ROUND_STEPS = 1024;
const ROUND_GROWTH = 8;
const COMPARE_EVERY = 32;
const PAUSE_EVERY = { alone: 16_384, watched: 64 };

/** Thrown when the long local runs of a search have used up their steps. */
export const OUT_OF_STEPS = new Error('too many local steps');

/**
 * Runs a thread for as long as it has one step, and that step is local: it neither reads nor writes shared state and
 * observes nothing, so it commutes with every step of every other thread.
 */
export class LocalRuns {
  /** Taken after the first round of a run. */
  longSteps = 0;

  constructor(
    private readonly stepper: Stepper,
    private readonly given: Value | undefined,
    private readonly interner: Interner,
    public maxLongSteps: number,
  ) {}

  /** Gives undefined if the thread ends. The result depends on the term and `rounds` alone. */
  *run(first: Value, rounds: number, shared: readonly Value[], walker?: Walker): Pausing<Strand | undefined> {
    const { stepper, given } = this;
    const budget = FIRST_ROUND_STEPS * ROUND_GROWTH ** rounds;
    const pauseEvery = walker === undefined ? PAUSE_EVERY.alone : PAUSE_EVERY.watched;
    let term = first;
    // Brent's search for a cycle: the term is compared with what it was at the last power of two.
    let earlier = first;
    for (let steps = 1; steps <= budget; steps++) {
      const result = stepper.step(given, shared, term);
      if (stepper.touched) return this.strand(term, 'sharing');
      let next = result as Value | undefined;
      if (Array.isArray(result)) {
        const successors = result as readonly Successor[];
        if (successors.length === 0 || !this.isLocal(term, shared)) return this.strand(term, 'sharing');
        if (successors.length > 1 || successors[0].spawned.length > 0) return this.strand(term, 'branching');
        next = successors[0].thread;
      }
      walker?.walk.step(walker.thread, 0, stepper.expand(result, shared)[0]);
      if (next === undefined) return undefined;
      term = next;
      if (rounds > 0 && ++this.longSteps > this.maxLongSteps) throw OUT_OF_STEPS;
      if (steps % COMPARE_EVERY !== 0) continue;
      if (equal(term, earlier)) return this.strand(term, 'spinning');
      if ((steps & (steps - 1)) === 0) earlier = term;
      if (steps % pauseEvery === 0) yield;
    }
    return this.strand(term, 'busy', rounds + 1);
  }

  strand(term: Value, rest: Strand['rest'], rounds = 0): Strand {
    const marked = rest === 'busy' || rest === 'spinning' ? new Node(TUPLE, term, rounds) : term;
    return { key: this.interner.idOf(marked), term, rest, rounds };
  }

  /**
   * For a thread that does not read shared state. A rule may still overwrite it with what it happens to hold now,
   * so the steps are tried on stand-ins that no rule could write.
   */
  private isLocal(term: Value, shared: readonly Value[]): boolean {
    const standIns = shared.map(() => new Node(TUPLE));
    const successors = this.stepper.successors(this.given, standIns, term);
    return successors.every((successor) => successor.shared === standIns && successor.observed.length === 0);
  }
}
