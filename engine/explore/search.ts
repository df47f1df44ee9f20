import { type Outcome, outcomeOf } from '../run/outcome.js';
import { Choices } from '../schedule/choices.js';
import { stringify } from '../stringify.js';
import type { GraphRecorder } from './graph.js';
import { journalOf } from './history.js';
import { OUT_OF_STEPS, type Pausing } from './local-runs.js';
import { type Counterexample, type Hop, choicesAlong, counterexampleAlong } from './retrace.js';
import type { Move, Point, Space } from './space.js';
import { Breached, Walk } from './walk.js';

/** Why a search did not see every state. */
export type StopReason = 'states' | 'outcomes' | 'steps' | 'memory' | 'interrupted' | 'violation';

export interface SearchLimits {
  readonly maxStates: number;
  readonly maxOutcomes: number;
}

export interface Ending {
  readonly outcome: Outcome;
  /** Works out a schedule that ends so. It costs about as much as that run. */
  choices(): Choices;
}

/** While other states wait, busy threads get this many steps for each state found. */
const LONG_STEPS_PER_STATE = 100;
const STATES_BETWEEN_PAUSES = 16;

class Queue<Item> {
  private front: Item[] = [];
  private back: Item[] = [];

  get length(): number {
    return this.front.length + this.back.length;
  }

  add(item: Item): void {
    this.back.push(item);
  }

  take(): Item | undefined {
    if (this.front.length === 0) [this.front, this.back] = [this.back.reverse(), this.front];
    return this.front.pop();
  }
}

/** A breadth-first search of a space. */
export class Search {
  reason: StopReason | undefined = undefined;
  counterexample: Counterexample | undefined = undefined;
  /** By the outcome's JSON. */
  readonly endings = new Map<string, Ending>();
  private readonly frontier = new Queue<Point>();
  /** The moves of busy threads, by their rounds so far. Short runs go first, so an endless one hides nothing. */
  private readonly postponed: Queue<{ from: Point; position: number }>[] = [];
  /** For each state, the state that it was first reached from and the position of the strand that moved. */
  private readonly parents: number[] = [];
  private readonly movers: number[] = [];

  constructor(
    private readonly space: Space,
    private readonly limits: SearchLimits,
    private readonly graph?: GraphRecorder,
  ) {}

  get states(): number {
    return this.parents.length;
  }

  get waiting(): number {
    return this.postponed.reduce((sum, { length }) => sum + length, this.frontier.length);
  }

  /** Ends early once there is a `reason`. */
  *run(): Pausing<void> {
    const { space, frontier } = this;
    const { verifier } = space.options;
    const breach = verifier?.state(space.start);
    if (breach) {
      this.refute({ breach, choices: new Choices() });
      return;
    }
    const first = yield* this.guarded(space.origin, -1, space.firstMove(verifier && new Walk(space.start, verifier)));
    if (first !== undefined) this.follow(space.origin, -1, [first]);
    let ranOutOfSteps = false;
    for (let expanded = 1; this.reason === undefined; expanded++) {
      const mayRunLong = frontier.length === 0 || space.runs.longSteps <= LONG_STEPS_PER_STATE * this.states;
      const long = mayRunLong ? this.postponed.find(({ length }) => length > 0)?.take() : undefined;
      const from = long?.from ?? frontier.take();
      if (from === undefined) break;
      const only = long?.position ?? this.soleMover(from);
      let hasMoved = false;
      for (
        let position = only ?? 0, end = only === undefined ? from.strands.length : only + 1;
        position < end;
        position++
      ) {
        const strand = from.strands[position];
        if (only === undefined && position > 0 && strand.key === from.strands[position - 1].key) continue;
        let moves = space.knownMoves(from, strand);
        if (moves === undefined) {
          if (strand.rest === 'busy' && long === undefined) this.postpone(from, position);
          else moves = yield* this.guarded(from, position, space.findMoves(from, position));
          ranOutOfSteps ||= moves === undefined && long !== undefined;
          yield;
        }
        hasMoved ||= moves?.length !== 0;
        if (moves !== undefined) this.follow(from, position, moves);
        if (this.hasStopped()) return;
      }
      if (!hasMoved) this.end(from);
      if (!hasMoved || expanded % STATES_BETWEEN_PAUSES === 0) yield;
    }
    if (ranOutOfSteps) this.reason ??= 'steps';
  }

  private hasStopped(): boolean {
    return this.reason !== undefined;
  }

  /**
   * A run ends only after every thread has taken its local steps, whenever it takes them. So no outcome is lost
   * if a thread that has one goes alone. A violation could be, since it needs no end.
   */
  private soleMover({ strands }: Point): number | undefined {
    if (this.space.options.verifier !== undefined) return undefined;
    for (let position = 0; position < strands.length; position++) {
      const { rest } = strands[position];
      if (rest === 'branching' || rest === 'busy') return position;
    }
    return undefined;
  }

  private postpone(from: Point, position: number): void {
    const { rounds } = from.strands[position];
    while (this.postponed.length <= rounds) this.postponed.push(new Queue());
    this.postponed[rounds].add({ from, position });
  }

  /** Gives undefined if the work finds a violation or runs out of steps. */
  private *guarded<Result>(from: Point, position: number, work: Pausing<Result>): Pausing<Result | undefined> {
    try {
      return yield* work;
    } catch (error) {
      if (error instanceof Breached)
        this.refute(counterexampleAlong(this.unlimited(), this.hopsTo(from.index), position));
      else if (error !== OUT_OF_STEPS) throw error;
      return undefined;
    }
  }

  private follow(from: Point, position: number, moves: readonly Move[]): void {
    const { space } = this;
    for (let i = 0; i < moves.length && this.reason === undefined; i++) {
      const to = space.after(from, position, moves[i]);
      const isNew = to.index === this.states;
      if (isNew && this.states >= this.limits.maxStates) this.reason = 'states';
      else {
        this.graph?.move(from, position, moves[i], to);
        if (isNew) this.discover(to, from.index, position);
      }
    }
  }

  private discover(point: Point, parent: number, position: number): void {
    this.parents.push(parent);
    this.movers.push(position);
    this.frontier.add(point);
    // A move that is known from another state was checked there, beside other threads.
    const breach = this.space.options.verifier?.state(this.space.stateOf(point));
    if (breach) this.refute(counterexampleAlong(this.unlimited(), this.hopsTo(point.index), -1));
  }

  private end(point: Point): void {
    const { space, endings } = this;
    const { index } = point;
    const outcome = outcomeOf(space.semantics, space.stateOf(point), journalOf(point.history), true);
    const key = stringify(outcome);
    const choices = this.choicesTo.bind(this, index);
    if (!endings.has(key)) {
      if (endings.size < this.limits.maxOutcomes) endings.set(key, { outcome, choices });
      else this.reason = 'outcomes';
    }
    this.graph?.end(index, outcome);
    const breach = space.options.verifier?.end(outcome.status);
    if (breach) this.refute({ breach, choices: choices() });
  }

  private choicesTo(state: number): Choices {
    return choicesAlong(this.unlimited(), this.hopsTo(state));
  }

  private refute(counterexample: Counterexample): void {
    this.counterexample = counterexample;
    this.reason = 'violation';
  }

  /** For retracing, once the search is over: it repeats steps that have been counted already. */
  private unlimited(): Space {
    this.space.runs.maxLongSteps = Infinity;
    return this.space;
  }

  private hopsTo(state: number): Hop[] {
    const hops: Hop[] = [];
    for (let to = state; to > 0; to = this.parents[to]) hops.push({ position: this.movers[to], to });
    return hops.reverse();
  }
}
