import { type Exploration, Explorer } from '../../engine/explore/index.js';
import type { State } from '../../engine/program.js';
import type { Json, Outcome } from '../../engine/run/outcome.js';
import type { Choice } from '../../engine/schedule/choices.js';
import { choicesOf } from '../../engine/schedule/schedule.js';
import type { Semantics } from '../../engine/semantics.js';
import { type Explored, MOST_STEPS, type OutcomeView } from '../protocol.js';
import { SLICE_MS } from './timeline.js';

const LIMITS = { maxStates: 100_000, maxOutcomes: 200, maxSteps: 2_000_000 };
/** States can be of any size, and a worker cannot ask how much memory is left. Time bounds it instead. */
const LONGEST_SEARCH_MS = 10_000;
const [CHANNELS_SHOWN, VALUES_SHOWN, LONGEST_VALUE] = [12, 16, 40];

function textOf(value: Json): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function outcomeView({ status, errors = [], result, events }: Outcome): OutcomeView {
  const listed = (values: readonly Json[]): string =>
    [...values.slice(0, VALUES_SHOWN).map(textOf), ...(values.length > VALUES_SHOWN ? ['…'] : [])].join(', ');
  return {
    status,
    summary: [...errors, ...(result === undefined ? [] : [`result ${textOf(result)}`])].join(', '),
    events: Object.entries(events)
      .slice(0, CHANNELS_SHOWN)
      .map(([channel, values]) => [channel, listed(values)]),
  };
}

/** A search of every schedule, within what a page can hold. A counterexample is listed after the outcomes. */
export class OutcomeSearch {
  private explorer: Explorer | undefined;
  private workedMs = 0;
  private found: Exploration | undefined = undefined;

  constructor(semantics: Semantics, start: State, verify: boolean) {
    this.explorer = new Explorer(semantics, start, { ...LIMITS, verify });
  }

  advance(isStopped: boolean): Explored {
    const [began, isLate] = [performance.now(), this.workedMs > LONGEST_SEARCH_MS];
    if (!isStopped && !isLate && this.explorer?.advance(SLICE_MS) === true) {
      this.workedMs += performance.now() - began;
      const { states, outcomes } = this.explorer.progress;
      return { states, found: outcomes };
    }
    const { endings, states, reason, counterexample } = (this.found ??= (this.explorer as Explorer).finish());
    this.explorer = undefined;
    const outcomes = endings.map(({ outcome }) => outcomeView(outcome));
    if (counterexample)
      outcomes.push({ status: 'violation', summary: counterexample.breach.property.name, events: [] });
    return { states, found: endings.length, outcomes, reason: isLate ? 'time' : reason };
  }

  /** One for each step, as far as a run on the page can go. */
  choicesOf(index: number): Choice[] {
    const repeated = this.found?.endings.at(index)?.choices() ?? this.found?.counterexample?.choices;
    const choices: Choice[] = [];
    for (const choice of repeated ? choicesOf({ choices: repeated }) : [])
      if (choices.push(choice) === MOST_STEPS) break;
    return choices;
  }
}
