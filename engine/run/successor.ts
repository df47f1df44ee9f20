import type { Node, Value } from '../terms/value.js';

export const NOTHING: readonly never[] = [];

/** One step that a thread can take. */
export class Successor {
  constructor(
    /** The rule of the step judgment, then those of its premises: the last did the work. */
    readonly rules: readonly string[],
    /** The very array that the step was given, if no shared state has changed. */
    readonly shared: readonly Value[],
    /** What the thread becomes, unless it ends. */
    readonly thread: Value | undefined,
    readonly spawned: readonly Value[],
    readonly observed: readonly Node[],
  ) {}

  get rule(): string {
    return this.rules[this.rules.length - 1];
  }
}
