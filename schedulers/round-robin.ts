import type { Scheduler, Thread } from '../engine/run/scheduler.js';

class Link {
  next: Link = this;

  constructor(readonly thread: Thread) {}
}

/** Each thread in turn takes `quantum` steps. A new thread joins at the back. */
export class RoundRobinScheduler implements Scheduler {
  /** The threads form a ring, and it is the turn of the one after `back`. */
  private back: Link | undefined = undefined;
  private used = 0;

  constructor(private readonly quantum: number = 1) {}

  get isEmpty(): boolean {
    return this.back === undefined;
  }

  add(thread: Thread): void {
    const link = new Link(thread);
    if (this.back !== undefined) {
      link.next = this.back.next;
      this.back.next = link;
    }
    this.back = link;
  }

  remove(): void {
    const back = this.back as Link;
    const front = back.next;
    if (front === back) this.back = undefined;
    back.next = front.next;
    // Otherwise one dead link in the old generation keeps every later link, and its thread, through minor collections.
    front.next = front;
    this.used = 0;
  }

  next(): Thread {
    const front = (this.back as Link).next;
    if (this.used < this.quantum) {
      this.used++;
      return front.thread;
    }
    this.used = 1;
    this.back = front;
    return front.next.thread;
  }
}
