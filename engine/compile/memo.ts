import type { Trail } from '../terms/unify.js';
import { Node, type Rearranged, type Value } from '../terms/value.js';

type Judgment = (...args: Value[]) => true | undefined;

const MOST_REMEMBERED = 4096;

/**
 * Most of a state is the same after a step as before it, and what held of it still does. So a judgment without
 * outputs remembers, for each subject, the context in which it last held. That is sound for ground terms, and all
 * terms are ground while the trail is closed.
 */
export function remembering(judgment: Judgment, trail: Trail): Judgment & { forget: () => void } {
  const held = new Map<Value, Value[]>();
  const remembered: Judgment = (...args) => {
    if (trail.isOpen) return judgment(...args);
    const subject = args[args.length - 1];
    const before = held.get(subject);
    let isKnown = before !== undefined;
    for (let i = 0; isKnown && i < args.length - 1; i++) isKnown = args[i] === before?.[i];
    if (isKnown) return true;
    const holds = judgment(...args);
    trail.close();
    if (held.size >= MOST_REMEMBERED) held.clear();
    if (holds) held.set(subject, args);
    return holds;
  };
  return Object.assign(remembered, { forget: () => held.clear() });
}

/** A rule that rearranges a term without end would otherwise keep every step of the run alive. */
const MOST_REARRANGED = 50_000;

let sites = 0;
let room = MOST_REARRANGED;

function rearrangedOf(node: Value): Rearranged | undefined {
  const { scratch } = node as Partial<Node>;
  return typeof scratch === 'number' ? undefined : scratch;
}

/** What generated code needs to keep, on a node, the terms that it builds from that node alone. */
export const rearranging = {
  newSite: (): number => sites++,
  recall(node: Value, site: number): Node | undefined {
    let known = rearrangedOf(node);
    while (known !== undefined && known.site !== site) known = known.other;
    return known?.term;
  },
  keep(node: Value, site: number, term: Node): Node {
    if (room === 0 || !(node instanceof Node)) return term;
    room--;
    node.scratch = { site, term, other: rearrangedOf(node) };
    return term;
  },
};

export function makeRoomForRun(): void {
  room = MOST_REARRANGED;
}
