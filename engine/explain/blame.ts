import type { Term } from '../../spec/rule.generated.js';
import type { Attempt } from '../match/failure.js';
import { CONCLUSION_INPUTS } from '../plan/plan.js';
import type { Signature } from '../rules/signature.js';
import { Node, type Value, deref, tagOf, unpack } from '../terms/value.js';

export const NEAREST_SHOWN = 3;

export function premiseOf({ instruction }: Attempt): number {
  return instruction?.site.premise ?? CONCLUSION_INPUTS;
}

export function inputsOf({ plan, slots }: Attempt): Value[] {
  return slots.slice(0, plan.inputs.length).map(deref);
}

/** How many of the pattern's constructors and narrower sorts the value has, wherever else the two differ. */
function agreement(signature: Signature, pattern: Term, value: Value, sort: string): number {
  if (pattern.kind === 'meta') {
    return Number(!signature.includes(pattern.sort, sort) && signature.sort(pattern.sort).tags.has(tagOf(value)));
  }
  const declared = pattern.kind === 'node' ? signature.findConstructor(pattern.name) : undefined;
  if (pattern.kind !== 'node' || !(value instanceof Node) || declared?.tag !== value.tag) return 0;
  return unpack(value).reduce<number>(
    (sum, arg, i) => sum + agreement(signature, pattern.args[i], deref(arg), declared.argSorts[i]),
    1,
  );
}

/** For each input, how well the conclusion fits it. */
function fitOf(signature: Signature, attempt: Attempt): number[] {
  const { code, inputs } = attempt.plan;
  return inputsOf(attempt).map((value, slot) => {
    const pattern = code.find(({ site }) => site.premise === CONCLUSION_INPUTS && site.whole?.subject === slot)?.site
      .whole?.pattern;
    return pattern === undefined ? 0 : agreement(signature, pattern, value, inputs[slot].sort);
  });
}

export function needsUnknown(attempt: Attempt): boolean {
  const pending = [attempt];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next.isUnknown === true) return true;
    if (next.instruction?.op === 'call') pending.push(...(next.attempts ?? []));
  }
  return false;
}

/** The rules whose conclusion matched, the furthest first; failing those, the ones whose conclusion came closest. */
function closest(signature: Signature, attempts: readonly Attempt[]): Attempt[] {
  const matched = attempts.filter((attempt) => premiseOf(attempt) !== CONCLUSION_INPUTS);
  const isUndecided = (attempt: Attempt): number => Number(needsUnknown(attempt));
  if (matched.length > 0) {
    return matched.sort(
      (a, b) => isUndecided(b) - isUndecided(a) || premiseOf(b) - premiseOf(a) || b.progress - a.progress,
    );
  }
  // The subject of a judgment is written after its contexts.
  const fits = attempts.map((attempt) => ({ attempt, fit: fitOf(signature, attempt).at(-1) ?? 0 }));
  return fits
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit)
    .map(({ attempt }) => attempt);
}

export interface Blame {
  /** From the outermost attempt to the one at fault. */
  readonly path: readonly Attempt[];
  /** The one at fault, then its closest rivals. */
  readonly nearest: readonly Attempt[];
}

/** Follows a failure down through the judgments that it asked for, each time into the rule that got furthest. */
export function blame(signature: Signature, root: Attempt): Blame {
  const path = [root];
  let nearest = [root];
  for (;;) {
    const { attempts = [], instruction } = nearest[0];
    const inner = attempts.some(({ succeeded }) => succeeded) ? [] : closest(signature, attempts);
    // A helper is explained as a whole, unless it is a judgment inside it that failed.
    if (inner.length === 0 || (instruction?.op === 'call' && inner[0].instruction?.site.focus?.kind !== 'judgment'))
      break;
    nearest = inner.slice(0, NEAREST_SHOWN);
    path.push(nearest[0]);
  }
  return { path, nearest };
}
