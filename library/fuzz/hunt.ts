import { type Shrinking, shrinkTerm } from '../../engine/fuzz/shrink.js';
import type { Status } from '../../engine/run/outcome.js';
import { writeSchedule } from '../../engine/schedule/file.js';
import type { Choice } from '../../engine/schedule/choices.js';
import { scheduleOf } from '../../engine/schedule/schedule.js';
import type { Semantics } from '../../engine/semantics.js';
import type { Value } from '../../engine/terms/value.js';
import { type Prepared, fingerprintsFor } from '../prepare.js';
import type { Finding } from './result.js';
import type { Run } from './schedules.js';
import { type Specimen, variantOf } from './specimen.js';

/** What came of one program, as plain data that a worker can send. */
export interface Report {
  /** `missing`: no program could be generated. `undecided`: it has too many states to compare. */
  readonly verdict: 'passed' | 'failed' | 'undecided' | 'missing';
  readonly steps: number;
  /** How each run ended. */
  readonly statuses: readonly (Status | 'violation')[];
  /** The rules that typed it, and those that fired. */
  readonly rules: readonly string[];
}

/** A program that shows something, and how to go on from it. */
export interface Failure {
  /** The rule set that its term belongs to. */
  readonly home: Semantics;
  readonly specimen: Specimen;
  /** The same failure in another program, if it shows there. */
  recur(specimen: Specimen): Failure | undefined;
  /** Shrinks the schedule. */
  finish(): Finding;
}

export interface Trial {
  readonly report: Report;
  readonly failure?: Failure;
}

/** Tests the program that has this index in a campaign. */
export type Hunt = (index: number) => Trial;

export const MISSING: Trial = { report: { verdict: 'missing', steps: 0, statuses: [], rules: [] } };

export function reportOf(verdict: Report['verdict'], typedBy: Iterable<string>, runs: readonly Run[]): Report {
  return {
    verdict,
    steps: runs.reduce((steps, { machine }) => steps + machine.steps, 0),
    statuses: runs.map(({ machine, violation }) => (violation ? 'violation' : machine.outcome.status)),
    rules: [...new Set([...typedBy, ...runs.flatMap(({ fired }) => [...fired])])],
  };
}

export function scheduleText(semantics: Semantics, prepared: Prepared, choices: readonly Choice[]): string {
  return writeSchedule(scheduleOf(choices, fingerprintsFor(semantics, prepared), 'found by raylab fuzz'));
}

/** Gives the smallest failure so far after each candidate, so that its caller can pause or stop. */
export function* shrinkFailure(original: Failure): Generator<Failure> {
  const { home, specimen } = original;
  const [{ sort }] = home.plans.ofHelper(home.ruleSet.roles.start as string)[0].inputs;
  const shrinking: Shrinking<Value> = shrinkTerm(home.signature, specimen.term, sort);
  const passing = new Set<string>();
  let best = original;
  for (let next = shrinking.next(); next.done !== true;) {
    const candidate = variantOf(home, next.value, (text) => !passing.has(text));
    const smaller = candidate && best.recur(candidate);
    if (candidate !== undefined && smaller === undefined) passing.add(candidate.text);
    yield (best = smaller ?? best);
    next = shrinking.next(smaller !== undefined);
  }
}
