import type { Source } from '../engine/diagnostic.js';
import type { Catalogue, ModuleSource, ParseCache } from '../engine/rules/assemble.js';
import type { ModuleInfo } from '../engine/rules/rule-set.js';
import type { Patch } from '../spec/rule.generated.js';

/** A rule selection by the keys of a site's modules. */
export interface SiteSelection {
  readonly rules: string;
  readonly without: readonly string[];
  readonly with: readonly string[];
}

export interface SiteModule {
  /** A built-in name, or `./` and the name of the user's file or folder. */
  readonly key: string;
  readonly files?: readonly Source[];
  readonly data?: Patch;
  /** The key of each module that its manifest names by a path. */
  readonly references: readonly (readonly [reference: string, key: string])[];
}

/** A module as the page offers it. */
export interface Offer extends ModuleInfo {
  readonly key: string;
  /** The set at the bottom of those that it goes with. A user's patch has none, and is offered with any. */
  readonly family?: string;
}

export interface SetOffer extends Offer {
  /** What can be left out of it. */
  readonly parts: readonly ModuleInfo[];
}

export interface Example extends Source {
  readonly group: string;
  readonly family?: string;
  /** What it is meant to be run without, and with. */
  readonly without: readonly string[];
  readonly with: readonly string[];
}

/** All that the playground would otherwise read from files, as plain JSON. */
export interface Site {
  readonly modules: readonly SiteModule[];
  readonly sets: readonly SetOffer[];
  readonly additions: readonly Offer[];
  readonly examples: readonly Example[];
  /** What the command line asked for. */
  readonly selection: SiteSelection;
  readonly program?: string;
  readonly cache: ParseCache;
}

export function catalogueOf(modules: readonly SiteModule[]): Catalogue {
  const catalogue = new Map<string, ModuleSource>();
  for (const { key, files, data, references } of modules) {
    const keys = new Map(references);
    catalogue.set(key, { name: key, files, data, locate: (reference) => catalogue.get(keys.get(reference) ?? '') });
  }
  return catalogue;
}
