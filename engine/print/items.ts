import type {
  Clause,
  ConstructorDeclaration,
  Helper,
  JudgmentDeclaration,
  ObservationClause,
  PropertyScope,
  SortDeclaration,
  SortShape,
} from '../../spec/rule.generated.js';
import type { Layout } from './layout.js';
import { COMMA, type Piece, SPACE, enclosed, group, infix, prose, separated } from './pieces.js';

export function layoutConstructor(layout: Layout, { name, notation }: ConstructorDeclaration): Piece {
  return group(...layout.notation(notation, { kind: 'keyword', owner: name }));
}

export function layoutJudgmentForm(layout: Layout, { notation }: JudgmentDeclaration): Piece {
  return group(...layout.notation(notation, { kind: 'predicate' }));
}

export function layoutHelperForm(layout: Layout, { notation }: Helper): Piece {
  return group(...layout.notation(notation, { kind: 'function' }));
}

/** A clause without its conditions. */
export function layoutEquation(layout: Layout, helper: Helper, { args, result }: Clause): Piece {
  return group(layout.term({ kind: 'call', name: helper.name, args }), ...infix('='), layout.term(result));
}

export function layoutObservation(layout: Layout, { what, args, conditions }: ObservationClause): Piece {
  const call = enclosed(
    '(',
    separated(
      args.map((arg) => layout.term(arg)),
      COMMA,
    ),
    ')',
  );
  const condition = conditions.length === 0 ? [] : [SPACE, prose('if'), SPACE, layout.conjunction(conditions)];
  return group(prose('observe'), SPACE, group({ kind: 'function', text: what }, ...call), ...condition);
}

export function layoutScope(layout: Layout, scope: PropertyScope): Piece {
  if (scope.kind === 'never') return group(prose('never'), SPACE, prose(scope.status));
  const subject = scope.kind === 'step' ? layout.premise(scope.transition) : layout.term(scope.configuration);
  return group(prose(scope.kind), SPACE, subject);
}

/** A sort's first metavariable, or its name if it has none. */
export function layoutSortName(layout: Layout, sort: string): Piece {
  const root = layout.notations.signature.declarations.find(({ name }) => name === sort)?.roots[0];
  return root === undefined ? prose(sort) : layout.term({ kind: 'meta', name: root, sort });
}

/** What follows the `=` in the header of a sort that is not a union. */
export function layoutShape(layout: Layout, { shape }: SortDeclaration): Piece | undefined {
  if (shape.kind === 'union') return undefined;
  if (shape.kind === 'name') return prose('name');
  if (shape.kind === 'map') return group(prose('map'), SPACE, ...layout.notation(shape.notation, { kind: 'keyword' }));
  const sort = layout.notations.signature.sort(shape.of);
  if ('item' in sort) return group(prose(sort.kind), SPACE, prose(sort.item));
  return prose(sort.kind === 'int' ? 'integer' : sort.kind === 'bool' ? 'boolean' : sort.name);
}

/** What a declaration says with `@`. */
export function annotationsOf(declared: ConstructorDeclaration | SortShape): string[] {
  if (!('kind' in declared)) {
    const { precedence, associativity = 'none', json } = declared;
    return [
      ...(precedence === undefined ? [] : [`@${associativity === 'none' ? 'prec' : associativity} ${precedence}`]),
      ...(declared.static ? ['@static'] : []),
      ...(json === undefined ? [] : [`@json ${json}`]),
    ];
  }
  if (declared.kind === 'name' && declared.numbered) return ['@numbered'];
  if (declared.kind === 'union' && declared.inferred) return ['@inferred'];
  return declared.kind === 'map' && declared.ignoring !== undefined
    ? [`@ignoring ${JSON.stringify(declared.ignoring)}`]
    : [];
}
