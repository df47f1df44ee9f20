import type { StuckThread } from '../engine/explain/index.js';
import { dotOf } from '../engine/explore/dot.js';
import { type Ending, type Exploration, Explorer, type Progress, type StopReason } from '../engine/explore/index.js';
import { LIMITS } from '../engine/limits.js';
import type { Outcome } from '../engine/run/outcome.js';
import { writeSchedule } from '../engine/schedule/file.js';
import type { Fingerprints } from '../engine/schedule/schedule.js';
import type { PropertyViolation } from './findings.js';
import { type ProgramInput, fingerprintsFor, prepare } from './prepare.js';
import { type Rules, semanticsOf } from './rules.js';
import { counted, runWatching } from './run.js';

export interface ExploreOptions {
  /** Check the rule set's properties, and stop at the first violation. */
  readonly verify?: boolean;
  /** `false` interleaves local steps too. The outcomes are the same. */
  readonly reduce?: boolean;
  readonly maxStates?: number;
  readonly maxOutcomes?: number;
  /** Steps in long local runs, all together. */
  readonly maxSteps?: number;
  /** Explore a program even if it is ill typed. */
  readonly unchecked?: boolean;
  /** `false` saves the time that it takes to work the schedules out. */
  readonly schedules?: boolean;
  /** Give the state space as DOT, if it is small enough to draw. */
  readonly graph?: boolean;
  /** Is asked now and then. A reason ends the search. */
  readonly stop?: () => 'memory' | 'interrupted' | undefined;
}

export interface Counterexample extends PropertyViolation {
  /** The steps that lead to it: each thread's turn, with the rules that it fired. */
  readonly turns: readonly { readonly thread: string; readonly rules: readonly string[] }[];
  readonly stuck?: readonly StuckThread[];
  readonly schedule: string;
}

export interface ExploreResult {
  /** Distinct and sorted. */
  readonly outcomes: readonly Outcome[];
  readonly states: number;
  readonly complete: boolean;
  /** Why it is not complete. */
  readonly reason?: StopReason;
  /** With `verify`, if complete and unviolated: whether all reachable states were checked, or those visited. */
  readonly verified?: 'all' | 'visited';
  readonly violation?: Counterexample;
  /** For each outcome, the text of a schedule file that `run` replays. Null once they have grown too long together. */
  readonly schedules?: readonly (string | null)[];
  readonly graph?: string;
}

/** A search that its caller drives, and so can show and interrupt. */
export interface Exploring {
  readonly progress: Progress;
  /** Works for about so long, and says whether there is more to do. */
  advance(milliseconds?: number): boolean;
  /** What has been found. A search that is not over ends here, as interrupted. */
  finish(): ExploreResult;
}

function schedulesOf(endings: readonly Ending[], fingerprints: Fingerprints): (string | null)[] {
  let [entries, steps] = [0, 0];
  return endings.map((ending, i) => {
    if (entries > LIMITS.scheduleEntries || steps > LIMITS.steps) return null;
    const schedule = { ...fingerprints, note: `explore, outcome ${i + 1}`, choices: ending.choices() };
    entries += schedule.choices.length;
    steps += schedule.choices.steps;
    return writeSchedule(schedule);
  });
}

/** Replays the schedule, so that the violation is told as `run --verify` tells it. */
function explained(rules: Rules, program: ProgramInput, schedule: string, unchecked?: boolean): Counterexample {
  const turns: { thread: string; rules: string[] }[] = [];
  let lastId = -1;
  const { violation, stuck } = runWatching(
    rules,
    program,
    { replay: schedule, verify: true, unchecked },
    ({ thread, successor }) => {
      if (thread.id !== lastId) turns.push({ thread: thread.name, rules: [] });
      turns[turns.length - 1].rules.push(successor.rule);
      lastId = thread.id;
    },
  );
  if (violation === undefined) throw new Error('the schedule of a counterexample violates nothing');
  return { ...violation, turns, ...(stuck && { stuck }), schedule };
}

export function startExploring(rules: Rules, program: ProgramInput, options: ExploreOptions = {}): Exploring {
  const { maxStates, maxOutcomes, maxSteps, unchecked } = options;
  if (maxStates !== undefined) counted('the state limit', maxStates, 1);
  if (maxOutcomes !== undefined) counted('the outcome limit', maxOutcomes, 1);
  if (maxSteps !== undefined) counted('the step limit', maxSteps, 0);
  const semantics = semanticsOf(rules);
  const prepared = prepare(semantics, program, options);
  const explorer = new Explorer(semantics, prepared.start, options);

  const resultOf = ({
    endings,
    states,
    complete,
    reason,
    verified,
    counterexample,
    graph,
  }: Exploration): ExploreResult => {
    const fingerprints = fingerprintsFor(semantics, prepared);
    const refuting = counterexample && {
      ...fingerprints,
      note: `explore, a counterexample to ${counterexample.breach.property.name}`,
      choices: counterexample.choices,
    };
    return {
      outcomes: endings.map(({ outcome }) => outcome),
      states,
      complete,
      ...(reason && { reason }),
      ...(verified && { verified }),
      ...(refuting && { violation: explained(rules, program, writeSchedule(refuting), unchecked) }),
      ...(options.schedules !== false && { schedules: schedulesOf(endings, fingerprints) }),
      ...(graph && { graph: dotOf(graph) }),
    };
  };
  return {
    get progress() {
      return explorer.progress;
    },
    advance: (milliseconds) => explorer.advance(milliseconds),
    finish: () => resultOf(explorer.finish()),
  };
}

/** Type-checks a program, and finds the outcome of every schedule that ends. */
export function explore(rules: Rules, program: ProgramInput, options?: ExploreOptions): ExploreResult {
  const exploring = startExploring(rules, program, options);
  while (exploring.advance());
  return exploring.finish();
}
