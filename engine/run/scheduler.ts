/** A thread keeps its identity from the step that starts it to the step that ends it. */
export interface Thread {
  /** Counts from 0, in order of creation. */
  readonly id: number;
  /** As the rule set names it. Several threads may have one name. */
  readonly name: string;
}

/** Chooses which thread steps. It serves one run. */
export interface Scheduler {
  /** The thread is new, or may be able to step again. */
  add(thread: Thread): void;
  /** The thread that `next` last gave has ended, or has no rule for now. */
  remove(thread: Thread): void;
  /**
   * One of the threads added and not removed; there is at least one. `step` counts the steps taken so far.
   * If the thread turns out to have no rule, it is removed and `next` is asked again with the same `step`.
   */
  next(step: number): Thread;
  /** Which of several steps, named by their rules, the thread takes. Without this method, the first. */
  choose?(rules: readonly string[], thread: Thread): number;
}
