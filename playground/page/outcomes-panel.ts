import type { Explored, OutcomeView } from '../protocol.js';
import { button, byId, counted, fill, h, hint } from './dom.js';

const REASONS = new Map([
  ['states', 'the page’s limit on states was reached; raylab explore goes further'],
  ['outcomes', 'the page’s limit on outcomes was reached; raylab explore goes further'],
  ['steps', 'the page’s limit on steps was reached; a thread may run for ever'],
  ['time', 'the page’s limit on time was reached; raylab explore goes further'],
  ['interrupted', 'it was stopped'],
  ['violation', 'it ends at the first violated property'],
]);

export function clearOutcomes(): void {
  fill(byId('outcomes'), hint('Press Explore to find the outcome of every schedule. Then click one to replay it.'));
}

export function unmarkOutcomes(): void {
  byId('outcomes').querySelector('[aria-pressed=true]')?.setAttribute('aria-pressed', 'false');
}

export function showOutcomes({ states, found, outcomes, reason }: Explored, replay: (outcome: number) => void): void {
  const panel = byId('outcomes');
  const tally = `${counted(found, 'outcome')} in ${counted(states, 'state')}`;
  if (outcomes === undefined) {
    fill(panel, hint(`Exploring: ${tally} so far…`));
    return;
  }
  // What all outcomes have in common is played down, so that their differences stand out.
  const isCommon = (channel: string, values: string): boolean =>
    outcomes.length > 1 &&
    outcomes.every(({ events }) => events.some((other) => other[0] === channel && other[1] === values));
  const isOneSummary = outcomes.length > 1 && outcomes.every(({ summary }) => summary === outcomes[0].summary);
  const row = ({ status, summary, events }: OutcomeView, index: number): HTMLElement => {
    const lanes = events.map(([channel, values]) =>
      h(isCommon(channel, values) ? 'span.note' : 'span', {}, `${channel}: `, h('code', {}, values), ' '),
    );
    const pick = (): void => {
      unmarkOutcomes();
      rows[index].setAttribute('aria-pressed', 'true');
      replay(index);
    };
    const attributes = { 'aria-pressed': 'false', tabindex: index === 0 ? '0' : '-1' };
    return button(
      '.outcome',
      attributes,
      pick,
      h(`span.badge.${status}`, {}, status),
      ' ',
      h('span.lanes', {}, lanes, h(isOneSummary ? 'span.note' : 'span', {}, summary)),
    );
  };
  const rows = outcomes.map(row);
  const covered = found === 0 ? 'No schedule ends.' : 'Every schedule is covered.';
  const verdict = reason === undefined ? covered : `The search is incomplete: ${REASONS.get(reason) ?? reason}.`;
  fill(
    panel,
    h(
      'p.description',
      { role: 'status' },
      h('b', {}, `${tally}. `),
      verdict,
      rows.length > 0 && ' Click one to replay it.',
    ),
    rows,
  );
}
