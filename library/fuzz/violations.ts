import { refuse } from '../../engine/diagnostic.js';
import { shrinkSchedule } from '../../engine/fuzz/shrink.js';
import { deriveSeed } from '../../engine/random.js';
import type { Violation } from '../../engine/run/drive.js';
import type { Scheduler } from '../../engine/run/scheduler.js';
import type { Semantics } from '../../engine/semantics.js';
import { stepsUnderRoundRobin } from '../../schedulers/calibrate.js';
import type { Property } from '../../spec/rule.generated.js';
import { explainEnd, explainViolation } from '../findings.js';
import { MAX_STEPS, generate } from './generate.js';
import { type Failure, type Hunt, MISSING, reportOf, scheduleText } from './hunt.js';
import type { Finding } from './result.js';
import { Follower, type Run, runOnce, schedulerFor } from './schedules.js';
import type { Specimen } from './specimen.js';

const SCHEDULES = 3;
/** A smaller program may need other luck than the one that was found. */
const SCHEDULES_WHILE_SHRINKING = 6;
/** An endless program soon repeats itself, and a state costs more to check the larger it grows. */
const ENDLESS_STEPS = 150;

function budgetFor(semantics: Semantics, { start }: Specimen): { expected: number; maxSteps: number } {
  const expected = stepsUnderRoundRobin(semantics, start, MAX_STEPS);
  if (expected === MAX_STEPS) return { expected: ENDLESS_STEPS, maxSteps: ENDLESS_STEPS };
  return { expected, maxSteps: 2 * expected + ENDLESS_STEPS };
}

class Violating implements Failure {
  private readonly property: Property;

  constructor(
    readonly home: Semantics,
    readonly specimen: Specimen,
    private readonly seed: number,
    private readonly run: Run,
  ) {
    this.property = (run.violation as Violation).property;
  }

  recur(specimen: Specimen): Failure | undefined {
    const { home, seed } = this;
    const { expected, maxSteps } = budgetFor(home, specimen);
    const tried = new Set<string>();
    for (let round = -1; round < SCHEDULES_WHILE_SHRINKING; round++) {
      const scheduler = round < 0 ? new Follower(this.run.choices) : schedulerFor(seed, round, expected);
      const trial = runOnce(home, specimen.start, scheduler, { maxSteps, verify: false });
      const key = trial.choices.map(({ thread, alternative }) => `${thread}.${alternative}`).join();
      const run = tried.has(key) ? undefined : this.confirm(specimen, trial);
      if (run !== undefined) return new Violating(home, specimen, seed, run);
      if (!trial.hadChoice) break;
      tried.add(key);
    }
    return undefined;
  }

  finish(): Finding {
    const { home, specimen } = this;
    const maxSteps = Math.max(budgetFor(home, specimen).maxSteps, this.run.choices.length);
    const choices = shrinkSchedule(
      this.run.choices,
      (plan) => this.follow(specimen, new Follower(plan), maxSteps)?.choices,
    );
    const { machine, violation } = this.follow(specimen, new Follower(choices), choices.length) as Run;
    return {
      kind: 'violation',
      program: specimen.text,
      schedule: scheduleText(home, specimen, choices),
      violation: explainViolation(home, violation as Violation, machine.steps),
      stuck: this.property.scope.kind === 'never' ? explainEnd(machine, specimen.program) : [],
    };
  }

  /** Checking is the dear part, so a run is first made without it, which often shows that it cannot fail so. */
  private confirm(specimen: Specimen, { machine, choices, fired }: Run): Run | undefined {
    const { scope } = this.property;
    const culprit = this.run.violation?.event?.successor.rule;
    const mayFail = scope.kind === 'never' ? machine.outcome.status === scope.status : !culprit || fired.has(culprit);
    return mayFail ? this.follow(specimen, new Follower(choices), choices.length) : undefined;
  }

  private follow({ start }: Specimen, scheduler: Scheduler, maxSteps: number): Run | undefined {
    const run = runOnce(this.home, start, scheduler, { maxSteps, verify: true });
    return run.violation?.property === this.property ? run : undefined;
  }
}

/** Looks for a run that violates one of the set's properties. */
export function violationHunt(semantics: Semantics, campaignSeed: number): Hunt {
  const { name, properties } = semantics.ruleSet;
  if (properties.every(({ scope }) => scope.kind === 'initially')) {
    refuse('no-property', `${name} has no property that a run could violate`, undefined, [
      'Declare one, or compare the set with another by --against.',
    ]);
  }
  return (index) => {
    const specimen = generate(semantics, campaignSeed, index);
    if (specimen === undefined) return MISSING;
    const seed = deriveSeed(deriveSeed(campaignSeed, index), 1);
    const { expected, maxSteps } = budgetFor(semantics, specimen);
    const runs: Run[] = [];
    for (let round = 0; round < SCHEDULES; round++) {
      const run = runOnce(semantics, specimen.start, schedulerFor(seed, round, expected), { maxSteps, verify: true });
      runs.push(run);
      if (run.violation !== undefined) {
        const failure = new Violating(semantics, specimen, seed, run);
        return { report: reportOf('failed', specimen.typedBy, runs), failure };
      }
      if (!run.hadChoice) break;
    }
    return { report: reportOf('passed', specimen.typedBy, runs) };
  };
}
