import { type Child, button, byId, h } from './dom.js';

const shown = new Map<string, HTMLElement>();

export function dismiss(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** A line under the header. It replaces the last on the same topic. */
export function notify(topic: string, tone: 'info' | 'warning', ...content: Child[]): void {
  const close = button('.link.close', { 'aria-label': 'Dismiss' }, () => dismiss(topic), '×');
  const notice = h(`div.notice.${tone}`, {}, content, close);
  const earlier = shown.get(topic);
  if (earlier === undefined) byId('notices').append(notice);
  else earlier.replaceWith(notice);
  shown.set(topic, notice);
}
