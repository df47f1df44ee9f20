import type { Drawing, Entry, Field, Token } from '../protocol.js';
import { type Child, h } from './dom.js';

export function tokensView(tokens: readonly Token[]): Child[] {
  return tokens.map((token) => {
    if ('tokens' in token) return h(token.kind, {}, tokensView(token.tokens));
    if (token.kind === 'plain') return token.text;
    return h(`span.${token.kind}${token.alias === undefined ? '' : '.address'}`, { title: token.alias }, token.text);
  });
}

const marked = (selector: string, changed: boolean): string => (changed ? `${selector}.changed` : selector);
const rest = (more: number): Child => more > 0 && h('span.more', {}, `and ${more.toLocaleString('en')} more`);

function fieldView({ meta, label, value }: Field): Child {
  // What has been taken out cannot be marked, so the name of the collection is.
  const hasShrunk = value.changed && value.kind !== 'term' && !hasNews(value);
  return [
    h('dt', {}, h(marked('span', hasShrunk), { title: `${meta}: ${label}` }, h('var', {}, meta), label)),
    h('dd', {}, drawingView(value)),
  ];
}

function hasNews(drawing: Drawing): boolean {
  if (drawing.kind === 'map') return drawing.entries.some(({ value }) => value.changed);
  return drawing.kind === 'list' ? drawing.items.some(({ changed }) => changed) : drawing.changed;
}

function keyView({ key, alias }: Entry): Child {
  return h('span.key', {}, key, alias !== undefined && h('span.alias', {}, alias));
}

function firstAlias(tokens: readonly Token[]): string | undefined {
  return tokens
    .map((token) => ('tokens' in token ? firstAlias(token.tokens) : token.alias))
    .find((alias) => alias !== undefined);
}

/** A record without a key goes by the first named address in its head, as a frame does by its owner. */
function recordView({ head, fields }: Drawing & { kind: 'record' }, entry?: Entry): HTMLElement {
  const owner = entry === undefined && head.kind === 'term' ? firstAlias(head.tokens) : undefined;
  return h(
    entry?.value.changed === true ? 'div.record.touched' : 'div.record',
    {},
    h(
      'div.head',
      {},
      entry && keyView(entry),
      drawingView(head),
      owner !== undefined && h('span.alias.owner', {}, owner),
    ),
    fields.length > 0 && h('dl', {}, fields.map(fieldView)),
  );
}

function entryView(entry: Entry): HTMLElement {
  const { key, value } = entry;
  if (value.kind === 'record') return recordView(value, entry);
  const isTemporary = key.startsWith('%');
  const selector = marked(`span.entry${isTemporary ? '.temporary' : ''}`, value.changed);
  return h(selector, {}, keyView(entry), h('span.arrow', {}, '↦'), drawingView(value));
}

export function drawingView(drawing: Drawing): HTMLElement {
  switch (drawing.kind) {
    case 'term':
      return h(marked('span.term', drawing.changed), {}, tokensView(drawing.tokens));
    case 'record':
      return recordView(drawing);
    case 'map': {
      const { entries, more } = drawing;
      return h(
        entries.some(({ value }) => value.kind === 'record') ? 'div.stack' : 'div.chips',
        {},
        entries.map(entryView),
        rest(more),
      );
    }
    case 'list': {
      const { items, more } = drawing;
      return h(
        items.every(({ kind }) => kind === 'term') ? 'span.cells' : 'div.stack',
        {},
        items.map(drawingView),
        rest(more),
      );
    }
  }
}
