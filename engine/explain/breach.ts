import type { Breach } from '../check/verifier.js';
import type { Semantics } from '../semantics.js';
import { blame } from './blame.js';
import { type Miss, formatMiss, missOf } from './miss.js';

export interface BrokenProperty {
  readonly property: string;
  readonly description: string;
  /** The property's own premise that broke. A `never` property has none. */
  readonly premise?: string;
  /** The rules from that premise down to the fault, without repeats. */
  readonly through: readonly string[];
  /** The rule at fault, then its closest rivals. */
  readonly nearest: readonly Miss[];
}

export function explainBreach({ ruleSet, signature }: Semantics, { property, attempt }: Breach): BrokenProperty {
  const named = { property: property.name, description: property.description };
  if (attempt === undefined) return { ...named, through: [], nearest: [] };
  const { path, nearest } = blame(signature, attempt);
  return {
    ...named,
    premise: missOf(ruleSet, attempt).failed.premise,
    through: [...new Set(path.slice(1, -1).map(({ plan }) => plan.owner.name))],
    nearest: nearest.map((near) => missOf(ruleSet, near)),
  };
}

export function formatBreach({ property, description, premise, through, nearest }: BrokenProperty): string {
  const path = through.length === 0 ? '' : `, through ${through.join(', ')}`;
  const heading = `property ${property} is violated: ${description.replace(/\s*\n\s*/g, ' ')}`;
  // If the fault lies in no rule below the property, its name and premise are not said twice.
  const [first] = nearest;
  const isOwn = nearest.length === 1 && first.rule === property && first.description === description;
  if (isOwn) return [heading, ...formatMiss(first).slice(1)].join('\n');
  return [
    heading,
    ...(premise === undefined ? [] : [`  the premise ${premise} broke${path}`]),
    ...nearest.flatMap(formatMiss).map((line) => `  ${line}`),
  ].join('\n');
}
