import { formatStuck } from '../engine/explain/index.js';
import type { StopReason } from '../engine/explore/index.js';
import type { Outcome } from '../engine/run/outcome.js';
import type { Counterexample, ExploreResult } from '../library/explore.js';
import { formatViolation, summaryOf } from './report.js';
import { count, marked, paint } from './terminal.js';

const [OUTCOMES_SHOWN, TURNS_SHOWN, RULES_SHOWN] = [50, 20, 5];

const REASONS: Record<StopReason, string> = {
  states: 'the state limit was reached; --max-states raises it',
  outcomes: 'the outcome limit was reached; --max-outcomes raises it',
  steps: 'a thread ran on alone until the step limit; --max-steps raises it',
  memory: 'the memory limit was reached; --max-memory and NODE_OPTIONS=--max-old-space-size=MB raise it',
  interrupted: 'interrupted',
  violation: 'stopped at the first violation',
};

const VERIFIED = {
  all: 'the properties hold in every reachable state',
  visited: 'the properties hold in the states visited; --no-reduce visits every reachable state',
};

function formatOutcome(outcome: Outcome, number: number): string {
  const { status, errors } = outcome;
  const kinds = errors === undefined ? '' : ` (${errors.join(', ')})`;
  const heading = `outcome ${number}: ${paint(status === 'done' ? 'green' : 'red', status)}${kinds}`;
  return [heading, ...summaryOf(outcome).map((line) => `  ${line}`)].join('\n');
}

/** If there are too many, those that are not `done` have the first claim. */
function formatOutcomes(outcomes: readonly Outcome[]): string[] {
  const numbered = outcomes.map((outcome, i) => ({ outcome, number: i + 1, isDone: outcome.status === 'done' }));
  const shown = numbered.sort((a, b) => Number(a.isDone) - Number(b.isDone)).slice(0, OUTCOMES_SHOWN);
  const lines = shown.sort((a, b) => a.number - b.number).map(({ outcome, number }) => formatOutcome(outcome, number));
  const hidden = outcomes.length - shown.length;
  return hidden === 0 ? lines : [...lines, `… and ${count(hidden, 'other outcome')}; --json lists all`];
}

function formatCounterexample(violation: Counterexample): string {
  const { turns, step, stuck = [] } = violation;
  const lines = turns.slice(-TURNS_SHOWN).map(({ thread, rules }) => {
    const earlier = rules.length > RULES_SHOWN + 1 ? rules.length - RULES_SHOWN : 0;
    const lead = earlier > 0 ? `${count(earlier, 'step')}, then ` : '';
    return `  ${paint('bold', thread)}: ${lead}${rules.slice(earlier).join(', ')}`;
  });
  const skipped = turns.length > TURNS_SHOWN ? [`  … ${count(turns.length - TURNS_SHOWN, 'turn')}`] : [];
  const way = step === 0 ? [] : [`a counterexample of ${count(step, 'step')}:`, ...skipped, ...lines];
  return marked([...way, formatViolation(violation), ...stuck.map(formatStuck), ''].join('\n'));
}

/** Any counterexample, the outcomes, and last how far the search got. */
export function formatExploration({ outcomes, states, reason, verified, violation }: ExploreResult): string {
  const found = `${count(outcomes.length, 'outcome')} in ${count(states, 'state')}`;
  const complete = outcomes.length === 0 ? `complete; ${paint('red', 'no schedule ends')}` : 'complete';
  return [
    ...(violation ? [formatCounterexample(violation)] : []),
    ...formatOutcomes(outcomes),
    ...(verified ? [VERIFIED[verified]] : []),
    `${found} (${reason === undefined ? complete : `${paint('yellow', 'incomplete')}: ${REASONS[reason]}`})`,
  ].join('\n');
}
