import type { ConstructorDeclaration, SortDeclaration, SortShape, Span } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { didYouMean } from '../nearest.js';
import { argSortsOf } from '../rules/signature.js';
import type { TextItem } from './items.js';
import { type Line, spanning, textOf, type Word, wordsOf } from './lines.js';
import { declarationWords, readNotation } from './notations.js';
import type { Roots } from './roots.js';
import { GREEK, unquote } from './spelling.js';

/** What must be known of every sort before any notation can be read. */
export interface SortHead {
  readonly name: string;
  readonly roots: readonly string[];
  /** The sort that it is another name for, as written. */
  readonly alias?: string;
  readonly at?: Span;
}

export interface SortScope {
  readonly roots: Roots;
  /** Resolves aliases, and refuses a sort that is not declared. */
  canonical(sort: string, at?: Span): string;
}

export interface Alternatives {
  includes: string[];
  constructors: ConstructorDeclaration[];
}

const FORMS = ['integer', 'boolean', 'name', 'seq', 'bag', 'map'];
const ANNOTATIONS = ['@left', '@right', '@prec', '@static', '@json'];
const JSON_FORMS = ['null', 'transparent', 'text'] as const;

function splitAnnotations(words: readonly Word[]): [Word[], Word[]] {
  const first = words.findIndex(({ text }) => /^@\w/.test(text));
  return first < 0 ? [[...words], []] : [words.slice(0, first), words.slice(first)];
}

function splitHeader({ rest }: TextItem): { roots: Word[]; form?: Word; operands: Word[]; annotations: Word[] } {
  const [words, annotations] = splitAnnotations(declarationWords([rest]));
  const equals = words.findIndex(({ text }) => text === '=');
  if (equals < 0) return { roots: words, operands: [], annotations };
  const form = words[equals + 1] ?? words[equals];
  if (!FORMS.includes(form.text)) {
    refuse('bad-sort', `after = comes one of: ${FORMS.join(', ')}`, form.at, [
      ...didYouMean(form.text, FORMS),
      'a sort with alternatives has no =, and lists them one a line below its description',
    ]);
  }
  const operands = words.slice(equals + 2);
  const needsOperands = ['seq', 'bag', 'map'].includes(form.text);
  if (needsOperands && operands.length === 0) refuse('bad-sort', `${form.text} of what?`, form.at);
  if (!needsOperands && operands.length > 0) refuse('bad-sort', `unexpected \`${operands[0].text}\``, operands[0].at);
  return { roots: words.slice(0, equals), form, operands, annotations };
}

function readRoot({ text, at }: Word): string {
  const root = GREEK.get(text.replace(/^\\/, '')) ?? text;
  if (!/^\p{L}+$/u.test(root))
    refuse('bad-sort', `\`${text}\` cannot be a root: roots are letters, separated by spaces`, at);
  return root;
}

export function readSortHead(item: TextItem): SortHead {
  const { roots, form, operands } = splitHeader(item);
  const operand = operands.map(({ text }) => text).join('');
  const aliases = new Map([
    ['integer', 'Int'],
    ['boolean', 'Bool'],
    ['seq', `${operand}*`],
    ['bag', `{${operand}}`],
  ]);
  return { name: item.name, roots: roots.map(readRoot), alias: aliases.get(form?.text ?? ''), at: item.at };
}

function refuseAnnotation({ text, at }: Word, known: readonly string[]): never {
  const allowed = known.length === 0 ? [] : [`allowed here: ${known.join(', ')}`];
  return refuse('bad-annotation', `unexpected \`${text}\``, at, [...didYouMean(text, known), ...allowed]);
}

function annotate(declared: ConstructorDeclaration, words: Word[]): void {
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (!ANNOTATIONS.includes(word.text)) refuseAnnotation(word, ANNOTATIONS);
    const operand = word.text === '@static' ? undefined : words.shift()?.text;
    if (word.text === '@static') {
      declared.static = true;
    } else if (word.text === '@json') {
      declared.json =
        JSON_FORMS.find((form) => form === operand) ??
        refuse('bad-annotation', `@json takes one of: ${JSON_FORMS.join(', ')}`, word.at);
    } else {
      if (!/^\d{1,4}$/.test(operand ?? ''))
        refuse('bad-annotation', `${word.text} takes a level from 0 to 9999`, word.at);
      declared.precedence = Number(operand);
      declared.associativity = word.text === '@left' ? 'left' : word.text === '@right' ? 'right' : 'none';
    }
  }
}

const CONSTRUCTOR_NAME = /^(\p{L}[\p{L}\p{N}_-]*) ?:(?:\s|$)/u;

export function readConstructor(line: Line, roots: Roots): ConstructorDeclaration {
  const [first] = line;
  const [label, name] = CONSTRUCTOR_NAME.exec(first.text) ?? [];
  if (label === undefined) {
    refuse('bad-constructor', 'a constructor is written `Name: notation`', first.at, [
      'a line without a name is one metavariable, and includes its sort',
    ]);
  }
  const words = declarationWords(line).filter(
    ({ at }) => at.line > first.at.line || at.column >= first.at.column + label.length,
  );
  const dashes = words.findIndex(({ text }) => text === '--');
  const [notation, annotations] = splitAnnotations(dashes < 0 ? words : words.slice(0, dashes));
  const at = { ...first.at, length: name.length };
  const declared: ConstructorDeclaration = { name, notation: readNotation(notation, roots, first.at), at };
  annotate(declared, annotations);
  const text = textOf(line);
  if (dashes >= 0) declared.gloss = text.slice(text.search(/(?<!")--(?!")/) + 2).trim();
  return declared;
}

export function readAlternatives(lines: readonly Line[], roots: Roots): Alternatives {
  const alternatives: Alternatives = { includes: [], constructors: [] };
  for (const line of lines) {
    const words = wordsOf(line);
    const [first] = words;
    if ((words.length === 1 || words[1].text === '--') && /^[\p{L}\\][^:([]*$/u.test(first.text)) {
      const notes = [...didYouMean(first.text, roots.sorts.keys()), 'a constructor is written `Name: notation`'];
      const meta =
        roots.read(first.text) ??
        refuse('unknown-metavariable', `no sort has the root \`${first.text}\``, first.at, notes);
      alternatives.includes.push(meta.sort);
    } else {
      alternatives.constructors.push(readConstructor(line, roots));
    }
  }
  return alternatives;
}

function readMap(operands: readonly Word[], ignoring: Word | undefined, roots: Roots): SortShape {
  const at = spanning(operands[0].at, operands[operands.length - 1].at);
  const notation = readNotation(operands, roots, at);
  const sorts = argSortsOf(notation);
  const [key, value] = sorts;
  if (sorts.length !== 2) {
    refuse('bad-sort', "a map's entry has two metavariables, the key and the value, as in `map x ↦ v`", at);
  }
  return { kind: 'map', key, value, notation, ...(ignoring && { ignoring: unquote(ignoring.text) }) };
}

function readShape(item: TextItem, alias: string | undefined, scope: SortScope): SortShape {
  const { form, operands, annotations } = splitHeader(item);
  const allowed =
    form === undefined
      ? ['@inferred']
      : form.text === 'name'
        ? ['@numbered']
        : form.text === 'map'
          ? ['@ignoring']
          : [];
  const [annotation, operand] = [annotations.at(0), annotations.at(1)];
  if (annotation !== undefined && !allowed.includes(annotation.text)) refuseAnnotation(annotation, allowed);
  const takesOperand = annotation?.text === '@ignoring';
  if (takesOperand && !operand?.text.startsWith('"'))
    refuse('bad-annotation', '@ignoring takes a quoted name', annotation.at);
  const extra = annotations.at(takesOperand ? 2 : 1);
  if (extra !== undefined) refuseAnnotation(extra, []);
  if (form === undefined)
    return { kind: 'union', ...readAlternatives(item.lines, scope.roots), ...(annotation && { inferred: true }) };
  if (item.lines.length > 0)
    refuse('bad-sort', `a sort declared with \`= ${form.text}\` has no alternatives`, item.lines[0][0].at);
  if (alias !== undefined) return { kind: 'alias', of: scope.canonical(alias, item.at) };
  return form.text === 'map'
    ? readMap(operands, operand, scope.roots)
    : { kind: 'name', ...(annotation && { numbered: true }) };
}

export function readSort(item: TextItem, scope: SortScope): SortDeclaration {
  const { name, roots, alias, at } = readSortHead(item);
  return {
    kind: 'sort',
    name,
    description: item.description,
    roots: [...roots],
    shape: readShape(item, alias, scope),
    at,
  };
}
