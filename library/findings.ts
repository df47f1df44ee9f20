import { refuse } from '../engine/diagnostic.js';
import {
  type BrokenProperty,
  type RuleVerdict,
  type StuckThread,
  explainBreach,
  whyNot,
  whyStuck,
} from '../engine/explain/index.js';
import { didYouMean } from '../engine/nearest.js';
import { printValue } from '../engine/print/index.js';
import type { Program, State } from '../engine/program.js';
import type { RuleSet } from '../engine/rules/rule-set.js';
import type { Violation } from '../engine/run/drive.js';
import type { Machine } from '../engine/run/machine.js';
import { errorOf } from '../engine/run/outcome.js';
import type { Semantics } from '../engine/semantics.js';
import { plain } from './plain.js';

const THREADS_EXPLAINED = 20;
const STATE_LIMITS = { depth: 9, width: 30 };

export interface PropertyViolation extends BrokenProperty {
  /** How many steps had been taken. */
  readonly step: number;
  /** These three are absent if it is the first state, or how the run ended, that is at fault. */
  readonly rule?: string;
  readonly thread?: string;
  readonly before?: string;
  readonly after: string;
}

export interface WhyAnswer {
  readonly rule: string;
  /** The answer is about the state before this step. */
  readonly step: number;
  readonly threads: readonly (RuleVerdict & { readonly thread: string })[];
}

/** `steps` is how many had been taken when it was found. */
export function explainViolation(semantics: Semantics, violation: Violation, steps: number): PropertyViolation {
  const { event, before, after } = violation;
  const show = (state: State): string => printValue(semantics.ruleSet, semantics.configurationOf(state), STATE_LIMITS);
  return plain({
    ...explainBreach(semantics, violation),
    step: steps,
    rule: event?.successor.rule,
    thread: event?.thread.name,
    before: before && show(before),
    after: show(after),
  });
}

/** The threads that a run left when it ended, the stuck ones before those that met an error. */
export function explainEnd(machine: Machine, program: Program): StuckThread[] {
  const { semantics, state, threads } = machine;
  const erred = new Set(threads.filter(({ term }) => errorOf(semantics, state, term) !== undefined));
  const ordered = [...threads.filter((thread) => !erred.has(thread)), ...erred];
  return plain(whyStuck(semantics, state, ordered.slice(0, THREADS_EXPLAINED), program));
}

export function requireRule({ name, rules }: RuleSet, rule: string): void {
  const names = rules.map((known) => known.name);
  if (!names.includes(rule)) refuse('unknown-rule', `${name} has no rule ${rule}`, undefined, didYouMean(rule, names));
}

/** Whether a rule applies to each thread as the machine stands. */
export function askWhy({ semantics, state, threads, steps }: Machine, rule: string): WhyAnswer {
  const verdicts = threads
    .slice(0, THREADS_EXPLAINED)
    .map(({ name, term }) => ({ thread: name, ...whyNot(semantics, state, term, rule) }));
  return plain({ rule, step: steps + 1, threads: verdicts });
}
