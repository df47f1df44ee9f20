import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';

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

/** Of what a schedule was recorded on: see fingerprint.ts. */
export interface Fingerprints {
  readonly program: string;
  readonly rules: string;
}

/** The choices of a run, or of its beginning. */
export interface Schedule extends Fingerprints {
  /** For the reader: where the schedule came from. */
  readonly note?: string;
  readonly choices: readonly RepeatedChoice[];
}

/** Later steps keep no rule name, so that a long turn of one thread is one entry. */
export const NAMED_STEPS = 100_000;

export function refuseTooLong(limit: string): never {
  return refuse('limit', `the schedule is longer than the limit of ${limit}`, undefined, [
    'Record fewer steps, or repeat the run from its scheduler and seed.',
  ]);
}

export class ScheduleRecorder {
  private readonly choices: { thread: number; alternative: number; rule?: string; times: number }[] = [];
  private steps = 0;

  record(thread: number, alternative: number, fired?: string): void {
    const rule = this.steps++ < NAMED_STEPS ? fired : undefined;
    const last = this.choices.at(-1);
    if (last?.thread === thread && last.alternative === alternative && last.rule === rule) last.times++;
    else if (this.choices.push({ thread, alternative, rule, times: 1 }) > LIMITS.scheduleChoices) {
      refuseTooLong(`${LIMITS.scheduleChoices} choices`);
    }
  }

  finish({ program, rules }: Fingerprints, note?: string): Schedule {
    return { program, rules, note, choices: this.choices };
  }
}

export function scheduleOf(choices: Iterable<Choice>, fingerprints: Fingerprints, note?: string): Schedule {
  const recorder = new ScheduleRecorder();
  for (const { thread, alternative, rule } of choices) recorder.record(thread, alternative, rule);
  return recorder.finish(fingerprints, note);
}

/** One for each step. */
export function* choicesOf(schedule: Schedule): Generator<Choice> {
  for (const { times, ...choice } of schedule.choices) {
    for (let i = 0; i < times; i++) yield choice;
  }
}

export function stepsOf(schedule: Schedule): number {
  return schedule.choices.reduce((steps, { times }) => steps + times, 0);
}

/** What to tell the user before a replay on another program or under other rules. */
export function changesSince(recorded: Fingerprints, now: Fingerprints): string[] {
  return [
    ...(recorded.program === now.program ? [] : ['the program has changed since the schedule was recorded']),
    ...(recorded.rules === now.rules ? [] : ['the rules have changed since the schedule was recorded']),
  ];
}
