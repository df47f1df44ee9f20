import { MAX_SEED } from '../../engine/random.js';
import type { Example, Site } from '../../library/site.js';
import { SCHEDULER_NAMES } from '../../schedulers/index.js';
import type { Setup } from '../protocol.js';

const isText = (value: unknown): value is string => typeof value === 'string';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isFlag = (value: unknown): boolean => typeof value === 'boolean';

export function isSeed(value: unknown): boolean {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= MAX_SEED;
}

const CHECKS: Readonly<Record<keyof Setup, (value: unknown) => boolean>> = {
  rules: isText,
  without: isTexts,
  with: isTexts,
  file: isText,
  program: isText,
  patch: isText,
  scheduler: (value) => isText(value) && SCHEDULER_NAMES.includes(value),
  seed: isSeed,
  unchecked: isFlag,
  verify: isFlag,
};

/** For what comes from a link or from storage. */
export function isSetup(value: unknown): value is Setup {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(CHECKS).every(([key, check]) => check((value as Record<string, unknown>)[key]));
}

export function familyOf({ sets }: Site, rules: string): string | undefined {
  return sets.find(({ key }) => key === rules)?.family;
}

export function exampleOf({ examples }: Site, file: string): Example | undefined {
  return examples.find((example) => example.file === file);
}

/** The example to open under a rule set: the command line's, or else a plain one in its language. */
export function exampleFor(site: Site, rules: string): Example {
  const family = familyOf(site, rules);
  const fitting = site.examples.filter((example) => example.family === family);
  const named =
    site.program !== undefined && rules === site.selection.rules ? exampleOf(site, site.program) : undefined;
  const plain = fitting.find(({ file }) => file === 'relay.ray') ?? fitting.at(0);
  return named ?? plain ?? { file: 'untitled', text: '', group: '', without: [], with: [] };
}

export function firstSetup(site: Site): Setup {
  const { file, text } = exampleFor(site, site.selection.rules);
  return {
    ...site.selection,
    file,
    program: text,
    patch: '',
    scheduler: 'round-robin',
    seed: 1,
    unchecked: false,
    verify: false,
  };
}

/** Takes back what the last example asked of the rules, and applies what this one asks. The user's own choices stay. */
export function selectionFor(site: Site, setup: Setup, example: Example): Pick<Setup, 'rules' | 'without' | 'with'> {
  const previous = exampleOf(site, setup.file);
  const fits = (rules: string): boolean => {
    const set = site.sets.find(({ key }) => key === rules);
    const hasParts = example.without.every((part) => set?.parts.some(({ name }) => name === part));
    return (
      example.family === undefined ||
      (set?.family === example.family && hasParts && (example.with.length === 0 || set.parts.length > 0))
    );
  };
  const richest = site.sets.toSorted((a, b) => b.parts.length - a.parts.length).map(({ key }) => key);
  const rules = [setup.rules, site.selection.rules, ...richest].find(fits) ?? setup.rules;
  const start = rules === setup.rules ? setup : plainSelection(site, rules);
  const swapped = (key: 'without' | 'with'): string[] => [
    ...new Set([
      ...start[key].filter((name) => start !== setup || previous?.[key].includes(name) !== true),
      ...example[key],
    ]),
  ];
  return { rules, without: swapped('without'), with: swapped('with') };
}

/** A set as it comes or, if it is the command line's, with its flags. */
export function plainSelection({ selection }: Site, rules: string): Pick<Setup, 'rules' | 'without' | 'with'> {
  return rules === selection.rules ? selection : { rules, without: [], with: [] };
}
