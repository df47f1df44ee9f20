import { constantValue, narrowHole, primitives } from '../plan/primitives.js';
import type { Signature } from '../rules/signature.js';
import { NOTHING, Successor } from '../run/successor.js';
import { freezeStoredDrafts } from '../terms/name-map.js';
import { Cell, Seq } from '../terms/seq.js';
import { resolve } from '../terms/traverse.js';
import { type Trail, equal } from '../terms/unify.js';
import { Hole, Node, type Value, deref } from '../terms/value.js';
import { rearranging, remembering } from './memo.js';

const GIVE_UP = new Error('compiled rules gave up');

/** Whether compiled code threw because the matcher has to take over: it gave up, or ran out of the host's stack. */
export function gaveUp(error: unknown): boolean {
  return error === GIVE_UP || error instanceof RangeError || (error instanceof Error && error.name === 'InternalError');
}

/** What a step leaves behind, besides its result. */
export interface Registers {
  touched: boolean;
  /** Which of `plainRules` the last plain step used. */
  plain: number;
  plainRules: readonly (readonly string[])[];
}

export interface Linked<Entry> {
  readonly entry: Entry;
  give(given: Value | undefined): void;
}

export function link<Entry>(
  source: string,
  signature: Signature,
  state: { registers?: Registers; trail?: Trail },
): Linked<Entry> {
  const known = (value: Value): Value => {
    const found = deref(value);
    if (found instanceof Hole) throw GIVE_UP;
    return found;
  };
  /** A helper may look at an unsolved variable only where its bound already settles the matter. */
  const unguessed = (hole: Hole, as: { tag: number } | { sort: string }): Value | undefined => {
    const tags = 'tag' in as ? new Set([as.tag]) : signature.sort(as.sort).tags;
    const fitting = [...hole.tags].filter((tag) => tags.has(tag)).length;
    if (fitting === 0) return undefined;
    return 'sort' in as && fitting === hole.tags.size ? hole : known(hole);
  };
  const including = <T>(found: readonly T[], next: T): readonly T[] => {
    if (found === NOTHING) return [next];
    (found as T[]).push(next);
    return found;
  };
  const names = {
    ...rearranging,
    ...{ signature, registers: state.registers, trail: state.trail, primitives, constantValue, narrowHole },
    ...{ Cell, Seq, Node, Successor, NOTHING, GIVE_UP },
    ...{ equal, deref, resolve, known, unguessed, including, remembering, freezeStoredDrafts },
  };
  const body = `'use strict'; const { ${Object.keys(names).join(', ')} } = names;\n${source}`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- compiling rules is this module's job
  return (new Function('names', body) as (given: typeof names) => Linked<Entry>)(names);
}
