/** What one step did. */
export interface Choice {
  /** The id of the thread that stepped. */
  readonly thread: number;
  /** Which of the thread's possible steps it was, counting from 0. */
  readonly alternative: number;
  /** The rule that fired. A replay checks it where it is given. */
  readonly rule?: string;
}

export interface RepeatedChoice extends Choice {
  readonly times: number;
}

/** The most that a schedule file can say of a thread's id, an alternative or a count. */
export const MAX_NUMBER = 2 ** 31 - 1;

/** The choices of a run. There may be millions, so they are kept in columns. */
export class Choices implements Iterable<RepeatedChoice> {
  steps = 0;
  /** The steps up to the last one whose rule is named. */
  namedSteps = 0;
  private readonly threads: number[] = [];
  private readonly alternatives: number[] = [];
  private readonly times: number[] = [];
  /** It ends with the last rule that is named. */
  private readonly rules: (string | undefined)[] = [];

  get length(): number {
    return this.threads.length;
  }

  /** The entries up to the last one whose rule is named. */
  get namedLength(): number {
    return this.rules.length;
  }

  at(index: number): RepeatedChoice {
    const { threads, alternatives, times } = this;
    return { thread: threads[index], alternative: alternatives[index], rule: this.ruleAt(index), times: times[index] };
  }

  /** Lengthens the last entry, if that is the same choice. */
  add(thread: number, alternative: number, rule: string | undefined, times: number): void {
    const last = this.length - 1;
    this.steps += times;
    if (rule !== undefined) this.namedSteps = this.steps;
    const isSame =
      last >= 0 &&
      this.threads[last] === thread &&
      this.alternatives[last] === alternative &&
      this.ruleAt(last) === rule;
    if (isSame && this.times[last] + times <= MAX_NUMBER) this.times[last] += times;
    else {
      while (rule !== undefined && this.rules.length <= last) this.rules.push(undefined);
      if (rule !== undefined) this.rules.push(rule);
      this.threads.push(thread);
      this.alternatives.push(alternative);
      this.times.push(times);
    }
  }

  *[Symbol.iterator](): Generator<RepeatedChoice> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  private ruleAt(index: number): string | undefined {
    return index < this.rules.length ? this.rules[index] : undefined;
  }
}
