import type { Meta, Premise, Term } from '../../spec/rule.generated.js';
import { argSortsOf } from '../rules/signature.js';
import type { Value } from '../terms/value.js';
import { Layout } from './layout.js';
import type { Notations, Piece } from './pieces.js';
import { type Limits, quote } from './quote.js';

const PREMISE_KINDS = new Set<string>([
  'judgment',
  'relation',
  'holds',
  'not',
  'and',
  'or',
  'implies',
  'forall',
  'for-index',
  'cases',
] satisfies Premise['kind'][]);

function isPremise(formula: Term | Premise): formula is Premise {
  return PREMISE_KINDS.has(formula.kind);
}

export function layoutValue(notations: Notations, value: Value, limits?: Limits, sort?: string): Piece {
  return new Layout(notations, { ground: true }).term(quote(notations.signature, value, limits, sort));
}

/** `bindings` is keyed by a metavariable's name, followed by `_i`, `_i-1` or `_n` for an indexed one. */
export function layoutInstance(
  notations: Notations,
  formula: Term | Premise,
  bindings: ReadonlyMap<string, Value>,
  limits?: Limits,
): Piece {
  const substitute = ({ name, index, sort, lifted }: Meta): Term | undefined => {
    const value = bindings.get(index === undefined ? name : `${name}_${index}`);
    return value === undefined ? undefined : quote(notations.signature, value, limits, lifted ? undefined : sort);
  };
  const layout = new Layout(notations, { ground: true, substitute });
  return isPremise(formula) ? layout.premise(formula) : layout.term(formula);
}

/** `values` are in the order of the notation. Where one is missing, the declaration's metavariable stands. */
export function layoutJudgment(
  notations: Notations,
  name: string,
  values: readonly (Value | undefined)[],
  limits?: Limits,
): Piece {
  const notation = notations.judgments.get(name)?.notation ?? [];
  const metas = notation.flatMap((part) => ('meta' in part ? [part.meta] : []));
  const args = argSortsOf(notation).map((sort, i): Term => {
    const value = values[i];
    return value === undefined
      ? { kind: 'meta', name: metas[i], sort }
      : quote(notations.signature, value, limits, sort);
  });
  return new Layout(notations, { ground: true }).premise({ kind: 'judgment', name, args });
}
