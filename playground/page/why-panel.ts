import type { Miss, ShownPremise, StuckThread } from '../../engine/explain/index.js';
import type { PropertyViolation } from '../../library/findings.js';
import type { View } from '../protocol.js';
import { type Child, button, byId, fill, h, hint } from './dom.js';
import { problemView } from './problem.js';
import type { Sources } from './sources.js';

const WHERE = { conclusion: 'in the conclusion, ', premise: '', output: 'in the result, ' };

function premiseView({ premise, values }: ShownPremise, failure?: Miss['failed']): HTMLElement {
  const bound = Object.entries(values).map(([name, value]) => `${name} = ${value}`);
  return h(
    failure ? 'li.failed' : 'li.held',
    {},
    h('span.tick', { role: 'img', 'aria-label': failure ? 'fails' : 'holds' }, failure ? '✗' : '✓'),
    h(
      'div',
      {},
      failure && WHERE[failure.part],
      h('code', {}, premise),
      bound.length > 0 && h('span.values', {}, bound.join(', ')),
      failure && h('p', {}, failure.reason),
    ),
  );
}

function missView({ rule, description, held, failed }: Miss, sources: Sources): HTMLElement {
  const actions = sources.hasRule(rule) && [
    button('.small', { 'aria-label': `Edit ${rule}` }, () => sources.edit('rule', rule), 'Edit'),
    button('.small', { 'aria-label': `New rule from ${rule}` }, () => sources.copy(rule), 'New rule from this'),
  ];
  return h(
    'section.miss',
    {},
    h(
      'div.line',
      {},
      h('h4', { title: description }, rule),
      h('span.note.clipped', { title: description }, description),
      actions,
    ),
    h(
      'ul',
      {},
      held.map((premise) => premiseView(premise)),
      premiseView(failed, failed),
    ),
  );
}

function stuckView({ thread, error, at, frame, nearest }: StuckThread, sources: Sources): Child {
  const what = error === undefined ? 'is stuck' : `stopped with the error “${error}”`;
  return [
    h(
      'h3',
      {},
      `Thread ${thread} ${what}`,
      at && ` at line ${at.line}`,
      nearest.length > 0 && h('span.note', {}, 'these rules came nearest'),
    ),
    nearest.map((miss) => missView(miss, sources)),
    h('p.frame', {}, h('span.note', {}, 'top frame '), h('code', {}, frame)),
  ];
}

function violationView(
  { property, description, premise, through, nearest, rule }: PropertyViolation,
  sources: Sources,
): Child {
  return [
    h('h3', {}, `The property ${property} is violated`, rule !== undefined && ` after ${rule}`),
    h('p.description', {}, description),
    premise !== undefined &&
      h('p.frame', {}, h('code', {}, premise), ' fails', through.length > 0 && `, through ${through.join(' › ')}`),
    nearest.map((miss) => missView(miss, sources)),
  ];
}

/** Gives the title of what there is to explain, if anything. */
export function showWhy({ status, stuck, violation, fault }: View, sources: Sources): string | undefined {
  const isDeadlock = status === 'deadlock';
  const isEmpty = stuck.length === 0 && violation === undefined && fault === undefined && !isDeadlock;
  fill(
    byId('why'),
    fault && [h('h3', {}, 'The engine gave up on the next step'), problemView(fault)],
    stuck.map((thread) => stuckView(thread, sources)),
    isDeadlock && [
      h('h3', {}, 'The run ended in deadlock'),
      hint('No thread is left, but the rule set’s deadlock test holds of the shared state.'),
    ],
    violation && violationView(violation, sources),
    isEmpty &&
      hint(
        'Nothing is stuck. When a run sticks, the rules that came nearest are shown here, with the premise that failed.',
      ),
  );
  return isEmpty ? undefined : status === 'stuck' ? 'Why stuck' : 'Why it stopped';
}
