import type { Verifier } from '../check/verifier.js';
import type { State } from '../program.js';
import type { Stepper } from '../run/stepper.js';
import { NOTHING, type Successor } from '../run/successor.js';
import type { Semantics } from '../semantics.js';
import type { Node, Value } from '../terms/value.js';
import { Histories, type History } from './history.js';
import { Interner } from './interner.js';
import { LocalRuns, type Pausing, type Strand } from './local-runs.js';
import { TupleTable } from './tuples.js';
import { Walk, type Walker } from './walk.js';

/** A state with its terms. Only those that wait to be expanded are kept. */
export interface Point {
  /** States count from 0, in order of discovery. */
  readonly index: number;
  readonly shared: readonly Value[];
  readonly sharedId: number;
  readonly history: History;
  /** Sorted by key. */
  readonly strands: readonly Strand[];
}

/** A step of one thread and the local steps that follow it, or the next round of a busy thread. */
export interface Move {
  /** Of the first step. A round has none. */
  readonly rule?: string;
  readonly shared: readonly Value[];
  readonly sharedId: number;
  readonly observed: readonly Node[];
  /** What stands in the thread's place, sorted by key. */
  readonly strands: readonly Strand[];
}

export interface SpaceOptions {
  readonly reduce: boolean;
  readonly maxSteps: number;
  readonly verifier?: Verifier;
}

/** The memos keep terms alive, so they are emptied when full. They grow only while they get hits. */
const MEMO = { firstEntries: 1024, mostEntries: 2 ** 18, entriesPerHit: 4 };

/** The states of one program, numbered as they are reached, and the moves between them. */
export class Space {
  readonly interner = new Interner();
  readonly stepper: Stepper;
  readonly runs: LocalRuns;
  /** Whether there has been a second thread or a busy one. If not, reduction has left no state out. */
  hasReduced: boolean;
  private readonly histories = new Histories(this.interner);
  private readonly states = new TupleTable();
  /** By the id of the shared state, then the strand's key. */
  private readonly moves = new Map<number, Map<number, readonly Move[]>>();
  private readonly firstRounds = new Map<number, Strand | undefined>();
  private readonly laterRounds = new Map<number, Strand | undefined>();
  private readonly memo = { entries: 0, hits: 0, capacity: MEMO.firstEntries };

  constructor(
    readonly semantics: Semantics,
    readonly start: State,
    readonly options: SpaceOptions,
  ) {
    this.hasReduced = start.threads.length > 1;
    this.stepper = semantics.stepper();
    this.runs = new LocalRuns(this.stepper, start.given, this.interner, options.maxSteps);
  }

  get size(): number {
    return this.states.size;
  }

  /** No state, but what the first move starts from. */
  get origin(): Point {
    return { index: -1, shared: this.start.shared, sharedId: -1, history: this.histories.empty, strands: NOTHING };
  }

  stateOf({ shared, strands }: Point): State {
    return { given: this.start.given, shared, threads: strands.map(({ term }) => term) };
  }

  /** Where the move of the strand at `position` leads. The state is new if its index is the `size` from before. */
  after(from: Point, position: number, { shared, sharedId, observed, strands: added }: Move): Point {
    const { states } = this;
    const history = this.histories.after(from.history, observed);
    const kept = from.strands;
    const strands = new Array<Strand>(Math.max(0, kept.length - 1) + added.length);
    const opened = states.open();
    states.push(sharedId);
    states.push(history.id);
    for (let i = 0, k = 0, a = 0; i < strands.length; i++) {
      if (k === position) k++;
      const isKept = a === added.length || (k < kept.length && kept[k].key < added[a].key);
      strands[i] = isKept ? kept[k++] : added[a++];
      states.push(strands[i].key);
    }
    return { index: states.close(opened), shared, sharedId, history, strands };
  }

  knownMoves({ sharedId }: Point, { key }: Strand): readonly Move[] | undefined {
    const moves = this.moves.get(sharedId)?.get(key);
    if (moves !== undefined) this.memo.hits++;
    return moves;
  }

  /** With a verifier, throws Breached if a step or a state on the way violates a property. */
  *findMoves(from: Point, position: number): Pausing<readonly Move[]> {
    const { verifier } = this.options;
    const strand = from.strands[position];
    const walker = (): Walker | undefined =>
      verifier && { walk: new Walk(this.stateOf(from), verifier), thread: position };
    const moves: Move[] = [];
    if (strand.rest === 'busy') {
      const { key } = strand;
      this.hasReduced = true;
      if (!this.laterRounds.has(key))
        this.laterRounds.set(key, yield* this.runs.run(strand.term, strand.rounds, from.shared, walker()));
      moves.push(this.moveOfRound(from, this.laterRounds.get(key)));
    } else if (strand.rest === 'spinning') moves.push(this.moveOfRound(from, strand));
    else {
      const successors = this.stepper.successors(this.start.given, from.shared, strand.term);
      for (let i = 0; i < successors.length; i++) moves.push(yield* this.moveOfStep(successors[i], i, walker()));
    }
    this.makeRoom();
    const known = this.moves.get(from.sharedId) ?? new Map<number, readonly Move[]>();
    this.moves.set(from.sharedId, known.set(strand.key, moves));
    return moves;
  }

  /** The local runs of the first threads. */
  *firstMove(walk?: Walk): Pausing<Move> {
    const { shared, threads } = this.start;
    const strands = yield* this.settle(threads, shared, walk && threads.map((_, thread) => ({ walk, thread })));
    return { shared, sharedId: this.interner.idOfAll(shared), observed: NOTHING, strands };
  }

  *moveOfStep(successor: Successor, alternative: number, walker?: Walker): Pausing<Move> {
    const { rule, shared, observed, thread, spawned } = successor;
    this.hasReduced ||= spawned.length > 0;
    const walkers = walker && spawned.map((_, i) => ({ walk: walker.walk, thread: walker.walk.threads.length + i }));
    walker?.walk.step(walker.thread, alternative, successor);
    if (walker !== undefined && thread !== undefined) walkers?.unshift(walker);
    const strands = yield* this.settle(thread === undefined ? spawned : [thread, ...spawned], shared, walkers);
    return { rule, shared, sharedId: this.interner.idOfAll(shared), observed, strands };
  }

  moveOfRound({ shared, sharedId }: Point, after: Strand | undefined): Move {
    return { shared, sharedId, observed: NOTHING, strands: after === undefined ? NOTHING : [after] };
  }

  private *settle(terms: readonly Value[], shared: readonly Value[], walkers?: readonly Walker[]): Pausing<Strand[]> {
    const { runs, firstRounds } = this;
    const strands: Strand[] = [];
    for (let i = 0; i < terms.length; i++) {
      let strand: Strand | undefined;
      if (!this.options.reduce) strand = runs.strand(terms[i], 'sharing');
      else if (walkers !== undefined) strand = yield* runs.run(terms[i], 0, shared, walkers[i]);
      else {
        const id = this.interner.idOf(terms[i]);
        strand = firstRounds.get(id);
        if (strand === undefined) {
          strand = yield* runs.run(terms[i], 0, shared);
          this.makeRoom();
          firstRounds.set(id, strand);
        } else this.memo.hits++;
      }
      if (strand !== undefined) strands.push(strand);
    }
    return strands.sort((a, b) => a.key - b.key);
  }

  private makeRoom(): void {
    const { memo } = this;
    if (++memo.entries < memo.capacity) return;
    if (memo.capacity < MEMO.mostEntries && memo.hits * MEMO.entriesPerHit >= memo.entries) memo.capacity *= 2;
    else {
      memo.entries = 0;
      this.moves.clear();
      this.firstRounds.clear();
    }
    memo.hits = 0;
  }
}
