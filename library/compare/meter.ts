import type { StepEvent } from '../../engine/run/machine.js';
import { readObservation } from '../../engine/run/observation.js';
import type { Scheduler, Thread } from '../../engine/run/scheduler.js';
import { Seq } from '../../engine/terms/seq.js';
import type { Value } from '../../engine/terms/value.js';
import type { Histogram } from './histogram.js';
import { TimelineRecorder } from './timeline.js';

/** Of all threads with one name: the steps they took, and those that equal sharing would have given them. */
interface Account {
  taken: number;
  due: number;
}

interface Ready {
  readonly account: Account;
  /** The step after which it last became ready or stepped, and the meter's `share` then. */
  since: number;
  share: number;
  /** The step that published the event that this thread was started with, until its first step. */
  handedAt?: number;
}

/** Measures one run. It stands between the machine and the scheduler, and is told of each step. */
export class Meter implements Scheduler {
  contextSwitches = 0;
  longestWait = 0;
  longestQueue = 0;
  readonly timeline = new TimelineRecorder();
  private readonly accounts = new Map<string, Account>();
  private readonly ready = new Map<Thread, Ready>();
  /** By channel and reader: the steps at which the waiting events were published. */
  private readonly queues = new Map<Value, Map<Value, Seq>>();
  private previous: Thread | undefined = undefined;
  private steps = 0;
  /** What a thread that had been ready at every step would be due. */
  private share = 0;
  /** The scheduler's latest choice, and among how many threads. */
  private chosen: Ready | undefined = undefined;
  private among = 0;
  private arrived: Thread[] = [];

  constructor(
    private readonly scheduler: Scheduler,
    private readonly latencies: Histogram,
  ) {}

  add(thread: Thread): void {
    this.arrived.push(thread);
    this.scheduler.add(thread);
  }

  remove(thread: Thread): void {
    this.ready.delete(thread);
    this.scheduler.remove(thread);
  }

  next(step: number): Thread {
    this.admit();
    const thread = this.scheduler.next(step);
    this.chosen = this.ready.get(thread);
    this.among = this.ready.size;
    return thread;
  }

  choose(rules: readonly string[], thread: Thread): number {
    return this.scheduler.choose?.(rules, thread) ?? 0;
  }

  note({ step, thread, successor, spawned }: StepEvent): void {
    const chosen = this.chosen as Ready;
    this.share += 1 / this.among;
    this.settle(chosen);
    chosen.since = this.steps = step;
    chosen.account.taken++;
    if (chosen.handedAt !== undefined) this.latencies.add(step - chosen.handedAt);
    chosen.handedAt = undefined;
    if (this.previous !== undefined && this.previous !== thread) this.contextSwitches++;
    this.previous = thread;
    this.timeline.record(thread.name);
    this.admit();
    for (const observation of successor.observed) {
      const { what, subject, detail } = readObservation(observation);
      if (what === 'enqueue') this.enqueue(subject, detail as Seq);
      else if (what === 'dequeue') this.dequeue(subject, detail);
      else if (what === 'handoff') this.handOff((detail as Seq).size, spawned);
    }
  }

  /** Counts the waits of the threads that a step limit left ready, and gives Jain's index. */
  finish(stillReady: readonly Thread[]): number {
    this.admit();
    for (const thread of stillReady) {
      const ready = this.ready.get(thread);
      if (ready !== undefined) this.settle(ready);
    }
    const ratios = [...this.accounts.values()].filter(({ due }) => due > 0).map(({ taken, due }) => taken / due);
    const sum = ratios.reduce((total, ratio) => total + ratio, 0);
    const squares = ratios.reduce((total, ratio) => total + ratio * ratio, 0);
    return squares === 0 ? 1 : (sum * sum) / (ratios.length * squares);
  }

  /** A thread that a step adds is ready only from the next. */
  private admit(): void {
    for (const thread of this.arrived) {
      const account = this.accounts.get(thread.name) ?? { taken: 0, due: 0 };
      this.accounts.set(thread.name, account);
      this.ready.set(thread, { account, since: this.steps, share: this.share });
    }
    this.arrived = [];
  }

  /** Only a thread that proves able to step is settled: one that is tried and has no rule was not waiting. */
  private settle(ready: Ready): void {
    this.longestWait = Math.max(this.longestWait, this.steps - ready.since);
    ready.account.due += this.share - ready.share;
    ready.share = this.share;
  }

  private enqueue(channel: Value, readers: Seq): void {
    const queues = this.queues.get(channel) ?? new Map<Value, Seq>();
    this.queues.set(channel, queues);
    for (const reader of readers.toArray()) {
      const queue = (queues.get(reader) ?? Seq.empty).append(this.steps);
      queues.set(reader, queue);
      this.longestQueue = Math.max(this.longestQueue, queue.size);
    }
  }

  /** A written configuration can start with events in its queues, which have no time of publication. */
  private dequeue(channel: Value, reader: Value): void {
    const queue = this.queues.get(channel)?.get(reader);
    if (queue === undefined || queue.size === 0) return;
    this.latencies.add(this.steps - (queue.first() as number));
    this.queues.get(channel)?.set(reader, queue.withoutFirst());
  }

  /** A reader that the step starts as a thread consumes the event with its first step; any other, at once. */
  private handOff(readers: number, started: readonly Thread[]): void {
    for (let i = 0; i < readers; i++) {
      if (i < started.length) (this.ready.get(started[i]) as Ready).handedAt = this.steps;
      else this.latencies.add(0);
    }
  }
}
