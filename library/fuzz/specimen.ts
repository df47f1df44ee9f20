import { elaborate, infer } from '../../engine/check/infer.js';
import { RaylabError } from '../../engine/diagnostic.js';
import { printValue } from '../../engine/print/index.js';
import type { Semantics } from '../../engine/semantics.js';
import { rewrite } from '../../engine/terms/traverse.js';
import { Hole, type Value } from '../../engine/terms/value.js';
import { programText } from '../../language/unparse.js';
import { type Prepared, readProgram, sourceOf } from '../prepare.js';

/** A program that the rule set accepts. What is run is read from `text`, so what is tested is what would be saved. */
export interface Specimen extends Prepared {
  readonly text: string;
  /** What the text was written from. */
  readonly term: Value;
  /** The rules by which it is well typed. */
  readonly typedBy: ReadonlySet<string>;
}

/** A rule that recurses without end is the rule set's fault and not the program's, so that refusal goes through. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof RaylabError && error.diagnostic.code !== 'limit') return undefined;
    throw error;
  }
}

/** Inference solves unification variables for good, so it is given copies of them. */
function isAccepted(semantics: Semantics, term: Value): boolean {
  const copy = rewrite(term, (part) => (part instanceof Hole ? new Hole(part.tags) : part));
  return infer(semantics, { term: copy, source: sourceOf(''), origins: new WeakMap() }).holds;
}

function textOf({ ruleSet, signature }: Semantics, term: Value): string {
  if (ruleSet.language !== undefined) return programText(term, signature, { mayRename: true });
  const ground = elaborate(signature, { term, source: sourceOf(''), origins: new WeakMap() });
  return `${printValue(ruleSet, ground.term)}\n`;
}

function readBack(semantics: Semantics, term: Value, text: string): Specimen | undefined {
  const written = readProgram(semantics, sourceOf(text));
  const inference = infer(semantics, written);
  if (!inference.holds) return undefined;
  const typedBy = new Set<string>();
  for (const root of inference.derivations) for (const { rule } of root.walk()) typedBy.add(rule.name);
  const program = elaborate(semantics.signature, written);
  return { text, term, typedBy, program, start: semantics.start(program.term) };
}

/** Writes a term as a program and reads it back, unless the front end or the check refuses it. */
export function specimenOf(semantics: Semantics, term: Value): Specimen | undefined {
  return unlessRefused(() => readBack(semantics, term, textOf(semantics, term)));
}

/** `specimenOf`, for a term that is likely to be ill typed or to have been seen: reading is the dear part. */
export function variantOf(semantics: Semantics, term: Value, isNew: (text: string) => boolean): Specimen | undefined {
  return unlessRefused(() => {
    const text = isAccepted(semantics, term) ? textOf(semantics, term) : undefined;
    return text !== undefined && isNew(text) ? readBack(semantics, term, text) : undefined;
  });
}
