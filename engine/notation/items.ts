import type { Span } from '../../spec/rule.generated.js';
import { refuse, type Source } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { didYouMean } from '../nearest.js';
import { groupLines, isBar, type Line, type Piece, textOf, type Word, wordsOf } from './lines.js';

const MANIFESTS = ['set', 'repair', 'variant'] as const;
const KINDS = {
  add: ['rule', 'helper', 'sort', 'judgment', 'property', 'use', 'given', ...MANIFESTS],
  replace: ['rule', 'helper', 'sort', 'judgment', 'property', 'use', 'given', 'constructor'],
  remove: ['rule', 'helper', 'property', 'constructor'],
  extend: ['sort', 'helper'],
} as const;

export type Action = keyof typeof KINDS;
export type ItemKind = (typeof KINDS)[Action][number];

/** One item of a rule file, cut into its parts but not yet parsed. */
export interface TextItem {
  readonly action: Action;
  readonly kind: ItemKind;
  readonly name: string;
  /** Of the name. */
  readonly at: Span;
  /** What follows the name in the header, without `when`. */
  readonly rest: Piece;
  readonly when: readonly string[];
  readonly description: string;
  readonly lines: readonly Line[];
  /** All of it, as written. */
  readonly text: string;
}

type Header = Omit<TextItem, 'description' | 'lines' | 'text'>;

const TAB_WIDTH = 8;
const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_'.+-]*$/u;

export function isManifest(item: { readonly kind: string }): boolean {
  return MANIFESTS.some((kind) => kind === item.kind);
}

function withoutComment(line: string): string {
  // After a colon, `//` is part of an address in a description.
  for (const found of line.matchAll(/"[^"]*"|(?<!\w:)\/\//g)) if (found[0] === '//') return line.slice(0, found.index);
  return line;
}

function pieceOf(file: string, line: number, written: string): Piece {
  if (written.length > LIMITS.lineLength)
    refuse('limit', `a line may have at most ${LIMITS.lineLength} characters`, { file, line, column: 1 });
  const content = withoutComment(written);
  const text = content.trim();
  const margin = content.slice(0, content.length - content.trimStart().length);
  const indent = [...margin].reduce(
    (width, space) => width + (space === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1),
    0,
  );
  return { text, indent, at: { file, line, column: margin.length + 1, length: text.length } };
}

function readKind(action: Action, word: Word | undefined, header: Piece): ItemKind {
  const kind = KINDS[action].find((known) => known === word?.text);
  if (kind !== undefined) return kind;
  const known = action === 'add' ? [...KINDS.add, 'replace', 'remove', 'extend'] : KINDS[action];
  const suggestion = didYouMean(word?.text ?? '', known);
  if (action !== 'add') {
    return refuse('unknown-item', `after ${action} comes one of: ${known.join(', ')}`, (word ?? header).at, suggestion);
  }
  if (/^(#|%|--|;|\/\*|\(\*)/.test(header.text)) suggestion.splice(0, Infinity, 'a comment starts with `//`');
  if (/^(invariant|theorem|lemma)$/i.test(word?.text ?? '')) suggestion.splice(0, Infinity, 'did you mean property?');
  const advice = `an item starts with one of: ${known.join(', ')}; the lines of its body are indented`;
  return refuse('unknown-item', `\`${word?.text}\` does not start an item`, word?.at, [...suggestion, advice]);
}

function readHeader(header: Piece): Header {
  const words = wordsOf([header]);
  const action = (['replace', 'remove', 'extend'] as const).find((verb) => verb === words[0].text) ?? 'add';
  const others = words.slice(action === 'add' ? 0 : 1);
  const kind = readKind(action, others.shift(), header);
  const name = others.shift();
  if (name === undefined) refuse('missing-name', `this ${kind} needs a name`, header.at);
  if (!NAME.test(name.text))
    refuse('bad-name', `\`${name.text}\` is not a name: use letters, digits and hyphens`, name.at);
  const whenAt = others.findIndex(({ text }) => text === 'when');
  const extra = whenAt < 0 ? others : others.slice(0, whenAt);
  const when = whenAt < 0 ? [] : others.slice(whenAt + 1).map(({ text }) => text);
  if (whenAt >= 0 && when.length === 0) refuse('missing-name', '`when` needs the name of a module', others[whenAt].at);
  if (extra.length > 0 && kind !== 'use' && (kind !== 'sort' || action === 'extend')) {
    refuse('bad-header', `unexpected \`${extra[0].text}\` after the name of this ${kind}`, extra[0].at, [
      'a name has no spaces, and a description goes on the next line',
    ]);
  }
  const { at } = extra[0] ?? name;
  const end = whenAt < 0 ? undefined : others[whenAt].at.column - 1;
  const text = extra.length === 0 ? '' : header.text.slice(at.column - 1, end).trim();
  return {
    action,
    kind,
    name: name.text,
    at: name.at,
    when,
    rest: { text, indent: 0, at: { ...at, length: text.length } },
  };
}

/** Whether formal lines were taken for the description, because no blank line stands before them. */
function lacksBlankLine({ action, kind, rest }: Header, description: readonly Piece[], formal: number): boolean {
  const has = (pattern: RegExp): boolean => description.some(({ text }) => pattern.test(text));
  if (action === 'remove') return false;
  if (kind === 'rule') return description.some(({ text }) => isBar(text));
  if (formal > 0) return false;
  if (kind === 'sort') return !rest.text.includes('=') && has(/^\w+: |^\S{1,3}$/);
  if (isManifest({ kind })) return has(/^(base|with|needs|language|order)( [\w./-]+)+$/);
  return kind !== 'use' && kind !== 'given' && description.length > 0;
}

function readItem(header: Header, paragraphs: readonly Piece[][], text: string): TextItem {
  const { action, kind, name } = header;
  const described = action === 'remove' || !(kind === 'constructor' || (kind === 'sort' && action === 'extend'));
  const description = described ? paragraphs[0] : [];
  if (!described && paragraphs.length > 1 && /^\p{Lu}[^:]*\.$/u.test(textOf(paragraphs[0]))) {
    refuse('bad-item', `\`${action} ${kind}\` takes no description`, paragraphs[0][0].at, [
      'a constructor is described at the end of its line, after `--`',
    ]);
  }
  const lines = paragraphs.slice(described ? 1 : 0).flatMap(groupLines);
  if (lacksBlankLine(header, description, lines.length)) {
    refuse(
      'missing-description',
      `${kind} ${name} needs a description, then a blank line, then its formal lines`,
      description[0].at,
      [
        'everything up to the first blank line is read as the description',
        ...(kind === 'sort' && action === 'add' ? [`to add to a sort that exists, write \`extend sort ${name}\``] : []),
      ],
    );
  }
  if (lines.length > 0 && (action === 'remove' || kind === 'use' || kind === 'given')) {
    refuse('bad-item', `\`${action === 'remove' ? action : kind}\` takes no formal lines`, lines[0][0].at);
  }
  return { ...header, description: textOf(description), lines, text };
}

/** `source` must be normalised. */
export function readItems({ file, text }: Source): TextItem[] {
  const written = text.split('\n');
  const blocks: { header: Piece; paragraphs: Piece[][] }[] = [];
  written.forEach((line, index) => {
    const piece = pieceOf(file, index + 1, line);
    const open = blocks.at(-1);
    if (line.trim() === '') open?.paragraphs.push([]);
    else if (piece.text === '') return;
    else if (piece.indent === 0) blocks.push({ header: piece, paragraphs: [[]] });
    else if (open === undefined) refuse('unknown-item', "an item's header must start in column 1", piece.at);
    else open.paragraphs.at(-1)?.push(piece);
  });
  const headers = blocks.map(({ header }) => readHeader(header));
  return blocks.map(({ header, paragraphs }, index) => {
    const end = (blocks[index + 1]?.header.at.line ?? written.length + 1) - 1;
    return readItem(headers[index], paragraphs, written.slice(header.at.line - 1, end).join('\n'));
  });
}
