import type { Trail } from '../terms/unify.js';
import type { Value } from '../terms/value.js';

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
    if (held.get(subject)?.every((arg, i) => arg === args[i]) === true) return true;
    const holds = judgment(...args);
    trail.close();
    if (held.size >= MOST_REMEMBERED) held.clear();
    if (holds) held.set(subject, args);
    return holds;
  };
  return Object.assign(remembered, { forget: () => held.clear() });
}
