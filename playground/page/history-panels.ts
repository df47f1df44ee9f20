import type { Marble, View } from '../protocol.js';
import { type Child, button, byId, counted, fill, h, hint, reveal } from './dom.js';

type Jump = (step: number) => void;

const COLOURS = 6;

export function showTrace({ trace, step: now }: View, jump: Jump): void {
  const panel = byId('trace');
  const rows = trace.map(({ step, thread, rule }) => {
    const attributes = {
      'data-key': `step ${step}`,
      'aria-current': step === now && 'step',
      tabindex: step === Math.max(now, 1) ? '0' : '-1',
    };
    return button(
      step > now ? '.row.future' : '.row',
      attributes,
      () => jump(step),
      h('span.note', {}, `${step} `),
      h('span', {}, `${thread} `),
      h('b', {}, rule),
    );
  });
  fill(panel, rows.length > 0 ? rows : hint('The steps of the run are listed here.'));
  reveal(panel, panel.querySelector('[aria-current]'));
}

function placed(element: HTMLElement, row: number, column: string | number): HTMLElement {
  element.style.gridArea = `${row + 1} / ${String(column).replace('-', ' / auto / -')}`;
  element.style.setProperty('--lane', `var(--lane-${row % COLOURS})`);
  return element;
}

/** A lane for each channel, and a column for each event, in the order in which they were published. */
export function showEvents({ channels, marbles, marbleCount, step: now }: View, jump: Jump): void {
  const panel = byId('events');
  const latest = marbles.findLast(({ step }) => step <= now) ?? marbles.at(0);
  const marbleView = (marble: Marble, i: number): Child => {
    const { step, channel, value } = marble;
    const label = `${channel} publishes ${value} at step ${step}`;
    const attributes = {
      'aria-label': label,
      title: label,
      'data-key': label,
      tabindex: marble === latest ? '0' : '-1',
    };
    const selector = `.marble.${step > now ? 'future' : step === now ? 'now' : ''}`;
    return [
      placed(
        button(selector, attributes, () => jump(step), value),
        channels.indexOf(channel),
        i + 2,
      ),
      placed(h('span.tick-label', { 'aria-hidden': 'true' }, String(step)), channels.length, i + 2),
    ];
  };
  const lanes = channels.map((channel, row) => [
    placed(h('span.lane'), row, '2-1'),
    placed(h('span.channel', { title: channel }, channel), row, 1),
  ]);
  const axis = marbles.length > 0 && placed(h('span.channel.tick-label', {}, 'step'), channels.length, 1);
  const diagram = h('div.marbles', {}, lanes, axis, marbles.map(marbleView));
  diagram.style.gridTemplateColumns = `max-content ${'max-content '.repeat(marbles.length)}minmax(18px, 1fr)`;
  fill(panel, channels.length > 0 ? diagram : hint('Nothing has been published.'));
  const all = counted(marbleCount, 'event');
  fill(
    byId('events-note'),
    marbleCount === 0 ? '' : marbles.length < marbleCount ? `${marbles.length} of ${all}` : all,
  );
  const current = panel.querySelector<HTMLElement>('[tabindex="0"]');
  if (current !== null) panel.scrollLeft = current.offsetLeft + current.offsetWidth + 60 - panel.clientWidth;
}
