import { refuse } from '../engine/diagnostic.js';
import type { Machine, StepEvent } from '../engine/run/machine.js';
import type { Scheduler, Thread } from '../engine/run/scheduler.js';
import type { RepeatedChoice } from '../engine/schedule/choices.js';
import type { Schedule } from '../engine/schedule/schedule.js';

const THREADS_LISTED = 8;

/**
 * Makes the choices of a schedule, and refuses at the first that does not fit. Drive it for at most `steps` steps,
 * pass each step to `check`, and call `finish`. After `namedSteps`, `checkAlternative` will do for `check`.
 */
export class ReplayScheduler implements Scheduler {
  readonly steps: number;
  readonly namedSteps: number;
  /** By id. */
  private readonly threads: (Thread | undefined)[] = [];
  private index = -1;
  private choice: RepeatedChoice = { thread: 0, alternative: 0, rule: undefined, times: 0 };
  /** The steps up to the end of the current choice's repetitions. */
  private covered = 0;
  private step = -1;
  private chosen: Thread | undefined = undefined;

  /** `notes` go with any refusal: what is known to have changed since the recording. */
  constructor(
    private readonly schedule: Schedule,
    private readonly notes: readonly string[] = [],
  ) {
    this.steps = schedule.choices.steps;
    this.namedSteps = schedule.choices.namedSteps;
  }

  add(thread: Thread): void {
    this.threads[thread.id] = thread;
  }

  remove(thread: Thread): void {
    this.threads[thread.id] = undefined;
  }

  next(step: number): Thread {
    if (step === this.step) this.misfit('no rule applies to it');
    this.advance(step);
    this.chosen = this.threads[this.choice.thread];
    if (this.chosen !== undefined) return this.chosen;
    const present = this.threads.filter((thread) => thread !== undefined);
    const others = present.slice(0, THREADS_LISTED).map(({ id, name }) => `${id} (${name})`);
    const more = present.length > THREADS_LISTED ? ', …' : '';
    return this.misfit(
      `there is no such thread; there ${others.length === 1 ? 'is' : 'are'} ${others.join(', ')}${more}`,
    );
  }

  /** The rule's name outranks its position, which a new rule may have moved. */
  choose(rules: readonly string[]): number {
    const { alternative, rule } = this.choice;
    if (rule === undefined || rules[alternative] === rule) {
      return alternative < rules.length ? alternative : this.misfit(`it has only ${rules.length} possible steps`);
    }
    return rules.includes(rule) ? rules.indexOf(rule) : this.misfit(`the rules that apply are ${rules.join(', ')}`);
  }

  check({ successor, alternative }: StepEvent): void {
    const { rule } = this.choice;
    if (rule === undefined) this.checkAlternative(alternative);
    else if (rule !== successor.rule) this.misfit(`${successor.rule} applies instead`);
  }

  /** `choose` is not asked about a thread's only step. */
  checkAlternative(taken: number): void {
    if (taken !== this.choice.alternative) this.misfit('it has only one possible step');
  }

  finish(machine: Pick<Machine, 'steps' | 'hasEnded'>): void {
    if (machine.steps >= this.steps || !machine.hasEnded) return;
    if (machine.steps === this.step) this.misfit('no rule applies to it');
    this.advance(machine.steps);
    this.chosen = undefined;
    this.misfit('the run has ended');
  }

  private advance(step: number): void {
    if (step >= this.steps) refuse('replay', `the schedule ends after step ${this.steps}, and the run goes on`);
    this.step = step;
    while (this.covered <= step) this.covered += (this.choice = this.schedule.choices.at(++this.index)).times;
  }

  private misfit(why: string): never {
    const { thread, alternative, rule } = this.choice;
    const who = `thread ${thread}${this.chosen === undefined ? '' : ` (${this.chosen.name})`}`;
    const what =
      rule === undefined ? (alternative > 0 ? `took alternative ${alternative}` : 'stepped') : `fired ${rule}`;
    const message = `the schedule no longer fits at step ${this.step + 1}: ${who} ${what}, but now ${why}`;
    return refuse('replay', message, undefined, this.notes);
  }
}
