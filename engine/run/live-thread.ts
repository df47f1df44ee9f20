import type { Value } from '../terms/value.js';
import type { Journal } from './journal.js';
import type { Thread } from './scheduler.js';

export class LiveThread implements Thread {
  /** Local steps that it has taken and the scheduler has yet to grant. */
  ahead = 0;
  /** Its place among the machine's threads, or -1 while it has no rule or has ended. */
  place = -1;
  /** After a step in place, the parts of the term may be kept here instead, until the machine settles it. */
  r0: Value | undefined = undefined;
  r1: Value | undefined = undefined;
  r2: Value | undefined = undefined;
  r3: Value | undefined = undefined;
  r4: Value | undefined = undefined;
  r5: Value | undefined = undefined;

  constructor(
    readonly id: number,
    public term: Value,
    /** What the rule set calls it, and the journal that may know a better name for that. */
    private readonly label: Value | undefined,
    private readonly journal: Journal,
  ) {}

  get name(): string {
    return this.label === undefined ? `thread ${this.id}` : this.journal.nameOf(this.label);
  }
}
