import type { Breach, Verifier } from '../check/verifier.js';
import type { State } from '../program.js';
import type { Successor } from '../run/successor.js';
import type { ScheduleRecorder } from '../schedule/schedule.js';
import type { Value } from '../terms/value.js';

export class Breached extends Error {
  constructor(readonly breach: Breach) {
    super(`${breach.property.name} is violated`);
  }
}

/** Follows single steps from a state, to check them or to record them. Threads are numbered as a Machine does it. */
export class Walk {
  shared: readonly Value[];
  /** By id. One that has ended leaves a gap. */
  readonly threads: (Value | undefined)[];

  constructor(
    private readonly start: State,
    private readonly verifier?: Verifier,
    private readonly recorder?: ScheduleRecorder,
  ) {
    this.shared = start.shared;
    this.threads = [...start.threads];
  }

  get state(): State {
    return { given: this.start.given, shared: this.shared, threads: this.threads.filter((term) => term !== undefined) };
  }

  /** Throws Breached if the step or the state after it violates a property. */
  step(thread: number, alternative: number, successor: Successor): void {
    const before = { shared: this.shared, thread: this.threads[thread] as Value };
    this.shared = successor.shared;
    this.threads[thread] = successor.thread;
    for (const term of successor.spawned) this.threads.push(term);
    this.recorder?.record(thread, alternative, successor.rule);
    const breach = this.verifier?.state(this.state) ?? this.verifier?.step(this.start.given, { before, successor });
    if (breach) throw new Breached(breach);
  }
}

/** One thread of a walk. */
export interface Walker {
  readonly walk: Walk;
  readonly thread: number;
}
