import { CHANGED, DECLINED, ENDED, OBSERVED, PLAIN, SPAWNED } from '../compile/advance.js';
import { gaveUp } from '../compile/link.js';
import { makeRoomForRun } from '../compile/memo.js';
import { refuse } from '../diagnostic.js';
import type { State } from '../program.js';
import type { Semantics } from '../semantics.js';
import { NameMap, freezeStoredDrafts } from '../terms/name-map.js';
import type { Value } from '../terms/value.js';
import { CROWD, runAhead } from './ahead.js';
import { Journal } from './journal.js';
import { LiveThread } from './live-thread.js';
import { type Outcome, outcomeOf } from './outcome.js';
import type { Scheduler, Thread } from './scheduler.js';
import type { Effects, InPlace, Registered, Stepper } from './stepper.js';
import type { Successor } from './successor.js';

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

/** Is told of each step: who took it, and which of its possible steps that was. */
export type ChoiceListener = (thread: Thread, alternative: number) => void;

export interface MachineOptions {
  readonly engine?: 'compiled' | 'matcher';
  /** Also make the observations that compare schedulers. */
  readonly measuring?: boolean;
  /**
   * Lets `run` take a thread's local steps before their turns, while its data are in the processor's cache. No other
   * thread and no scheduler can tell. If the run is cut short, only its outcome may be read, not its threads.
   */
  readonly runsAhead?: boolean;
}

function frozen(shared: readonly Value[]): Value[] {
  return shared.map((value) => (value instanceof NameMap ? value.freeze() : value));
}

/** One run: a configuration, and a scheduler that drives it. */
export class Machine {
  steps = 0;
  readonly given: Value | undefined;
  readonly journal = new Journal();
  private readonly stepper: Stepper;
  private readonly runnable: LiveThread[] = [];
  /** Threads without a rule. Those that looked at shared state may get one when it changes; the others never will. */
  private waiting: LiveThread[] = [];
  private readonly halted: LiveThread[] = [];
  private readonly effects: Effects = {
    spawned: undefined,
    observed: [],
    newThread: (term) => new LiveThread(term as Value, this.journal),
  };
  private readonly runsAhead: boolean;
  private published: readonly Value[];
  /** The shared state since `run` took it over. Its maps may be drafts. */
  private working: Value[] | undefined = undefined;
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
    this.published = start.shared;
    this.runsAhead = options.runsAhead ?? false;
    for (const term of start.threads) this.spawn(term);
  }

  get shared(): readonly Value[] {
    if (this.working !== undefined) {
      freezeStoredDrafts();
      this.published = frozen(this.working);
      this.working = undefined;
    }
    return this.published;
  }

  /** In order of creation. */
  get threads(): LiveThread[] {
    for (const thread of this.runnable) this.termOf(thread);
    return [...this.runnable, ...this.waiting, ...this.halted].sort((a, b) => a.id - b.id);
  }

  get state(): State {
    return { given: this.given, shared: this.shared, threads: this.threads.map(({ term }) => term) };
  }

  get hasEnded(): boolean {
    return this.runnable.every((thread) => thread.ahead === 0 && this.successors(thread).length === 0);
  }

  get outcome(): Outcome {
    return outcomeOf(this.semantics, this.state, this.journal, this.hasEnded);
  }

  successors(thread: LiveThread): readonly Successor[] {
    return this.stepper.successors(this.given, this.shared, this.termOf(thread));
  }

  /** Steps until no thread can, or `steps` reaches `limit`. */
  run(limit: number, onChoice?: ChoiceListener): void {
    const inPlace = this.stepper.inPlace(this.given);
    while (this.steps < limit && this.runnable.length > 0) {
      const thread = inPlace ? this.advance(inPlace, limit, onChoice) : this.chosen(this.scheduler.next(this.steps));
      const event = thread && this.stepThread(thread);
      if (event !== undefined) onChoice?.(event.thread, event.alternative);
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

  /** Nothing that the term holds will change afterwards. */
  private termOf(thread: LiveThread): Value {
    freezeStoredDrafts();
    this.stepper.inPlace(this.given)?.settle(thread);
    return thread.term;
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
  private advance({ advance }: InPlace, limit: number, onChoice?: ChoiceListener): LiveThread | undefined {
    const { scheduler, runnable, effects, runsAhead } = this;
    const working = (this.working ??= frozen(this.published));
    for (let steps = this.steps; steps < limit;) {
      const thread = this.chosen(scheduler.next(steps));
      if (thread.ahead > 0) {
        thread.ahead--;
        this.steps = ++steps;
        onChoice?.(thread, 0);
        continue;
      }
      let result: number;
      try {
        result = advance(thread, working, effects);
      } catch (error) {
        if (gaveUp(error)) return thread;
        throw error;
      }
      if (result === DECLINED) return thread;
      this.steps = ++steps;
      onChoice?.(thread, 0);
      if (runnable.length > CROWD && runsAhead && (result & ENDED) === 0) runAhead(advance, thread);
      if (result === PLAIN) continue;
      this.takeEffect(thread, result);
      if (runnable.length === 0) break;
    }
    return undefined;
  }

  private takeEffect(thread: LiveThread, result: number): void {
    const { observed } = this.effects;
    if (result & OBSERVED) {
      for (const observation of observed) this.journal.note(observation);
      while (observed.length > 0) observed.pop();
    }
    if (result & ENDED) this.withdraw(thread);
    if (result & CHANGED) this.wake();
    if (result & SPAWNED) this.admitSpawned();
  }

  private admitSpawned(): void {
    const { effects } = this;
    for (let thread = effects.spawned; thread !== undefined;) {
      const { sibling } = thread;
      thread.sibling = undefined;
      this.admit(thread);
      thread = sibling;
    }
    effects.spawned = undefined;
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
    this.published = successor.shared;
    if (successor.shared !== before.shared) this.wake();
    const spawned = successor.spawned.map((term) => this.spawn(term));
    return { step: this.steps, thread, before, successor, alternative, alternatives: successors.length, spawned };
  }

  private spawn(term: Value): LiveThread {
    const thread = new LiveThread(term, this.journal);
    this.admit(thread);
    return thread;
  }

  /** A thread that starts in its registers has its label already. */
  private admit(thread: LiveThread): void {
    const { term } = thread as Registered;
    if (term !== undefined) thread.label = this.stepper.play('thread-name', this.given, term);
    thread.id = this.created++;
    this.offer(thread);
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
