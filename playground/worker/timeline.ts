import type { Diagnostic } from '../../engine/diagnostic.js';
import type { State } from '../../engine/program.js';
import { drive } from '../../engine/run/drive.js';
import { Machine, type StepEvent } from '../../engine/run/machine.js';
import { readObservation } from '../../engine/run/observation.js';
import type { Scheduler } from '../../engine/run/scheduler.js';
import type { Choice } from '../../engine/schedule/choices.js';
import type { Semantics } from '../../engine/semantics.js';
import type { Value } from '../../engine/terms/value.js';
import { type PropertyViolation, explainViolation } from '../../library/findings.js';
import { MOST_STEPS } from '../protocol.js';
import { diagnosticOf } from './faults.js';
import { Steering } from './steering.js';

export const SLICE_MS = 120;
/** Steps between two looks at the clock. */
const STRIDE = 16;

export interface Logged extends Choice {
  readonly rule: string;
  readonly name: string;
}

/** A channel is named or, with a value, publishes. */
export interface Sighting {
  readonly step: number;
  readonly channel: string;
  readonly value?: Value;
}

/** Something that ends the run early, after so many steps. */
interface Halt {
  readonly step: number;
  readonly violation?: PropertyViolation;
  readonly fault?: Diagnostic;
}

/** A run that can be rewound. It keeps one state and a log of choices, and goes back by running again from the start. */
export class Timeline {
  machine!: Machine;
  /** The step that led to the machine's state. */
  last: StepEvent | undefined = undefined;
  readonly log: Logged[] = [];
  sightings: Sighting[] = [];
  chosen: Choice[] = [];
  private steering!: Steering;
  private knownHalt: Halt | undefined = undefined;

  constructor(
    private readonly semantics: Semantics,
    private readonly start: State,
    private readonly createScheduler: () => Scheduler,
    private readonly verify: boolean,
  ) {
    this.follow([]);
  }

  get halt(): Halt | undefined {
    return this.knownHalt?.step === this.machine.steps ? this.knownHalt : undefined;
  }

  /** Starts again, with these as the first choices. */
  follow(choices: Choice[]): void {
    this.chosen = choices;
    this.forgetAfter(0);
    this.rewind(0);
    this.advance(0);
  }

  /** Goes back to a step, or forward towards it for one slice of time. */
  seek(step: number): void {
    const target = Math.max(0, Math.min(step, MOST_STEPS));
    if (target < this.machine.steps) this.rewind(target);
    else this.repeat(Math.min(target, this.log.length));
    const deadline = performance.now() + SLICE_MS;
    while (this.machine.steps < target && this.halt === undefined && performance.now() < deadline) {
      const until = Math.min(target, this.machine.steps + STRIDE);
      this.advance(until);
      if (this.machine.steps < until) return;
    }
  }

  /** Takes this step next. If the run went another way from here before, that is forgotten. */
  choose(choice: Choice): void {
    const { machine, log } = this;
    const { steps } = machine;
    const thread = machine.threads.find(({ id }) => id === choice.thread);
    if (this.halt !== undefined || thread === undefined || choice.alternative >= machine.successors(thread).length)
      return;
    const known = log.at(steps);
    if (known?.thread !== choice.thread || known.alternative !== choice.alternative) {
      this.forgetAfter(steps);
      this.chosen.length = 0;
      for (const taken of [...log, choice]) this.chosen.push(taken);
      if (!this.steering.isSteering) this.rewind(steps);
    }
    this.seek(steps + 1);
  }

  /** The rules have refused to say what can happen next. */
  fail(error: unknown): void {
    this.forgetAfter(this.machine.steps);
    this.knownHalt = { step: this.machine.steps, fault: diagnosticOf(error) };
  }

  private forgetAfter(step: number): void {
    this.log.length = step;
    this.sightings = this.sightings.filter((sighting) => sighting.step <= step);
    this.knownHalt = undefined;
  }

  private rewind(step: number): void {
    this.steering = new Steering(this.chosen, this.createScheduler);
    this.machine = new Machine(this.semantics, this.start, this.steering);
    this.last = undefined;
    this.repeat(step);
  }

  /** Takes steps that are in the log already, at full speed. */
  private repeat(until: number): void {
    if (until <= this.machine.steps) return;
    this.machine.run(until - 1);
    this.last = this.machine.step();
  }

  private advance(maxSteps: number): void {
    const { machine, semantics, verify } = this;
    try {
      const violation = drive(machine, { maxSteps, verify, onStep: (event) => this.record(event) });
      if (violation === undefined) return;
      this.knownHalt = { step: machine.steps, violation: explainViolation(semantics, violation, machine.steps) };
    } catch (error) {
      this.fail(error);
    }
  }

  private record(event: StepEvent): void {
    const { step, thread, alternative, successor } = (this.last = event);
    this.log.push({ thread: thread.id, alternative, rule: successor.rule, name: thread.name });
    for (const { what, subject, detail } of successor.observed.map(readObservation)) {
      if (what !== 'name' && what !== 'publish') continue;
      const channel = this.machine.journal.nameOf(subject);
      this.sightings.push({ step, channel, value: what === 'publish' ? detail : undefined });
    }
  }
}
