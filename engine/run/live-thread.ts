import type { Value } from '../terms/value.js';
import type { Journal } from './journal.js';
import type { Thread } from './scheduler.js';

export class LiveThread implements Thread {
  /** Local steps that it has taken and the scheduler has yet to grant. */
  ahead = 0;
  /** Its place among the machine's threads, or -1 while it has no rule or has ended. */
  place = -1;
  id = -1;
  /** What the rule set calls it. */
  label: Value | undefined = undefined;
  /** The next thread that the same step starts, until the machine has taken them on. */
  sibling: LiveThread | undefined = undefined;
  /** Steps in place may keep the parts of the term here instead, until the machine settles it. */
  r0: Value | undefined = undefined;
  r1: Value | undefined = undefined;
  r2: Value | undefined = undefined;
  r3: Value | undefined = undefined;
  r4: Value | undefined = undefined;
  r5: Value | undefined = undefined;

  constructor(
    public term: Value,
    /** May know a better name for the label. */
    private readonly journal: Journal,
  ) {}

  get name(): string {
    return this.label === undefined ? `thread ${this.id}` : this.journal.nameOf(this.label);
  }
}
