import type { Scheduler } from '../engine/run/scheduler.js';
import type { SchedulerFactory } from '../schedulers/index.js';

const NAMES_SHOWN = 12;

/** Finds the priorities that had no effect on the runs that it watched. */
export class PriorityAudit {
  private readonly unmet: Set<string>;
  /** Of the threads that were met, without the `#2` that tells namesakes apart. */
  private readonly stems = new Set<string>();
  private readonly isRead: boolean;

  constructor(priorities: ReadonlyMap<string, number>, schedulers: readonly (string | SchedulerFactory)[]) {
    this.unmet = new Set(priorities.keys());
    this.isRead = schedulers.some((kind) => typeof kind !== 'string' || kind === 'priority');
  }

  watching(scheduler: Scheduler): Scheduler {
    if (this.unmet.size === 0 || !this.isRead) return scheduler;
    return {
      add: (thread) => {
        if (this.unmet.size > 0) this.meet(thread.name);
        scheduler.add(thread);
      },
      remove: (thread) => scheduler.remove(thread),
      next: (step) => scheduler.next(step),
      choose: scheduler.choose?.bind(scheduler),
    };
  }

  notices(): string[] {
    if (this.unmet.size === 0) return [];
    if (!this.isRead) return ['priorities have no effect without the priority scheduler'];
    const met = [...this.stems].slice(0, NAMES_SHOWN).join(', ') + (this.stems.size > NAMES_SHOWN ? ', …' : '');
    return [...this.unmet].map(
      (name) => `no thread was named ${name}, so its priority had no effect; there were: ${met}`,
    );
  }

  private meet(name: string): void {
    const [stem] = name.split('#', 1);
    this.stems.add(stem);
    this.unmet.delete(name);
    this.unmet.delete(stem);
  }
}
