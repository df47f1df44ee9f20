import type { Signature } from '../rules/signature.js';
import type { FlatRule } from './flatten.js';
import type { Expr, Graph } from './graph.js';

/** As many as a LiveThread has. */
const REGISTERS = 6;

/** The constructors at the top of a thread that most rules take apart and put together again, and the parts below. */
export type Spine =
  { readonly register: number; readonly sort: string } | { readonly tag: number; readonly parts: readonly Spine[] };

/** `rules` are the step rules, flattened with `thread` as their thread. */
export function findSpine(
  signature: Signature,
  graph: Graph,
  rules: readonly FlatRule[],
  thread: Expr,
  sort: string,
): Spine {
  let needed = 1;
  let registers = 0;
  const at = (input: Expr, outputs: readonly (Expr | undefined)[], position: string): Spine => {
    const rebuilds = (tag: number): number =>
      rules.filter(
        ({ tags }, i) => outputs[i]?.isMade === true && outputs[i].tag === tag && tags.get(input)?.has(tag) === true,
      ).length;
    const common = signature.constructors.find(
      ({ tag, argSorts: { length } }) =>
        length <= 4 && needed + length - 1 <= REGISTERS && rebuilds(tag) * 2 > rules.length,
    );
    if (common === undefined) return { register: registers++, sort: position };
    const { tag, argSorts } = common;
    needed += argSorts.length - 1;
    const below = (i: number): (Expr | undefined)[] =>
      outputs.map((output) => (output?.tag === tag ? output.args[i] : undefined));
    return { tag, parts: argSorts.map((argSort, i) => at(graph.field(input, i), below(i), argSort)) };
  };
  return at(
    thread,
    rules.map(({ outputs }) => outputs.at(-2)),
    sort,
  );
}

/** What each register gets from a term that is seen to have the spine. */
export function partsOf(spine: Spine, term: Expr): Expr[] | undefined {
  if ('register' in spine) return [term];
  if (term.isMade !== true || term.tag !== spine.tag) return undefined;
  const parts = spine.parts.map((part, i) => partsOf(part, term.args[i]));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
