import type { Derivation } from '../match/derivation.js';
import type { Attempt } from '../match/failure.js';
import type { Program } from '../program.js';
import type { Signature } from '../rules/signature.js';
import type { Semantics } from '../semantics.js';
import { resolve, rewrite } from '../terms/traverse.js';
import { BOOL, Hole, INT, Node, type Value, pack } from '../terms/value.js';

export type Inference =
  | { readonly holds: true; readonly type?: Value; readonly derivations: readonly Derivation[] }
  | { readonly holds: false; readonly attempts: readonly Attempt[] };

/** Runs the rule set's check on a program, solving the unification variables in it. A set without one accepts all. */
export function infer(semantics: Semantics, { term }: Program): Inference {
  const helper = semantics.ruleSet.roles.check;
  if (helper === undefined) return { holds: true, derivations: [] };
  const matcher = semantics.matcher(semantics.givenOf(term), false);
  const clauses = semantics.plans.ofHelper(helper);
  const root = matcher.first(clauses, [term]);
  if (root === undefined) return { holds: false, attempts: matcher.explain(clauses, [term]) };
  return { holds: true, type: resolve(root.outputs[0]), derivations: root.children };
}

/** A small term with one of these tags. */
function simplest(signature: Signature, tags: ReadonlySet<number>, depth = 3): Value | undefined {
  const candidates = signature.constructors.filter(({ tag }) => tags.has(tag));
  for (const { tag, argSorts } of depth > 0 ? candidates.sort((a, b) => a.argSorts.length - b.argSorts.length) : []) {
    const args = argSorts.map((sort) => simplest(signature, signature.sort(sort).tags, depth - 1));
    if (args.every((arg) => arg !== undefined)) return pack(tag, args);
  }
  return tags.has(INT) ? 0 : tags.has(BOOL) ? false : undefined;
}

/**
 * The program as it is run: ground, and without its static constructors. What inference left open did not matter to
 * it, and becomes the simplest term that fits.
 */
export function elaborate(signature: Signature, program: Program): Program {
  const { origins } = program;
  const term = rewrite(program.term, (rebuilt, original) => {
    if (rebuilt instanceof Hole) return simplest(signature, rebuilt.tags) ?? rebuilt;
    if (!(rebuilt instanceof Node)) return rebuilt;
    if (signature.constructorAt(rebuilt.tag)?.static) return rebuilt.a as Value;
    const origin = origins.get(original as Node);
    if (origin !== undefined) origins.set(rebuilt, origin);
    return rebuilt;
  });
  return { ...program, term };
}
