import { type Diagnostic, RaylabError } from '../../engine/diagnostic.js';
import { type Ending, type Exploration, explore } from '../../engine/explore/index.js';
import { shrinkSchedule } from '../../engine/fuzz/shrink.js';
import type { Outcome } from '../../engine/run/outcome.js';
import { choicesOf } from '../../engine/schedule/schedule.js';
import type { Semantics } from '../../engine/semantics.js';
import { type Prepared, prepare } from '../prepare.js';
import { MAX_STEPS, generate } from './generate.js';
import { type Failure, type Hunt, MISSING, reportOf, scheduleText } from './hunt.js';
import type { Finding, Side } from './result.js';
import { Follower, runOnce } from './schedules.js';
import type { Specimen } from './specimen.js';

type Sides<T> = Readonly<Record<Side, T>>;

const OTHER: Sides<Side> = { rules: 'against', against: 'rules' };
const EXPLORATION_LIMITS = { maxStates: 1500, maxSteps: 10 * MAX_STEPS };

type Difference =
  | { readonly kind: 'refusal'; readonly side: Side; readonly diagnostic: Diagnostic }
  | { readonly kind: 'outcome'; readonly side: Side; readonly ending: Ending; readonly others: Exploration };

type Comparison = Difference | { readonly kind: 'same' | 'undecided' };

function keyOf(outcome: Outcome): string {
  return JSON.stringify(outcome);
}

/** Terms belong to one signature, so a program crosses to the other set as text. */
function crossing(semantics: Semantics, text: string): Prepared | RaylabError {
  try {
    return prepare(semantics, text);
  } catch (error) {
    if (error instanceof RaylabError) return error;
    throw error;
  }
}

/** An outcome counts as missing only from a complete exploration, so no difference is down to a scheduler's luck. */
function compare(sets: Sides<Semantics>, home: Side, specimen: Specimen): Comparison {
  const away = OTHER[home];
  const crossed = crossing(sets[away], specimen.text);
  if (crossed instanceof RaylabError) return { kind: 'refusal', side: away, diagnostic: crossed.diagnostic };
  const explored = (side: Side): Exploration =>
    explore(sets[side], (side === home ? specimen : crossed).start, EXPLORATION_LIMITS);
  const found = { rules: explored('rules'), against: explored('against') };
  for (const side of ['rules', 'against'] as const) {
    const others = found[OTHER[side]];
    const possible = new Set(others.endings.map(({ outcome }) => keyOf(outcome)));
    const ending = others.complete
      ? found[side].endings.find(({ outcome }) => !possible.has(keyOf(outcome)))
      : undefined;
    if (ending !== undefined) return { kind: 'outcome', side, ending, others };
  }
  return { kind: found.rules.complete && found.against.complete ? 'same' : 'undecided' };
}

function differing(sets: Sides<Semantics>, home: Side, specimen: Specimen, difference: Difference): Failure {
  const recur = (smaller: Specimen): Failure | undefined => {
    const again = compare(sets, home, smaller);
    return 'side' in again && again.kind === difference.kind ? differing(sets, home, smaller, again) : undefined;
  };
  const finish = (): Finding => {
    const { text: program } = specimen;
    if (difference.kind === 'refusal') {
      return { kind: 'refusal', program, side: difference.side, diagnostic: difference.diagnostic };
    }
    const { side, ending, others } = difference;
    const prepared = prepare(sets[side], program);
    const original = [...choicesOf({ choices: ending.choices() })];
    const choices = shrinkSchedule(original, (plan) => {
      const maxSteps = original.length + MAX_STEPS;
      const run = runOnce(sets[side], prepared.start, new Follower(plan), { maxSteps, verify: false });
      return keyOf(run.machine.outcome) === keyOf(ending.outcome) ? run.choices : undefined;
    });
    const schedule = scheduleText(sets[side], prepared, choices);
    const otherOutcomes = others.endings.map(({ outcome }) => outcome);
    return { kind: 'outcome', program, schedule, side, outcome: ending.outcome, otherOutcomes };
  };
  return { home: sets[home], specimen, recur, finish };
}

/** Looks for a program that two sets treat differently. They take turns to generate, as either may accept more. */
export function differenceHunt(sets: Sides<Semantics>, seed: number): Hunt {
  return (index) => {
    // By the parity of its bits, so that the programs of any one shard come from both sets.
    const home = index.toString(2).replaceAll('0', '').length % 2 === 0 ? 'rules' : 'against';
    const specimen = generate(sets[home], seed, index);
    if (specimen === undefined) return MISSING;
    const comparison = compare(sets, home, specimen);
    const run = runOnce(sets[home], specimen.start, new Follower(), { maxSteps: MAX_STEPS, verify: false });
    if (!('side' in comparison)) {
      return { report: reportOf(comparison.kind === 'same' ? 'passed' : 'undecided', specimen.typedBy, [run]) };
    }
    return {
      report: reportOf('failed', specimen.typedBy, [run]),
      failure: differing(sets, home, specimen, comparison),
    };
  };
}
