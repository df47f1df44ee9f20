import { Generator } from '../../engine/fuzz/generator.js';
import { Random, deriveSeed } from '../../engine/random.js';
import { Machine } from '../../engine/run/machine.js';
import { statusOf } from '../../engine/run/outcome.js';
import type { Semantics } from '../../engine/semantics.js';
import { guideFor } from '../../language/fuzz/guide.js';
import { RoundRobinScheduler } from '../../schedulers/round-robin.js';
import { type Specimen, specimenOf } from './specimen.js';

/** A run that takes longer counts as endless. */
export const MAX_STEPS = 2000;
const TRIES = 30;
/** How often a program that is endless, or ends in an error, is kept. It exercises less than one that ends well. */
const DULL_SHARE = 0.3;

const generators = new WeakMap<Semantics, Generator>();

function generatorOf(semantics: Semantics): Generator {
  const { ruleSet } = semantics;
  let generator = generators.get(semantics);
  if (generator === undefined) {
    generator = new Generator(semantics, ruleSet.language === 'ray' ? guideFor(ruleSet) : undefined);
    generators.set(semantics, generator);
  }
  return generator;
}

function isDull(semantics: Semantics, { start }: Specimen): boolean {
  const machine = new Machine(semantics, start, new RoundRobinScheduler());
  machine.run(MAX_STEPS);
  return !machine.hasEnded || statusOf(semantics, machine.state).status === 'error';
}

/**
 * A well-typed program that depends on the rule set, `seed` and `index` alone. Nothing, if every try fails, as it will
 * where the typing rules accept next to no program.
 */
export function generate(semantics: Semantics, seed: number, index = 0): Specimen | undefined {
  const generator = generatorOf(semantics);
  const random = new Random(deriveSeed(seed, index));
  let dull: Specimen | undefined;
  for (let failures = 0; failures < TRIES; failures++) {
    const term = generator.propose(random, failures);
    const specimen = term === undefined ? undefined : specimenOf(semantics, term);
    if (specimen === undefined) continue;
    if (dull !== undefined || !isDull(semantics, specimen) || random.fraction() < DULL_SHARE) return specimen;
    dull = specimen;
  }
  return dull;
}
