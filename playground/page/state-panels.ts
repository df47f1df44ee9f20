import type { ThreadView, View } from '../protocol.js';
import { button, byId, counted, fill, h, hint, reveal } from './dom.js';
import { drawingView } from './drawing.js';

type Choose = (thread: number, alternative: number) => void;

const LAST = { stepped: 'just stepped', started: 'just started', ended: 'just ended' };

function threadView({ id, name, last, moves, drawing }: ThreadView, hasMoves: boolean, choose: Choose): HTMLElement {
  const buttons = moves.map((rule, i) =>
    button('.move', { 'data-key': `${id} ${i}`, 'aria-label': `Step ${name} by ${rule}` }, () => choose(id, i), rule),
  );
  const body = drawing && drawingView(drawing);
  const owner = body?.querySelector('.head')?.querySelector('.owner');
  if (owner?.textContent === name) owner.remove();
  const header = h(
    moves.length === 1 ? 'header.clickable' : 'header',
    {},
    h('h3', {}, name),
    // To save a line, the head of the top frame moves up here.
    body?.querySelector('.head') ?? undefined,
    h('span.gap'),
    last && h('span.last', {}, LAST[last]),
    buttons,
    hasMoves && drawing && moves.length === 0 && h('span.blocked', {}, 'no rule applies'),
  );
  header.addEventListener('click', ({ target }) => {
    if (moves.length === 1 && target !== buttons[0]) choose(id, 0);
  });
  return h(`article.thread.${last ?? ''}`, { 'aria-label': `Thread ${name}` }, header, body);
}

export function showThreads({ threads, threadCount, status }: View, choose: Choose): void {
  const panel = byId('threads');
  const hidden = threadCount - threads.filter(({ drawing }) => drawing !== undefined).length;
  const hasMoves = ['paused', 'stuck', 'error'].includes(status);
  fill(
    panel,
    threads.map((thread) => threadView(thread, hasMoves, choose)),
    hidden > 0 && hint(`and ${counted(hidden, 'more thread')}`),
    threadCount === 0 && hint('No thread is left.'),
  );
  fill(byId('threads-note'), status === 'paused' ? 'click a thread to step it' : '');
  reveal(panel, panel.querySelector('.stepped, .ended'));
}

export function showShared({ shared }: View): void {
  const panel = byId('shared');
  fill(byId('shared-title'), shared.length === 1 ? shared[0].label : 'Shared state');
  fill(
    panel,
    shared.map(({ meta, label, value }) => [
      shared.length > 1 && h('h3', {}, h('var', {}, meta), label),
      drawingView(value),
    ]),
    shared.length === 0 && hint('Threads share nothing under these rules.'),
  );
  reveal(panel, panel.querySelector('.touched, .changed'));
}
