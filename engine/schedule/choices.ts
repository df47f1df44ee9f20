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

const [THREAD, ALTERNATIVE, TIMES, WIDTH] = [0, 1, 2, 3];

/** The choices of a run. There may be millions, so their numbers are packed in one array. */
export class Choices implements Iterable<RepeatedChoice> {
  length = 0;
  steps = 0;
  /** The steps up to the last one whose rule is named. */
  namedSteps = 0;
  private numbers = new Int32Array(4 * WIDTH);
  /** It ends with the last rule that is named. */
  private readonly rules: (string | undefined)[] = [];

  /** The entries up to the last one whose rule is named. */
  get namedLength(): number {
    return this.rules.length;
  }

  at(index: number): RepeatedChoice {
    const { numbers } = this;
    const start = index * WIDTH;
    return {
      thread: numbers[start + THREAD],
      alternative: numbers[start + ALTERNATIVE],
      rule: this.ruleAt(index),
      times: numbers[start + TIMES],
    };
  }

  /** Lengthens the last entry, if that is the same choice. */
  add(thread: number, alternative: number, rule: string | undefined, times: number): void {
    const { numbers, length } = this;
    const last = (length - 1) * WIDTH;
    this.steps += times;
    if (rule !== undefined) this.namedSteps = this.steps;
    const isSame =
      length > 0 &&
      numbers[last + THREAD] === thread &&
      numbers[last + ALTERNATIVE] === alternative &&
      this.ruleAt(length - 1) === rule;
    if (isSame && numbers[last + TIMES] + times <= MAX_NUMBER) numbers[last + TIMES] += times;
    else this.append(thread, alternative, rule, times);
  }

  *[Symbol.iterator](): Generator<RepeatedChoice> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  private append(thread: number, alternative: number, rule: string | undefined, times: number): void {
    if (rule !== undefined) {
      while (this.rules.length < this.length) this.rules.push(undefined);
      this.rules.push(rule);
    }
    const start = this.length++ * WIDTH;
    if (start === this.numbers.length) {
      const full = this.numbers;
      this.numbers = new Int32Array(2 * start);
      this.numbers.set(full);
    }
    this.numbers[start + THREAD] = thread;
    this.numbers[start + ALTERNATIVE] = alternative;
    this.numbers[start + TIMES] = times;
  }

  private ruleAt(index: number): string | undefined {
    return index < this.rules.length ? this.rules[index] : undefined;
  }
}
