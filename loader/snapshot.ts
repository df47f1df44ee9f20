import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DEFAULT_SET } from '../engine/rules/modules.js';
import { type RuleSetData, ruleSetFromData, ruleSetToData } from '../engine/rules/rule-set-data.js';
import { Semantics } from '../engine/semantics.js';
import type { RuleSelection } from '../library/rules.js';
import { packageRoot } from './modules.js';
import { loadRuleSet } from './rule-sets.js';

/** Where the build writes `takeSnapshot()`, from the package's root. */
export const SNAPSHOT_FILE = 'dist/default-rules.json';

/** The default rule set, checked and compiled, with the listing of each folder that it was read from. */
interface Snapshot {
  readonly ruleSet: RuleSetData;
  readonly stepSource: string;
  readonly folders: readonly (readonly [path: string, listing: string])[];
}

function listingOf(folder: string): string {
  return readdirSync(folder).sort().join('/');
}

const FORMULAS = new Set(['premises', 'conclusion', 'observations', 'scope', 'args', 'result', 'conditions']);

/** Places inside formulas are most of the data, and serve only to refuse a rule, which these have passed. */
function withoutInnerPlaces(data: RuleSetData): RuleSetData {
  const bare = (formula: unknown): unknown =>
    JSON.parse(JSON.stringify(formula, (key, part: unknown) => (key === 'at' ? undefined : part)));
  return JSON.parse(JSON.stringify(data), (key, part: unknown) =>
    FORMULAS.has(key) ? bare(part) : part,
  ) as RuleSetData;
}

export function takeSnapshot(): Snapshot {
  const { ruleSet, stepSource } = new Semantics(loadRuleSet());
  const folders = new Set(ruleSet.sources.map(({ file }) => dirname(file)));
  for (const folder of folders) if (folder !== 'rules') folders.add(dirname(folder));
  return {
    ruleSet: withoutInnerPlaces(ruleSetToData(ruleSet)),
    stepSource,
    folders: [...folders].map((folder) => [folder, listingOf(join(packageRoot(), folder))]),
  };
}

/** By content, because a copy or an installation changes every file's time. */
function isCurrent(root: string, { ruleSet, folders }: Snapshot): boolean {
  return (
    folders.every(([folder, listing]) => listingOf(root + sep + folder) === listing) &&
    ruleSet.sources.every(({ file, text }) => readFileSync(root + sep + file, 'utf8') === text)
  );
}

/** The build's snapshot, if it is what is asked for, it was made by this very code, and no rule file has changed. */
export function snapshotFor(selection: RuleSelection): Semantics | undefined {
  const { rules = DEFAULT_SET, without = [], with: additions = [] } = selection;
  if (rules !== DEFAULT_SET || without.length > 0 || additions.length > 0) return undefined;
  const root = packageRoot();
  if (!fileURLToPath(import.meta.url).startsWith(join(root, 'dist') + sep)) return undefined;
  try {
    const snapshot = JSON.parse(readFileSync(join(root, SNAPSHOT_FILE), 'utf8')) as Snapshot;
    return isCurrent(root, snapshot)
      ? new Semantics(ruleSetFromData(snapshot.ruleSet), snapshot.stepSource)
      : undefined;
  } catch {
    // Whatever is wrong, reading the rule files either mends it or says so.
    return undefined;
  }
}
