import type { ConstructorDeclaration, Given, NotationPart, SortDeclaration, Span } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { isKeyword } from '../notation/notations.js';
import type { Syntax } from '../notation/syntax.js';
import { argSortsOf } from './signature.js';
import type { SortTable } from './sort-table.js';

function checkSortName(sorts: SortTable, sort: string, at: Span | undefined): void {
  const canonical = sorts.canonical(sort, at);
  if (canonical !== sort) refuse('bad-data', `rule data names the sort ${sort} as ${canonical}`, at);
}

function checkNotation(sorts: SortTable, notation: readonly NotationPart[], at: Span | undefined): void {
  if (notation.length === 0) refuse('bad-notation', 'a notation cannot be empty', at);
  for (const part of notation) {
    if ('sort' in part) checkSortName(sorts, part.sort, at);
    else if (!isKeyword(part.text)) refuse('bad-notation', `\`${part.text}\` is not one word or one symbol`, at);
  }
}

function checkConstructor(
  sorts: SortTable,
  { name, notation, static: isStatic, json, at }: ConstructorDeclaration,
): void {
  checkNotation(sorts, notation, at);
  const arity = argSortsOf(notation).length;
  if (isStatic && arity === 0)
    refuse('bad-annotation', `${name} is @static, so it needs an argument to be replaced by`, at);
  if (json === 'transparent' && arity !== 1)
    refuse('bad-annotation', `${name} is @json transparent, so it needs exactly one argument`, at);
}

function checkInclusions(declared: ReadonlyMap<string, SortDeclaration>, { name, at }: SortDeclaration): void {
  const reached = new Set([name]);
  for (const outer of reached) {
    const shape = declared.get(outer)?.shape;
    for (const inner of shape?.kind === 'union' ? shape.includes : []) {
      if (inner === name)
        refuse('sort-cycle', `sort ${name} includes itself${outer === name ? '' : `, through ${outer}`}`, at);
      reached.add(inner);
    }
  }
}

/** Checks all that a Signature takes for granted. */
export function checkSorts(sorts: SortTable): void {
  const declared = new Map(sorts.declarations.map((declaration) => [declaration.name, declaration]));
  for (const declaration of declared.values()) {
    const { name, roots, shape, at } = declaration;
    if (shape.kind === 'alias') checkSortName(sorts, shape.of, at);
    if (shape.kind === 'name' && shape.numbered && roots.length === 0) {
      refuse('bad-sort', `sort ${name} is @numbered, so it needs a root to put before the numbers`, at);
    }
    if (shape.kind === 'map') {
      checkNotation(sorts, shape.notation, at);
      if (argSortsOf(shape.notation).join(' ') !== `${shape.key} ${shape.value}`)
        refuse('bad-sort', `an entry of ${name} must show its key, then its value`, at);
      if (declared.get(shape.key)?.shape.kind !== 'name')
        refuse('bad-sort', `the keys of a map are names, and ${shape.key} is not a name sort`, at);
    }
    if (shape.kind !== 'union') continue;
    for (const included of shape.includes) {
      checkSortName(sorts, included, at);
      if (/[*}]$/.test(included) || declared.get(included)?.shape.kind === 'map') {
        refuse('bad-sort', `sort ${name} cannot include the collection ${included}`, at, [
          'wrap it in a constructor: `Name: notation`',
        ]);
      }
    }
    checkInclusions(declared, declaration);
    for (const each of shape.constructors) checkConstructor(sorts, each);
  }
}

export function checkNotations({ judgments, helpers }: Syntax, sorts: SortTable, given: Given | undefined): void {
  for (const { name, notation, modes, at } of judgments.values()) {
    checkNotation(sorts, notation, at);
    if (modes.length !== argSortsOf(notation).length)
      refuse('bad-judgment', `judgment ${name} needs one mode for each metavariable`, at);
  }
  for (const { notation, result, at } of helpers.values()) {
    checkNotation(sorts, notation, at);
    checkSortName(sorts, result, at);
  }
  if (given !== undefined) checkSortName(sorts, given.sort, given.at);
}
