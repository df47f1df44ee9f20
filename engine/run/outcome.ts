import { printValue } from '../print/index.js';
import type { State } from '../program.js';
import { argSortsOf } from '../rules/signature.js';
import type { Semantics } from '../semantics.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import { rewrite } from '../terms/traverse.js';
import { Name, Node, type Value, unpack } from '../terms/value.js';
import type { Journal } from './journal.js';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type Status = 'limit' | 'stuck' | 'error' | 'deadlock' | 'done';

export interface Outcome {
  readonly status: Status;
  /** The sorted, distinct kinds, when the status is `error`. */
  readonly errors?: string[];
  readonly result?: Json;
  readonly events: Record<string, Json[]>;
}

/** The kind of error that the rules see in a thread without a step. With none, it is stuck. */
export function errorOf(semantics: Semantics, { given, shared }: State, thread: Value): string | undefined {
  const judgment = semantics.ruleSet.roles.error;
  if (judgment === undefined) return undefined;
  const kind = semantics.matcher(given).first(semantics.plans.ofJudgment(judgment), [...shared, thread])?.outputs[0];
  return kind === undefined ? undefined : kind instanceof Name ? kind.text : printValue(semantics.ruleSet, kind);
}

/** The status of a state in which no thread can step. */
export function statusOf(semantics: Semantics, state: State): Pick<Outcome, 'status' | 'errors'> {
  const kinds = new Set(state.threads.map((thread) => errorOf(semantics, state, thread)));
  if (kinds.has(undefined)) return { status: 'stuck' };
  if (kinds.size > 0) return { status: 'error', errors: ([...kinds] as string[]).sort() };
  const isDeadlocked = semantics.stepper().play('deadlock', state.given, ...state.shared) === true;
  return { status: isDeadlocked ? 'deadlock' : 'done' };
}

/** Only a numbered name of the sort that the helper takes has a label. */
function labelOf(semantics: Semantics, { given, shared }: State, name: Name): Value | undefined {
  const { ruleSet, signature } = semantics;
  const helper = ruleSet.roles.label === undefined ? undefined : ruleSet.helpers.get(ruleSet.roles.label);
  const sort = helper && argSortsOf(helper.notation).at(-1);
  const isLabelled = sort !== undefined && signature.isNumbered(name) && signature.sort(sort).tags.has(name.tag);
  return isLabelled ? semantics.stepper().play('label', given, ...shared, name) : undefined;
}

export function toJson(semantics: Semantics, state: State, root: Value): Json {
  const { ruleSet, signature } = semantics;
  if (typeof root !== 'object') return root;
  const converted = new Map<Value, Json>();
  const of = (value: Value): Json => converted.get(value) as Json;
  const convert = (value: Value): Json => {
    if (typeof value !== 'object') return value;
    if (value instanceof Seq) return value.toArray().map(of);
    if (value instanceof NameMap)
      return Object.fromEntries(signature.entries(value).map(([key, item]) => [key.text, of(item)]));
    if (value instanceof Name) {
      const label = labelOf(semantics, state, value);
      return label === undefined ? value.text : `<${label instanceof Name ? label.text : printValue(ruleSet, label)}>`;
    }
    const declared = signature.constructorAt(value.tag);
    if (!(value instanceof Node) || declared === undefined) return '?';
    if (declared.json === 'null') return null;
    if (declared.json === 'text') return printValue(ruleSet, value);
    const args = unpack(value).map(of);
    const content = args.length === 1 ? args[0] : args;
    if (declared.json === 'transparent') return content;
    return args.length === 0 ? declared.name : { [declared.name]: content };
  };
  return of(rewrite(root, (value) => (converted.set(value, convert(value)), value)));
}

/** `hasEnded` is false for a run that was cut short. */
export function outcomeOf(semantics: Semantics, state: State, journal: Journal, hasEnded: boolean): Outcome {
  const json = (value: Value): Json => toJson(semantics, state, value);
  const events = [...journal.events].map(([channel, values]) => [journal.nameOf(channel), values.map(json)] as const);
  return {
    ...(hasEnded ? statusOf(semantics, state) : { status: 'limit' }),
    ...(journal.result === undefined ? {} : { result: json(journal.result) }),
    events: Object.fromEntries(events.sort(([a], [b]) => (a < b ? -1 : 1))),
  };
}
