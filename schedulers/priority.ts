import type { Scheduler, Thread } from '../engine/run/scheduler.js';
import { Ranking } from './ranking.js';
import { RoundRobinScheduler } from './round-robin.js';

interface Level {
  readonly priority: number;
  readonly turns: RoundRobinScheduler;
}

/** The highest priority steps, and equals take turns. `worker#2` has its own, else that of `worker`, else 0. */
export class PriorityScheduler implements Scheduler {
  private readonly levels = new Map<number, Level>();
  /** The levels that have a thread. */
  private readonly occupied = new Ranking<Level>();

  constructor(
    private readonly priorities: ReadonlyMap<string, number>,
    private readonly quantum: number,
  ) {}

  add(thread: Thread): void {
    const priority = this.priorityOf(thread);
    let level = this.levels.get(priority);
    if (level === undefined) {
      level = { priority, turns: new RoundRobinScheduler(this.quantum) };
      this.levels.set(priority, level);
    }
    if (level.turns.isEmpty) this.occupied.add(level);
    level.turns.add(thread);
  }

  remove(): void {
    const { turns } = this.occupied.leader as Level;
    turns.remove();
    if (turns.isEmpty) this.occupied.dropLeader();
  }

  next(): Thread {
    return this.occupied.lead().turns.next();
  }

  private priorityOf(thread: Thread): number {
    if (this.priorities.size === 0) return 0;
    const { name } = thread;
    return this.priorities.get(name) ?? this.priorities.get(name.split('#', 1)[0]) ?? 0;
  }
}
