import katex from 'katex';
import type { FiredRule, View } from '../protocol.js';
import { button, byId, fill, h, hint } from './dom.js';
import { tokensView } from './drawing.js';

function typeset(selector: string, tex: string): HTMLElement {
  const element = h(selector);
  katex.render(tex, element, { trust: false, strict: 'ignore', throwOnError: false });
  return element;
}

function ruleView({ description, tex, bindings }: FiredRule): HTMLElement[] {
  const rows = bindings.map((binding) =>
    h('div', {}, typeset('dt', binding.tex), h('dd.term', {}, tokensView(binding.value))),
  );
  return [
    h('p.description', {}, description),
    typeset('div.figure', tex),
    h('dl.bindings', { 'aria-label': 'Bindings' }, rows),
  ];
}

/** The rule that did the work of the last step or, if `index` says so, one of those around it. */
export function showRule(view: View, edit: (rule: string) => void, index = view.fired.length - 1): void {
  const { fired, step, trace } = view;
  const panel = byId('rule');
  if (fired.length === 0) {
    fill(panel, hint('No step has been taken yet. Press Step or ', h('kbd', {}, '→'), ', or click a thread.'));
    return;
  }
  const shown = fired[index];
  const chain = fired.map(({ name }, i) => [
    i > 0 && h('span.note', { 'aria-hidden': 'true' }, '›'),
    button(
      '.link.rule-name',
      { 'aria-pressed': String(i === index), 'data-key': `rule ${i}` },
      () => showRule(view, edit, i),
      name,
    ),
  ]);
  const thread = trace.find((logged) => logged.step === step)?.thread;
  fill(
    panel,
    h(
      'div.line',
      {},
      chain,
      h('span.gap'),
      h('span.note', {}, `thread ${thread} · from ${shown.module}`),
      button('.small', { 'aria-label': `Edit ${shown.name}`, 'data-key': 'edit' }, () => edit(shown.name), 'Edit'),
    ),
    ruleView(shown),
  );
}
