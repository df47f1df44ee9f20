import type { Diagnostic } from '../../engine/diagnostic.js';
import { button, h } from './dom.js';

/** With `goTo`, the place is in an editor, which shows the line itself. */
export function problemView({ message, at, excerpt, notes = [] }: Diagnostic, goTo?: () => void): HTMLElement {
  const place = at && `${at.line}:${at.column}`;
  return h(
    'div.problem',
    {},
    h(
      'p',
      {},
      at && (goTo ? button('.link', { title: 'Go there' }, goTo, place) : h('code', {}, `${at.file}:${place}`)),
      ' ',
      message,
    ),
    goTo === undefined && excerpt !== undefined && h('pre', {}, excerpt),
    notes.length > 0 && h('pre', {}, notes.join('\n')),
  );
}
