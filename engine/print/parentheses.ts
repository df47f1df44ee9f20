import type { NotationPart } from '../../spec/rule.generated.js';
import type { Signature } from '../rules/signature.js';

/** How a term meets its neighbours. */
export interface Form {
  readonly sort: string;
  /** The sorts of the arguments that it begins and ends with, if it does. */
  readonly first?: string;
  readonly last?: string;
  /** Precedences compare only within one family: the declared constructors, arithmetic, or a single operator. */
  readonly family?: string;
  readonly precedence?: number;
  readonly associativity?: 'left' | 'right' | 'none';
  readonly builtIn?: boolean;
}

/** An argument that no token of its parent closes off: at its start, at its end, or beside another argument. */
export interface Edge {
  readonly parent: Form;
  readonly side: 'left' | 'right' | 'both';
}

export function endsOf(notation: readonly NotationPart[]): Pick<Form, 'first' | 'last'> {
  const sortAt = (part: NotationPart | undefined): string | undefined =>
    part && 'sort' in part ? part.sort : undefined;
  return { first: sortAt(notation[0]), last: sortAt(notation.at(-1)) };
}

export function sideOf(notation: readonly NotationPart[], at: number): Edge['side'] | undefined {
  if (at === 0) return 'left';
  if (at === notation.length - 1) return 'right';
  return 'sort' in notation[at - 1] || 'sort' in notation[at + 1] ? 'both' : undefined;
}

/** Whether a term of sort `outer` can begin, or end, with one of sort `inner`. */
function reaches(signature: Signature, outer: string | undefined, inner: string, end: 'first' | 'last'): boolean {
  const sorts = new Set(outer === undefined ? [] : [outer]);
  for (const sort of sorts) {
    if (signature.overlaps(sort, inner)) return true;
    for (const tag of signature.sort(sort).tags) {
      const next = endsOf(signature.constructorAt(tag)?.notation ?? [])[end];
      if (next !== undefined) sorts.add(next);
    }
  }
  return false;
}

/** Precedence decides where both have one. Otherwise sorts do: could the parent be read as part of its child? */
export function needsParentheses(signature: Signature, child: Form, { parent, side }: Edge): boolean {
  if (child.first === undefined && child.last === undefined) return false;
  if (child.family !== undefined && child.family === parent.family) {
    const difference = (child.precedence ?? 0) - (parent.precedence ?? 0);
    return difference < 0 || (difference === 0 && parent.associativity !== side);
  }
  if (child.builtIn && parent.builtIn) return true;
  // A parent with a precedence may itself stand unbracketed beside an operator, which exposes both ends of the child.
  const exposed = side === 'both' || parent.family !== undefined;
  return (
    ((exposed || side === 'left') && reaches(signature, child.last, parent.sort, 'last')) ||
    ((exposed || side === 'right') && reaches(signature, child.first, parent.sort, 'first'))
  );
}
