import type { SortDeclaration } from '../../spec/rule.generated.js';
import { annotationsOf, layoutConstructor, layoutShape, layoutSortName } from '../print/items.js';
import { Layout } from '../print/layout.js';
import { type Line, outline } from '../print/outline.js';
import { COMMA, type Piece, SPACE, group, infix, prose, separated } from '../print/pieces.js';
import { renderText } from '../print/text.js';
import type { RuleSet } from './rule-set.js';

export interface DiffLine extends Line {
  readonly text: string;
}

/** A line that both sides have, or one that was changed, removed or added. */
export interface Row<T = DiffLine> {
  readonly same: boolean;
  readonly before?: T;
  readonly after?: T;
}

export interface Difference {
  readonly kind: 'sort' | 'constructor' | 'judgment' | 'helper' | 'rule' | 'property' | 'role';
  readonly name: string;
  readonly change: 'added' | 'removed' | 'changed';
  /** These two are of the second set, unless the item was removed. */
  readonly description: string;
  readonly module?: string;
  readonly rows: readonly Row[];
}

type Item = Pick<Difference, 'kind' | 'name' | 'description' | 'module'> & { readonly lines: readonly Line[] };

/** Aligns two lists on a longest common subsequence of their keys. */
export function align<T>(before: readonly T[], after: readonly T[], keyOf: (item: T) => string): Row<T>[] {
  const [left, right] = [before.map(keyOf), after.map(keyOf)];
  const common = Array.from({ length: left.length + 1 }, () => new Uint32Array(right.length + 1));
  for (let i = left.length - 1; i >= 0; i--) {
    for (let j = right.length - 1; j >= 0; j--) {
      common[i][j] = left[i] === right[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  const rows: Row<T>[] = [];
  for (let i = 0, j = 0; i < left.length || j < right.length;) {
    if (left[i] === right[j]) rows.push({ same: true, before: before[i++], after: after[j++] });
    else if (j === right.length || (i < left.length && common[i + 1][j] >= common[i][j + 1])) {
      rows.push({ same: false, before: before[i++] });
    } else rows.push({ same: false, after: after[j++] });
  }
  return rows;
}

function likeness(before: DiffLine | undefined, after: DiffLine | undefined): number {
  if (before === undefined || before.part !== after?.part) return 0;
  const words = new Set(before.text.split(' '));
  return 1 + after.text.split(' ').filter((word) => words.has(word)).length;
}

/** Puts each added line beside the removed line that it took the place of, if there is one. */
function paired(rows: readonly Row[]): Row[] {
  const result: Row[] = [];
  let firstFree = 0;
  for (const row of rows) {
    const scores = result.map((other, i) => (row.before || i < firstFree ? 0 : likeness(other.before, row.after)));
    const at = scores.findIndex((score) => score > 0 && score === Math.max(...scores));
    if (at >= 0) {
      result[at] = { ...result[at], after: row.after };
      firstFree = at + 1;
      continue;
    }
    // A new premise goes above a conclusion that is about to be paired.
    const conclusion =
      row.after?.part === 'premise' && !row.same ? result.findIndex((r) => r.before?.part === 'conclusion') : -1;
    const place = conclusion < 0 ? result.length : conclusion;
    result.splice(place, 0, row);
    if (row.after) firstFree = place + 1;
  }
  return result;
}

function form(...pieces: Piece[]): Line[] {
  return [{ part: 'form', piece: group(...pieces) }];
}

function annotated(annotations: readonly string[]): Piece[] {
  return annotations.flatMap((annotation) => [SPACE, prose(annotation)]);
}

function sortLines(layout: Layout, sort: SortDeclaration): Line[] {
  const { name, shape } = sort;
  const roots = separated(
    sort.roots.map((root) => layout.term({ kind: 'meta', name: root, sort: name })),
    COMMA,
  );
  const definition = layoutShape(layout, sort);
  const includes = shape.kind === 'union' ? shape.includes : [];
  return [
    ...form(...roots, ...(definition ? [...infix('='), definition] : []), ...annotated(annotationsOf(shape))),
    ...includes.flatMap((included) => form(prose('includes'), SPACE, layoutSortName(layout, included))),
  ];
}

function itemsOf(ruleSet: RuleSet): Item[] {
  const { signature, judgments, helpers, rules, properties, roles } = ruleSet;
  const layout = new Layout(ruleSet);
  return [
    ...signature.declarations.map((sort): Item => ({ ...sort, lines: sortLines(layout, sort) })),
    ...signature.constructors.map((declared): Item => {
      const production = [layoutSortName(layout, declared.sort), ...infix('::='), layoutConstructor(layout, declared)];
      const lines = form(...production, ...annotated(annotationsOf(declared)));
      return { kind: 'constructor', name: declared.name, description: declared.gloss ?? '', lines };
    }),
    ...[...judgments.values(), ...helpers.values(), ...rules, ...properties].map((definition): Item => ({
      ...definition,
      lines: outline(ruleSet, definition),
    })),
    ...Object.entries(roles).map(([name, user]): Item => ({
      kind: 'role',
      name,
      description: '',
      lines: form(prose(user)),
    })),
  ];
}

function compare(before: Item | undefined, after: Item | undefined): Difference[] {
  const linesOf = (item?: Item): DiffLine[] =>
    item?.lines.map((line) => ({ ...line, text: renderText(line.piece) })) ?? [];
  const rows = paired(align(linesOf(before), linesOf(after), ({ part, text }) => `${part} ${text}`));
  if (rows.every(({ same }) => same)) return [];
  const { kind, name, description, module } = (after ?? before) as Item;
  return [{ kind, name, description, module, change: before ? (after ? 'changed' : 'removed') : 'added', rows }];
}

/** What differs formally, by kind and then in reading order. A new description alone is no difference. */
export function diffRuleSets(before: RuleSet, after: RuleSet): Difference[] {
  const [old, current] = [before, after].map(
    (set) => new Map(itemsOf(set).map((item) => [`${item.kind} ${item.name}`, item])),
  );
  const kinds = ['sort', 'constructor', 'judgment', 'helper', 'rule', 'property', 'role'];
  return [...new Set([...current.keys(), ...old.keys()])]
    .flatMap((key) => compare(old.get(key), current.get(key)))
    .sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
}

/** For a terminal: each difference under a heading, its lines marked with `-` and `+`. */
export function formatDifferences(differences: readonly Difference[]): string {
  const marked = (mark: string, line?: DiffLine): string[] =>
    line?.text.split('\n').map((text) => `${mark} ${line.part === 'condition' ? '  ' : ''}${text}`) ?? [];
  const blocks = differences.map(({ kind, name, change, module, rows }) => {
    const lines = rows.flatMap(({ same, before, after }) => [
      ...((before ?? after)?.part === 'conclusion' ? [`  ${'-'.repeat(20)}`] : []),
      ...(same ? marked(' ', after) : [...marked('-', before), ...marked('+', after)]),
    ]);
    return [`${change} ${kind} ${name}${module === undefined ? '' : ` (${module})`}`, ...lines].join('\n');
  });
  return blocks.join('\n\n');
}
