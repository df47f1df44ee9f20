import { Random } from '../engine/random.js';
import type { Scheduler, Thread } from '../engine/run/scheduler.js';

/** Every step, each thread is equally likely, and so is each of the rules that apply to it. */
export class RandomScheduler implements Scheduler {
  private readonly random: Random;
  private readonly threads: Thread[] = [];
  private chosen = 0;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  add(thread: Thread): void {
    this.threads.push(thread);
  }

  remove(): void {
    const last = this.threads.pop() as Thread;
    if (this.chosen < this.threads.length) this.threads[this.chosen] = last;
  }

  next(): Thread {
    const { threads } = this;
    this.chosen = threads.length === 1 ? 0 : this.random.below(threads.length);
    return threads[this.chosen];
  }

  choose(rules: readonly string[]): number {
    return this.random.below(rules.length);
  }
}
