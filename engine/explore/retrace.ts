import type { Breach } from '../check/verifier.js';
import { refuse } from '../diagnostic.js';
import type { Choices } from '../schedule/choices.js';
import { ScheduleRecorder } from '../schedule/schedule.js';
import type { Value } from '../terms/value.js';
import type { Pausing } from './local-runs.js';
import type { Move, Point, Space } from './space.js';
import { Breached, Walk } from './walk.js';

/** A move on the way from the first state: the position of the strand that made it, and the state that it reached. */
export interface Hop {
  readonly position: number;
  readonly to: number;
}

export interface Counterexample {
  readonly breach: Breach;
  /** Up to the step that violates the property. */
  readonly choices: Choices;
}

function finished<Result>(work: Pausing<Result>): Result {
  for (;;) {
    const { done, value } = work.next();
    if (done === true) return value;
  }
}

function lostTheWay(): never {
  return refuse(
    'bag-order',
    'these rules cannot be explored: what a step does depends on the order of the items in a bag',
    undefined,
    ['States that differ only in that order are one state. Use a sequence where order matters.'],
  );
}

/**
 * Turns moves back into single steps. The search may have met a state with its bags in another order, and so with its
 * threads' steps in another order, so each step is found again on the terms that a run would have.
 */
class Retracing {
  private readonly recorder = new ScheduleRecorder();
  private readonly walk: Walk;
  private point: Point;

  constructor(
    private readonly space: Space,
    verify: boolean,
  ) {
    this.walk = new Walk(space.start, verify ? space.options.verifier : undefined, this.recorder);
    this.point = space.origin;
  }

  get choices(): Choices {
    return this.recorder.finish({ program: '', rules: '' }).choices;
  }

  follow(hops: readonly Hop[]): void {
    const { space } = this;
    this.point = space.after(this.point, -1, finished(space.firstMove(this.walk)));
    for (const { position, to } of hops) {
      const move = this.take(position, this.alternativeTo(position, to));
      if (move !== undefined) this.point = space.after(this.point, position, move);
      if (this.point.index !== to) lostTheWay();
    }
  }

  /** Gives undefined if the thread has no such step. */
  take(position: number, alternative: number): Move | undefined {
    const { space, point, walk } = this;
    const { rest, rounds } = point.strands[position];
    const walker = { walk, thread: this.threadAt(position) };
    const term = walk.threads[walker.thread] as Value;
    if (rest === 'busy')
      return alternative > 0
        ? undefined
        : space.moveOfRound(point, finished(space.runs.run(term, rounds, walk.shared, walker)));
    const successor = space.stepper.successors(space.start.given, walk.shared, term).at(alternative);
    return successor && finished(space.moveOfStep(successor, alternative, walker));
  }

  private alternativeTo(position: number, to: number): number {
    const { space, point, walk } = this;
    const successors = space.stepper.successors(
      space.start.given,
      walk.shared,
      walk.threads[this.threadAt(position)] as Value,
    );
    if (successors.length === 1) return 0;
    const found = successors.findIndex(
      (step, i) => space.after(point, position, finished(space.moveOfStep(step, i))).index === to,
    );
    return found < 0 ? lostTheWay() : found;
  }

  private threadAt(position: number): number {
    const { interner } = this.space;
    const id = interner.idOf(this.point.strands[position].term);
    return this.walk.threads.findIndex((term) => term !== undefined && interner.idOf(term) === id);
  }
}

export function choicesAlong(space: Space, hops: readonly Hop[]): Choices {
  const retracing = new Retracing(space, false);
  retracing.follow(hops);
  return retracing.choices;
}

/** The first violation on the way, or else in a move of the strand at `position` from where the hops end. */
export function counterexampleAlong(space: Space, hops: readonly Hop[], position: number): Counterexample {
  for (let alternative = 0; ; alternative++) {
    const retracing = new Retracing(space, true);
    try {
      retracing.follow(hops);
      if (position < 0 || retracing.take(position, alternative) === undefined) lostTheWay();
    } catch (error) {
      if (!(error instanceof Breached)) throw error;
      return { breach: error.breach, choices: retracing.choices };
    }
  }
}
