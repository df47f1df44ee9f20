import type { Rule, Term } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import type { Signature } from '../rules/signature.js';
import { metasOf } from './metavariables.js';
import type { Position } from './premise.js';

/** A rule of the step judgment, as a rule about the one thread that it takes. The thread's position comes last. */
export interface ThreadView {
  readonly inputs: readonly Position[];
  /** The shared outputs; then what the thread becomes, or false; then a bag of new threads. */
  readonly outputs: readonly Position[];
}

function operandsOf(term: Term): Term[] {
  if (term.kind === 'op' && (term.op === 'union' || term.op === 'sum')) return term.args.flatMap(operandsOf);
  if (term.kind !== 'op' || term.op !== 'cons') return [term];
  return [{ kind: 'collection', sort: term.sort, items: [term.args[0]], at: term.at }, ...operandsOf(term.args[1])];
}

/** Where among the step judgment's inputs the threads are. */
export function threadPosition(signature: Signature, sorts: readonly string[]): number {
  return sorts.findLastIndex((sort) => signature.sort(sort).kind === 'bag');
}

/**
 * A scheduler can choose a thread without looking at the others only if no rule looks at them either. So each
 * rule must take `{thread} ∪ P` and hand P on as it is.
 */
export function threadView(signature: Signature, rule: Rule, inputs: Position[], outputs: Position[]): ThreadView {
  const position = threadPosition(
    signature,
    inputs.map(({ sort }) => sort),
  );
  const { term: before, sort } = inputs[position];
  const threadSort = (signature.sort(sort) as { item: string }).item;
  const taken = operandsOf(before);
  const threads = taken.flatMap((operand) => (operand.kind === 'collection' ? operand.items : []));
  const others = taken.find((operand) => operand.kind === 'meta');
  if (threads.length !== 1 || others === undefined || taken.length > 2) {
    refuse('step-shape', `${rule.name} must take one thread and name the rest, as in {thread} ∪ P`, before.at);
  }
  const results = operandsOf(outputs[position].term);
  const passed = results.find((operand) => operand.kind === 'meta' && operand.name === others.name);
  if (passed === undefined) {
    refuse('step-shape', `${rule.name} must keep the other threads, ${others.name}`, outputs[position].term.at);
  }
  const stray = [...rule.premises, rule.conclusion]
    .flatMap((formula) => metasOf(formula))
    .find((meta) => meta.name === others.name && meta !== others && meta !== passed);
  if (stray)
    refuse('step-shape', `${rule.name} may only pass on the other threads, ${others.name}, untouched`, stray.at);

  const written = results.flatMap((operand) => (operand.kind === 'collection' ? operand.items : []));
  const next = written.at(0);
  const bags = results.filter((operand) => operand !== passed && operand.kind !== 'collection');
  if (written.length > 1 || bags.length === 0) bags.unshift({ kind: 'collection', sort, items: written.slice(1) });
  const spawned = bags.reduce((left, right): Term => ({ kind: 'op', op: 'union', sort, args: [left, right] }));
  return {
    inputs: [...inputs.toSpliced(position, 1), { term: threads[0], sort: threadSort }],
    outputs: [
      ...outputs.toSpliced(position, 1),
      next === undefined ? { term: { kind: 'bool', value: false }, sort: 'Bool' } : { term: next, sort: threadSort },
      { term: spawned, sort },
    ],
  };
}
