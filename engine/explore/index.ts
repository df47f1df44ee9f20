import { Verifier } from '../check/verifier.js';
import { LIMITS } from '../limits.js';
import type { State } from '../program.js';
import type { Semantics } from '../semantics.js';
import { GraphRecorder, type StateGraph } from './graph.js';
import type { Pausing } from './local-runs.js';
import type { Counterexample } from './retrace.js';
import { type Ending, Search, type StopReason } from './search.js';
import { Space } from './space.js';
import { OUT_OF_ROOM } from './tuples.js';

export type { Counterexample, Ending, StateGraph, StopReason };

export interface ExploreOptions {
  /** Take local steps without interleaving them. On unless false. */
  readonly reduce?: boolean;
  readonly verify?: boolean;
  readonly maxStates?: number;
  readonly maxOutcomes?: number;
  /** Steps in long local runs, all together. */
  readonly maxSteps?: number;
  readonly graph?: boolean;
  /** Asked between slices. A reason ends the search. */
  readonly stop?: () => 'memory' | 'interrupted' | undefined;
}

export interface Progress {
  readonly states: number;
  /** States that are found and not yet expanded. */
  readonly waiting: number;
  readonly outcomes: number;
  /** Once the search is being repeated without reduction, the states of that one. */
  readonly rechecked?: number;
}

export interface Exploration {
  /** Distinct, and sorted by their outcomes. */
  readonly endings: readonly Ending[];
  readonly states: number;
  readonly complete: boolean;
  /** Why it is not complete. */
  readonly reason?: StopReason;
  readonly counterexample?: Counterexample;
  /** After a complete search with `verify`: whether every reachable state was checked, or those visited. */
  readonly verified?: 'all' | 'visited';
  /** If it was asked for and is small enough. */
  readonly graph?: StateGraph;
}

const SLICE_MS = 50;

/** Compares texts so that 9 comes before 10. */
function sortKey(json: string): string {
  return json.replace(/\d+/g, (digits) => digits.padStart(10, '0'));
}

/** A search of every schedule, done a slice at a time. */
export class Explorer {
  private readonly search: Search;
  private readonly graph: GraphRecorder | undefined;
  private readonly work: Pausing<void>;
  private recheck: Search | undefined = undefined;
  private verified: Exploration['verified'] = undefined;
  private isOver = false;

  constructor(
    semantics: Semantics,
    start: State,
    private readonly options: ExploreOptions = {},
  ) {
    const { reduce = true, verify = false, maxStates = LIMITS.states, maxOutcomes = LIMITS.outcomes } = options;
    const { maxSteps = verify ? LIMITS.watchedSteps : LIMITS.steps } = options;
    const space = new Space(semantics, start, {
      reduce,
      maxSteps,
      verifier: verify ? Verifier.of(semantics) : undefined,
    });
    this.graph = options.graph === true ? new GraphRecorder(space) : undefined;
    this.search = new Search(space, { maxStates, maxOutcomes }, this.graph);
    this.work = this.searches(space);
  }

  get progress(): Progress {
    const { states, waiting, endings } = this.search;
    return { states, waiting, outcomes: endings.size, rechecked: this.recheck?.states };
  }

  /** Works for about so long, and says whether there is more to do. */
  advance(milliseconds: number = SLICE_MS): boolean {
    const reason = this.isOver ? undefined : this.options.stop?.();
    if (reason !== undefined) this.stop(reason);
    const deadline = performance.now() + milliseconds;
    try {
      while (!this.isOver) {
        this.isOver = this.work.next().done === true;
        if (performance.now() >= deadline) break;
      }
    } catch (error) {
      if (error !== OUT_OF_ROOM) throw error;
      this.stop('memory');
    }
    return !this.isOver;
  }

  /** What has been found. A search that is not over ends here, as interrupted. */
  finish(): Exploration {
    if (!this.isOver) this.stop('interrupted');
    const { search, recheck, verified } = this;
    const counterexample = search.counterexample ?? recheck?.counterexample;
    const keyed = [...search.endings].map(([json, ending]) => ({ key: sortKey(json), ending }));
    return {
      endings: keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ ending }) => ending),
      states: search.states,
      complete: search.reason === undefined,
      reason: search.reason,
      counterexample,
      verified: counterexample === undefined ? verified : undefined,
      graph: this.graph?.finish(),
    };
  }

  private stop(reason: StopReason): void {
    (this.recheck ?? this.search).reason ??= reason;
    this.isOver = true;
  }

  /**
   * Reduction keeps every outcome, but not every state: none has two threads in the middle of their local runs.
   * A property may fail only there, so a search that verifies is repeated without reduction, within a bound.
   */
  private *searches(space: Space): Pausing<void> {
    const { semantics, start, options } = space;
    const { search } = this;
    yield* search.run();
    if (search.reason === 'violation' || options.verifier === undefined) return;
    const watchesStates = semantics.ruleSet.properties.some(
      ({ scope }) => scope.kind === 'always' || scope.kind === 'step',
    );
    const mayHaveMissed = options.reduce && watchesStates && space.hasReduced;
    if (search.reason === undefined) this.verified = mayHaveMissed ? 'visited' : 'all';
    if (!mayHaveMissed) return;
    const maxStates = Math.min(this.options.maxStates ?? Infinity, LIMITS.recheckedStates);
    this.recheck = new Search(new Space(semantics, start, { ...options, reduce: false }), {
      maxStates,
      maxOutcomes: Infinity,
    });
    yield* this.recheck.run();
    if (this.recheck.reason === undefined && search.reason === undefined) this.verified = 'all';
  }
}

/** Every outcome of the schedules that end. */
export function explore(semantics: Semantics, start: State, options?: ExploreOptions): Exploration {
  const explorer = new Explorer(semantics, start, options);
  while (explorer.advance());
  return explorer.finish();
}
