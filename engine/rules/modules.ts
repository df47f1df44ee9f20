import type { Manifest, Patch, PatchItem, Span } from '../../spec/rule.generated.js';
import { refuse, type Source } from '../diagnostic.js';
import { didYouMean } from '../nearest.js';
import { isManifest, readItems, type TextItem } from '../notation/items.js';
import { readManifest } from '../notation/manifest.js';
import { normalizeSource } from '../text.js';
import { checkPatchShape } from './patch-shape.js';
import type { ModuleInfo } from './rule-set.js';

/** A set, a repair, a variant or a loose patch: rule files, rule data, or both. */
export interface ModuleSource {
  /** A manifest's name overrides it. */
  readonly name: string;
  readonly files?: readonly Source[];
  readonly data?: Patch;
  /** Finds a module that the manifest names by a path. Names are looked up in the catalogue first. */
  readonly locate?: (reference: string) => ModuleSource | undefined;
}

export type Catalogue = ReadonlyMap<string, ModuleSource>;

export interface Module extends ModuleInfo {
  readonly manifest?: Manifest;
  readonly items: readonly (TextItem | PatchItem)[];
  readonly source: ModuleSource;
}

export interface Selection {
  readonly rules?: string | ModuleSource;
  /** Repairs, variants, rules and properties. */
  readonly without?: readonly string[];
  /** Applied in order, after `without`. */
  readonly with?: readonly (string | ModuleSource)[];
}

export interface ModulePlan {
  readonly set: Module;
  readonly language?: string;
  /** The set's own modules that remain, in order. */
  readonly base: readonly Module[];
  /** Names in `without` that are not modules of the set. */
  readonly withoutItems: readonly string[];
  readonly added: readonly Module[];
  readonly leftOut: readonly Module[];
  readonly notices: readonly string[];
}

export const DEFAULT_SET = 'ray';

/** Decides which modules make up a rule set, and in which order. Every file that it reads goes into `sources`. */
export class ModuleResolver {
  private readonly read = new Map<ModuleSource, Module>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly sources: Source[],
  ) {}

  plan({ rules = DEFAULT_SET, without = [], with: additions = [] }: Selection): ModulePlan {
    const set = this.resolve(rules, 'rule set');
    if (set.kind === 'repair' || set.kind === 'variant') {
      refuse('not-a-set', `${set.name} is a ${set.kind}, not a rule set`, undefined, [
        `add it to a set with --with ${set.name}`,
      ]);
    }
    const all = this.expand(set, []);
    const named = all.filter(({ name }) => without.includes(name));
    const whole = named.find(({ kind }) => kind === 'set');
    if (whole !== undefined)
      refuse('bad-selection', `${whole.name} is a rule set, and cannot be left out`, undefined, [
        'choose another with --rules',
      ]);
    const { leftOut, notices } = withDependents(named, all);
    const base = all.filter((module) => !leftOut.includes(module));
    const added = additions.map((addition) => this.resolve(addition, 'repair or variant'));
    checkModules([...base, ...added], added, leftOut);
    const language = all.findLast(({ manifest }) => manifest?.language !== undefined)?.manifest?.language;
    const withoutItems = [...new Set(without)].filter((name) => !named.some((module) => module.name === name));
    return { set, language, base, withoutItems, added, leftOut, notices };
  }

  /** A set's own items come after its base and the modules that it names. */
  private expand(module: Module, path: readonly Module[]): Module[] {
    const { manifest } = module;
    if (path.includes(module)) refuse('module-cycle', `${module.name} is built on itself`, manifest?.at);
    const references = [...(manifest?.base === undefined ? [] : [manifest.base]), ...(manifest?.with ?? [])];
    const parts = references.flatMap((reference) => {
      const source = this.catalogue.get(reference) ?? module.source.locate?.(reference) ?? reference;
      return this.expand(this.resolve(source, 'module', manifest?.at), [...path, module]);
    });
    return [...new Set([...parts, module])];
  }

  resolve(reference: string | ModuleSource, what: string, at?: Span): Module {
    const source = typeof reference === 'string' ? this.catalogue.get(reference) : reference;
    if (source === undefined) {
      const names = [...this.catalogue.keys()].sort();
      const notes = [...didYouMean(reference as string, names), `built in: ${names.join(', ')}`];
      refuse('unknown-module', `there is no ${what} named ${reference as string}`, at, notes);
    }
    const module = this.read.get(source) ?? this.readModule(source);
    this.read.set(source, module);
    return module;
  }

  private readModule(source: ModuleSource): Module {
    const written = (source.files ?? [])
      .map((file) => normalizeSource(file))
      .flatMap((file) => {
        this.sources.push(file);
        return readItems(file);
      });
    const data = source.data === undefined ? undefined : checkPatchShape(source.data, source.name);
    const manifests = [...written.filter(isManifest).map(readManifest), ...(data?.manifest ? [data.manifest] : [])];
    const manifest = manifests.at(0);
    if (manifests.length > 1) {
      refuse(
        'bad-manifest',
        `a module has one manifest, and this one has ${manifests[0].name} and ${manifests[1].name}`,
        manifests[1].at,
        ['name the folder of a single set, repair or variant'],
      );
    }
    const { kind = 'patch', name = source.name, description = '', needs = [] } = manifest ?? {};
    const items = [...written.filter((item) => !isManifest(item)), ...(data?.items ?? [])];
    if (items.length === 0 && manifest === undefined) refuse('empty-module', `${name} holds no rules or declarations`);
    return { kind, name, description, needs, manifest, items, source };
  }
}

function withDependents(named: readonly Module[], all: readonly Module[]): { leftOut: Module[]; notices: string[] } {
  const leftOut = [...named];
  const notices: string[] = [];
  for (const gone of leftOut) {
    for (const module of all.filter(
      (other) => other.kind !== 'set' && other.needs.includes(gone.name) && !leftOut.includes(other),
    )) {
      leftOut.push(module);
      notices.push(`${module.name} needs ${gone.name}, so it is left out too`);
    }
  }
  return { leftOut, notices };
}

function checkModules(modules: readonly Module[], added: readonly Module[], leftOut: readonly Module[]): void {
  modules.forEach((module, index) => {
    const { kind, name, needs, manifest } = module;
    if (kind === 'set' && added.includes(module)) {
      refuse('bad-selection', `${name} is a whole rule set, and cannot be added to another`, undefined, [
        'choose it with --rules',
      ]);
    }
    if (modules.slice(0, index).some((earlier) => earlier === module || (kind !== 'patch' && earlier.name === name))) {
      refuse('duplicate-module', `${name} is already in the rule set`, undefined, [
        `to use another in its place, leave it out first: --without ${name}`,
      ]);
    }
    const missing = needs.find((need) => !modules.some((other) => other.name === need));
    if (missing === undefined) return;
    const wasLeftOut = leftOut.some((other) => other.name === missing);
    const message = `${name} needs ${missing}, which ${wasLeftOut ? 'was left out' : 'is not in the rule set'}`;
    refuse('missing-need', message, manifest?.at, wasLeftOut ? [] : [`add it first: --with ${missing}`]);
  });
}
