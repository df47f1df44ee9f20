import { refuse } from '../diagnostic.js';
import { Plans } from '../plan/plans.js';
import { threadPosition } from '../plan/thread-view.js';
import type { State } from '../program.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Constructor, Signature, Sort } from '../rules/signature.js';
import { Seq } from '../terms/seq.js';
import { BAG, type Node, type Value, pack, unpack } from '../terms/value.js';

export const FORMAT = 'raylab configuration';
export const VERSION = 1;

/** The key that names a node's constructor. */
export const KIND = 'kind';

export type NameSort = Sort & { kind: 'name' };

export function refuseVersion(found: string, at: Parameters<typeof refuse>[2]): never {
  return refuse(
    'configuration-version',
    `this configuration has version ${found}, and raylab reads version ${VERSION}`,
    at,
  );
}

export function rootConstructor(ruleSet: RuleSet): Constructor {
  return new Plans(ruleSet).configurationConstructor();
}

export function termOfState(ruleSet: RuleSet, { shared, threads }: State): Node {
  const { tag, argSorts } = rootConstructor(ruleSet);
  return pack(tag, shared.toSpliced(threadPosition(ruleSet.signature, argSorts), 0, Seq.of(threads, BAG)));
}

export function stateOfTerm(ruleSet: RuleSet, term: Node, given: Value | undefined): State {
  const shared = unpack(term);
  const [threads] = shared.splice(threadPosition(ruleSet.signature, rootConstructor(ruleSet).argSorts), 1);
  return { given, shared, threads: (threads as Seq).toArray() };
}

/** What an omitted given value means, if it may be omitted. */
export function defaultGiven({ given, signature }: RuleSet): Value | undefined {
  const sort = given && signature.sort(given.sort);
  return sort?.kind === 'map' ? sort.empty : undefined;
}

/** The keys of a node's arguments: the metavariables of its notation, numbered where one is repeated. */
export function keysOf({ notation }: Constructor): string[] {
  const keys = [KIND];
  for (const part of notation)
    if ('meta' in part) keys.push(keys.includes(part.meta) ? `${part.meta}#${keys.length}` : part.meta);
  return keys.slice(1);
}

/** A name is a plain string where only one sort of names fits, and `{ "sort", "name" }` where several do. */
export function nameSortsIn(signature: Signature, sort: string): NameSort[] {
  return signature.declarations
    .filter(({ name, shape }) => shape.kind === 'name' && signature.includes(sort, name))
    .map(({ name }) => signature.sort(name) as NameSort);
}
