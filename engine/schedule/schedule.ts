import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { type Choice, Choices } from './choices.js';

/** Of what a schedule was recorded on: see fingerprint.ts. */
export interface Fingerprints {
  readonly program: string;
  readonly rules: string;
}

/** The choices of a run, or of its beginning. */
export interface Schedule extends Fingerprints {
  /** For the reader: where the schedule came from. */
  readonly note?: string;
  readonly choices: Choices;
}

/** Later steps keep no rule name, so that a long turn of one thread is one entry. */
export const NAMED_STEPS = 100_000;

export function refuseTooLong(limit: string): never {
  return refuse('limit', `the schedule is longer than the limit of ${limit}`, undefined, [
    'Record fewer steps, or repeat the run from its scheduler and seed.',
  ]);
}

export function checkLength({ length }: Choices): void {
  if (length > LIMITS.scheduleChoices) refuseTooLong(`${LIMITS.scheduleChoices} choices`);
}

export class ScheduleRecorder {
  private readonly choices = new Choices();

  record(thread: number, alternative: number, fired?: string): void {
    const { choices } = this;
    choices.add(thread, alternative, choices.steps < NAMED_STEPS ? fired : undefined, 1);
    checkLength(choices);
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
export function* choicesOf({ choices }: Pick<Schedule, 'choices'>): Generator<Choice> {
  for (const { times, ...choice } of choices) {
    for (let i = 0; i < times; i++) yield choice;
  }
}

/** What to tell the user before a replay on another program or under other rules. */
export function changesSince(recorded: Fingerprints, now: Fingerprints): string[] {
  return [
    ...(recorded.program === now.program ? [] : ['the program has changed since the schedule was recorded']),
    ...(recorded.rules === now.rules ? [] : ['the rules have changed since the schedule was recorded']),
  ];
}
