import type { JudgmentDeclaration, Rule } from '../../../spec/rule.generated.js';
import { RaylabError } from '../../diagnostic.js';
import type { Derivation } from '../../match/derivation.js';
import type { Program } from '../../program.js';
import { Random } from '../../random.js';
import type { Semantics } from '../../semantics.js';
import { resolve, rewrite } from '../../terms/traverse.js';
import { Hole, type Value } from '../../terms/value.js';
import { inputSorts, positionsIn } from '../derivation.js';
import { Arbitrary } from './arbitrary.js';
import { sightingsIn } from './sampling.js';
import { Shrinker, sizeOf } from './shrink.js';
import { Guess } from './synthesis.js';

/** A rule firing on small inputs, as the matcher found. */
export interface Example {
  readonly derivation: Derivation;
  readonly given: Value | undefined;
  /** The file of the sample that it was cut down from. Without one, it was made from the rule itself. */
  readonly sample?: string;
}

/** A judgment's inputs, followed by the given value if the set has one. */
interface Instance {
  readonly values: readonly Value[];
  readonly size: number;
  readonly sample?: string;
}

const LARGEST_INSTANCE = 400;
/** A derivation without premises says little about a rule that can have some. */
const PENALTY_FOR_NO_PREMISES = 100;
const GUESSES = 2000;
const GUESS_DEPTHS = 4;

/** A rule that recurses without end, or a sample that cannot start, costs an example and not the whole reference. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof RaylabError) return undefined;
    throw error;
  }
}

function smallestInstances(semantics: Semantics, samples: readonly Program[]): Map<string, Instance> {
  const smallest = new Map<string, Instance>();
  samples.forEach((sample, seed) =>
    unlessRefused(() => {
      for (const { root, given } of sightingsIn(semantics, sample, seed)) {
        for (const derivation of root.walk()) {
          const { name } = derivation.rule;
          const penalty = derivation.children.length === 0 ? PENALTY_FOR_NO_PREMISES : 0;
          const most = smallest.get(name)?.size ?? LARGEST_INSTANCE;
          const values = [...positionsIn(semantics.ruleSet, derivation).in, ...(given === undefined ? [] : [given])];
          const size = penalty + sizeOf(values, most - penalty);
          if (size < most) smallest.set(name, { values: values.map(resolve), size, sample: sample.source.file });
        }
      }
    }),
  );
  return smallest;
}

function exampleOf(semantics: Semantics, rule: Rule, seen: Instance | undefined): Example | undefined {
  const { ruleSet, signature, plans } = semantics;
  const sorts = inputSorts(ruleSet.judgments.get(rule.conclusion.name) as JudgmentDeclaration);
  const own = plans.ofJudgment(rule.conclusion.name).filter(({ owner }) => owner === rule);
  const fire = (values: readonly Value[]): Derivation | undefined => {
    // Firing solves unification variables, so each try gets its own.
    const fresh = values.map((value) => rewrite(value, (part) => (part instanceof Hole ? new Hole(part.tags) : part)));
    return semantics.matcher(fresh.at(sorts.length)).first(own, fresh.slice(0, sorts.length));
  };

  let values = seen && fire(seen.values) ? seen.values : undefined;
  const sample = values && seen?.sample;
  const arbitrary = new Arbitrary(signature, new Random(1));
  for (let tries = 0; values === undefined && tries < GUESSES; tries++) {
    const guessed = new Guess(ruleSet, arbitrary, tries % GUESS_DEPTHS).inputsOf(rule);
    if (guessed !== undefined && fire(guessed) !== undefined) values = guessed;
  }
  if (values === undefined) return undefined;

  const premises = Math.min(1, fire(values)?.children.length ?? 0);
  const holds = (candidate: Value[]): boolean => (fire(candidate)?.children.length ?? -1) >= premises;
  const allSorts = ruleSet.given ? [...sorts, ruleSet.given.sort] : sorts;
  const shrinker = new Shrinker(signature);
  // What one part kept alive may be dropped once that part has gone.
  const small = shrinker.all(shrinker.all(values, allSorts, holds), allSorts, holds);
  return { derivation: fire(small) as Derivation, given: small.at(sorts.length), sample };
}

/** By the rule's name. A rule that neither a sample nor a guess fires has none. */
export function findExamples(semantics: Semantics, samples: readonly Program[]): Map<string, Example> {
  const instances = smallestInstances(semantics, samples);
  return new Map(
    semantics.ruleSet.rules.flatMap((rule) => {
      const example = unlessRefused(() => exampleOf(semantics, rule, instances.get(rule.name)));
      return example === undefined ? [] : [[rule.name, example] as const];
    }),
  );
}
