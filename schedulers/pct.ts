import { Random, deriveSeed } from '../engine/random.js';
import type { Scheduler, Thread } from '../engine/run/scheduler.js';
import { Ranking } from './ranking.js';

interface Ranked {
  readonly thread: Thread;
  priority: number;
}

/**
 * Burckhardt, Kothari, Musuvathi and Nagarakatte, "A Randomized Scheduler with Probabilistic Guarantees of Finding
 * Bugs". The thread of highest priority steps. Priorities are random, and at d − 1 random steps the thread that took
 * the step drops below all that have not dropped. In a run of at most k steps by n threads, a fault that needs d
 * orderings shows with probability at least 1 / (n · k^(d−1)).
 */
export class PctScheduler implements Scheduler {
  private readonly random: Random;
  private readonly prioritySeed: number;
  private readonly ranking = new Ranking<Ranked>();
  /** The latest first. */
  private readonly changePoints: { readonly step: number; readonly priority: number }[];
  /** By thread id. Any other priority is a function of the id, so nothing is kept for a thread that has left. */
  private readonly lowered = new Map<number, number>();

  constructor(seed: number, depth: number, expectedSteps: number) {
    this.random = new Random(deriveSeed(seed, 0));
    this.prioritySeed = deriveSeed(seed, 1);
    this.changePoints = Array.from({ length: depth - 1 }, (_, index) => ({
      step: 1 + this.random.below(expectedSteps),
      priority: -1 - index,
    })).sort((a, b) => b.step - a.step);
  }

  add(thread: Thread): void {
    const priority = this.lowered.get(thread.id) ?? deriveSeed(this.prioritySeed, thread.id);
    this.ranking.add({ thread, priority });
  }

  remove(): void {
    this.ranking.dropLeader();
  }

  next(step: number): Thread {
    const { changePoints } = this;
    while (changePoints.length > 0 && changePoints[changePoints.length - 1].step <= step) {
      this.lowerLeader(changePoints[changePoints.length - 1].priority);
      changePoints.pop();
    }
    return this.ranking.lead().thread;
  }

  choose(rules: readonly string[]): number {
    return this.random.below(rules.length);
  }

  private lowerLeader(priority: number): void {
    const { leader } = this.ranking;
    if (leader === undefined) return;
    leader.priority = priority;
    this.lowered.set(leader.thread.id, priority);
  }
}
