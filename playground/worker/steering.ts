import type { Scheduler, Thread } from '../../engine/run/scheduler.js';
import type { Choice } from '../../engine/schedule/choices.js';

/** Makes the given choices, and then hands the threads to a new scheduler. With none, it is just that scheduler. */
export class Steering implements Scheduler {
  private readonly threads = new Map<number, Thread>();
  private scheduler: Scheduler | undefined = undefined;
  private alternative = 0;

  /** `choices` may grow while it `isSteering`. */
  constructor(
    private readonly choices: readonly Choice[],
    private readonly create: () => Scheduler,
  ) {}

  get isSteering(): boolean {
    return this.scheduler === undefined;
  }

  add(thread: Thread): void {
    if (this.scheduler === undefined) this.threads.set(thread.id, thread);
    else this.scheduler.add(thread);
  }

  remove(thread: Thread): void {
    if (this.scheduler === undefined) this.threads.delete(thread.id);
    else this.scheduler.remove(thread);
  }

  next(step: number): Thread {
    const choice = this.choices.at(step);
    if (choice !== undefined) {
      this.alternative = choice.alternative;
      return this.threads.get(choice.thread) as Thread;
    }
    if (this.scheduler === undefined) {
      this.scheduler = this.create();
      for (const thread of this.threads.values()) this.scheduler.add(thread);
    }
    return this.scheduler.next(step);
  }

  choose(rules: readonly string[], thread: Thread): number {
    return this.scheduler === undefined ? this.alternative : (this.scheduler.choose?.(rules, thread) ?? 0);
  }
}
