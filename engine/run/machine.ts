import { CHANGED, DECLINED, ENDED, OBSERVED, PLAIN, SPAWNED } from '../compile/advance.js';
import { gaveUp } from '../compile/link.js';
import { makeRoomForRun } from '../compile/memo.js';
import { refuse } from '../diagnostic.js';
import type { State } from '../program.js';
import type { Semantics } from '../semantics.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import type { Value } from '../terms/value.js';
import { Journal } from './journal.js';
import { type Outcome, outcomeOf } from './outcome.js';
import type { Scheduler, Thread } from './scheduler.js';
import type { Effects, InPlace, Stepper } from './stepper.js';
import type { Successor } from './successor.js';

export class LiveThread implements Thread {
  /** Its place among the machine's threads, or -1 while it has no rule or has ended. */
  place = -1;
  /** While `Machine.run` is under way, the parts of the term may be kept here instead. */
  r0: Value | undefined = undefined;
  r1: Value | undefined = undefined;
  r2: Value | undefined = undefined;
  r3: Value | undefined = undefined;
  r4: Value | undefined = undefined;
  r5: Value | undefined = undefined;

  constructor(
    readonly id: number,
    public term: Value,
    /** What the rule set calls it, and the journal that may know a better name for that. */
    private readonly label: Value | undefined,
    private readonly journal: Journal,
  ) {}

  get name(): string {
    return this.label === undefined ? `thread ${this.id}` : this.journal.nameOf(this.label);
  }
}

export interface StepEvent {
  /** Counts from 1. */
  readonly step: number;
  readonly thread: LiveThread;
  readonly before: { readonly shared: readonly Value[]; readonly thread: Value };
  readonly successor: Successor;
  /** Which of how many steps the thread took. */
  readonly alternative: number;
  readonly alternatives: number;
  readonly spawned: readonly LiveThread[];
}

export interface MachineOptions {
  readonly engine?: 'compiled' | 'matcher';
  /** Also make the observations that compare schedulers. */
  readonly measuring?: boolean;
}

/** One run: a configuration, and a scheduler that drives it. */
export class Machine {
  steps = 0;
  shared: readonly Value[];
  readonly given: Value | undefined;
  readonly journal = new Journal();
  private readonly stepper: Stepper;
  private readonly runnable: LiveThread[] = [];
  /** Threads without a rule. Those that looked at shared state may get one when it changes; the others never will. */
  private waiting: LiveThread[] = [];
  private readonly halted: LiveThread[] = [];
  private readonly effects: Effects = { spawned: Seq.emptyBag, observed: [] };
  private created = 0;

  constructor(
    readonly semantics: Semantics,
    start: State,
    private readonly scheduler: Scheduler,
    options: MachineOptions = {},
  ) {
    this.stepper = semantics.stepper(options);
    makeRoomForRun();
    this.given = start.given;
    this.shared = start.shared;
    for (const term of start.threads) this.spawn(term);
  }

  /** In order of creation. */
  get threads(): LiveThread[] {
    return [...this.runnable, ...this.waiting, ...this.halted].sort((a, b) => a.id - b.id);
  }

  get state(): State {
    return { given: this.given, shared: this.shared, threads: this.threads.map(({ term }) => term) };
  }

  get hasEnded(): boolean {
    return this.runnable.every((thread) => this.successors(thread).length === 0);
  }

  get outcome(): Outcome {
    return outcomeOf(this.semantics, this.state, this.journal, this.hasEnded);
  }

  successors(thread: LiveThread): readonly Successor[] {
    return this.stepper.successors(this.given, this.shared, thread.term);
  }

  /** Steps until no thread can, or `steps` reaches `limit`. */
  run(limit: number): void {
    const inPlace = this.stepper.inPlace(this.given);
    if (inPlace === undefined) {
      while (this.steps < limit && this.step() !== undefined);
      return;
    }
    const working = [...this.shared];
    const publish = (): void => {
      this.shared = working.map((value) => (value instanceof NameMap ? value.freeze() : value));
    };
    try {
      for (let thread; (thread = this.advance(inPlace, working, limit)) !== undefined;) {
        publish();
        inPlace.settle(thread);
        this.stepThread(thread);
        this.shared.forEach((value, i) => (working[i] = value));
      }
    } finally {
      publish();
      for (const thread of this.runnable) inPlace.settle(thread);
    }
  }

  /** Takes one step and describes it, unless no thread can step. */
  step(): StepEvent | undefined {
    while (this.runnable.length > 0) {
      const event = this.stepThread(this.chosen(this.scheduler.next(this.steps)));
      if (event !== undefined) return event;
    }
    return undefined;
  }

  private chosen(thread: Thread): LiveThread {
    if (((thread as Partial<LiveThread> | undefined)?.place ?? -1) >= 0) return thread as LiveThread;
    return refuse(
      'scheduler',
      `at step ${this.steps + 1} the scheduler chose something that is not one of the threads it holds`,
    );
  }

  private choose(thread: LiveThread, successors: readonly Successor[]): number {
    if (successors.length === 1) return 0;
    const chosen =
      this.scheduler.choose?.(
        successors.map(({ rule }) => rule),
        thread,
      ) ?? 0;
    if (Number.isInteger(chosen) && chosen >= 0 && chosen < successors.length) return chosen;
    return refuse(
      'scheduler',
      `at step ${this.steps + 1} the scheduler chose rule ${chosen}, but only 0 to ${successors.length - 1} apply`,
    );
  }

  /** The step loop. Stops at the end or the limit, or gives the chosen thread if its step cannot be taken in place. */
  private advance({ advance }: InPlace, working: Value[], limit: number): LiveThread | undefined {
    const { scheduler, runnable, effects } = this;
    if (runnable.length === 0) return undefined;
    for (let steps = this.steps; steps < limit;) {
      const thread = this.chosen(scheduler.next(steps));
      let result: number;
      try {
        result = advance(thread, working, effects);
      } catch (error) {
        if (gaveUp(error)) return thread;
        throw error;
      }
      if (result === DECLINED) return thread;
      this.steps = ++steps;
      if (result === PLAIN) continue;
      this.takeEffect(thread, result);
      if (runnable.length === 0) break;
    }
    return undefined;
  }

  private takeEffect(thread: LiveThread, result: number): void {
    const { observed, spawned } = this.effects;
    if (result & OBSERVED) {
      for (const observation of observed) this.journal.note(observation);
      while (observed.length > 0) observed.pop();
    }
    if (result & ENDED) this.withdraw(thread);
    if (result & CHANGED) this.wake();
    if (result & SPAWNED && spawned.size > 0) {
      this.effects.spawned = Seq.emptyBag;
      for (const term of spawned.toArray()) this.spawn(term);
    }
  }

  /** Takes one of the thread's steps, or sets it aside if it has none. */
  private stepThread(thread: LiveThread): StepEvent | undefined {
    const successors = this.successors(thread);
    if (successors.length === 0) {
      this.block(thread);
      return undefined;
    }
    const before = { shared: this.shared, thread: thread.term };
    const alternative = this.choose(thread, successors);
    const successor = successors[alternative];
    this.steps++;
    for (const observation of successor.observed) this.journal.note(observation);
    if (successor.thread === undefined) this.withdraw(thread);
    else thread.term = successor.thread;
    this.shared = successor.shared;
    if (successor.shared !== before.shared) this.wake();
    const spawned = successor.spawned.map((term) => this.spawn(term));
    return { step: this.steps, thread, before, successor, alternative, alternatives: successors.length, spawned };
  }

  private spawn(term: Value): LiveThread {
    const thread = new LiveThread(this.created++, term, this.stepper.nameOf(this.given, term), this.journal);
    this.offer(thread);
    return thread;
  }

  private offer(thread: LiveThread): void {
    thread.place = this.runnable.push(thread) - 1;
    this.scheduler.add(thread);
  }

  private withdraw(thread: LiveThread): void {
    const moved = this.runnable.pop() as LiveThread;
    if (moved !== thread) this.runnable[(moved.place = thread.place)] = moved;
    thread.place = -1;
    this.scheduler.remove(thread);
  }

  private block(thread: LiveThread): void {
    (this.stepper.touched ? this.waiting : this.halted).push(thread);
    this.withdraw(thread);
  }

  private wake(): void {
    const { waiting } = this;
    if (waiting.length === 0) return;
    this.waiting = [];
    for (const thread of waiting) this.offer(thread);
  }
}
