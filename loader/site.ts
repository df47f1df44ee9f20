import { readFileSync, readdirSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import type { ModuleSource, ParseCache } from '../engine/rules/assemble.js';
import { DEFAULT_SET, type Module, ModuleResolver } from '../engine/rules/modules.js';
import type { ModuleInfo } from '../engine/rules/rule-set.js';
import { type Example, type Offer, type SetOffer, type Site, type SiteModule, catalogueOf } from '../library/site.js';
import { ModuleReader, builtinCatalogue, packageRoot } from './modules.js';
import { PARSE_CACHE_FILE } from './rule-sets.js';
import { readSource } from './text.js';

export interface SiteRequest {
  readonly rules?: string;
  readonly without?: readonly string[];
  readonly with?: readonly string[];
  readonly programs?: readonly string[];
}

const moduleOf = (source: ModuleSource): Module => new ModuleResolver(new Map(), []).resolve(source, 'module');
const infoOf = ({ kind, name, description, needs }: ModuleInfo): ModuleInfo => ({ kind, name, description, needs });

/** The built-in modules and the user's. A site may be published, so it names none of the folders above a module. */
class Modules {
  readonly all: SiteModule[] = [...builtinCatalogue()].map(([key, { files }]) => ({ key, files, references: [] }));
  private readonly keys = new Map<ModuleSource, string>();
  private readonly reader = new ModuleReader();

  keyOf(reference: string): string {
    return builtinCatalogue().has(reference) ? reference : this.add(this.reader.module(reference));
  }

  private add(source: ModuleSource): string {
    const known = this.keys.get(source);
    if (known !== undefined) return known;
    const path = resolve(source.name);
    let key = `./${basename(path)}`;
    while ([...this.keys.values()].includes(key)) key += "'";
    this.keys.set(source, key);
    const { manifest } = moduleOf(source);
    const references = [manifest?.base ?? [], manifest?.with ?? []].flat().flatMap((reference) => {
      const found = builtinCatalogue().has(reference) ? undefined : source.locate?.(reference);
      return found === undefined ? [] : [[reference, this.add(found)] as const];
    });
    const inside = (file: string): string[] =>
      relative(path, resolve(file))
        .split(sep)
        .filter((part) => part !== '');
    const files = source.files?.map(({ file, text }) => ({ file: [key, ...inside(file)].join('/'), text }));
    this.all.push({ key, files, data: source.data, references });
    return key;
  }
}

function offersOf(modules: readonly SiteModule[]): Pick<Site, 'sets' | 'additions'> {
  const resolver = new ModuleResolver(catalogueOf(modules), []);
  const offers = modules.map(({ key }): Offer => ({ key, ...infoOf(resolver.resolve(key, 'module')) }));
  const sets = offers
    .filter(({ kind }) => kind === 'set')
    .map((offer): SetOffer => {
      const { base } = resolver.plan({ rules: offer.key });
      return { ...offer, family: base[0].name, parts: base.filter(({ kind }) => kind !== 'set').map(infoOf) };
    });
  const { family, parts } = sets.find(({ key }) => key === DEFAULT_SET) as SetOffer;
  // Repairs replace one another's rules, so they are offered, and applied, in the default set's order.
  const rank = ({ key }: Offer): number => parts.findIndex(({ name }) => name === key) + 1 || parts.length + 1;
  const additions = offers
    .filter(({ kind }) => kind !== 'set')
    .map((offer) => (builtinCatalogue().has(offer.key) ? { ...offer, family } : offer));
  return { sets, additions: additions.sort((a, b) => rank(a) - rank(b)) };
}

/** A folder that is named after a set holds its programs. A witness or a variant's example is named after its module. */
function builtinExamples({ sets, additions }: Pick<Site, 'sets' | 'additions'>): Example[] {
  const root = join(packageRoot(), 'examples');
  const groups = new Map([
    ['.', 'Stream programs'],
    ['witnesses', 'Why each repair is needed'],
    ['variants', 'Variants'],
  ]);
  for (const { key } of sets) groups.set(key, `Programs of ${key}`);
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).sort();
  return [...groups].flatMap(([folder, group]) =>
    paths
      .filter((path) => dirname(path) === folder && /\.(ray|lam|config)$/.test(path))
      .map((path): Example => {
        const module = additions.find(({ key }) => key === basename(path, extname(path)));
        const named = (kind: string): string[] => (folder !== '.' && module?.kind === kind ? [module.key] : []);
        const { family } = sets.find(({ key }) => key === folder) ?? sets.find(({ key }) => key === DEFAULT_SET) ?? {};
        const source = readSource(join(root, path), path.replaceAll(sep, '/'));
        return { ...source, group, family, without: named('repair'), with: named('variant') };
      }),
  );
}

/** The selection must be one that `loadRules` accepts. */
export function loadSite({ rules = DEFAULT_SET, without = [], with: added = [], programs = [] }: SiteRequest): Site {
  const modules = new Modules();
  const selection = { rules: modules.keyOf(rules), without, with: added.map((addition) => modules.keyOf(addition)) };
  const { sets, additions } = offersOf(modules.all);
  // A folder without a manifest can serve as a set too.
  const loose = additions.filter(({ key }) => key === selection.rules);
  const offers = {
    sets: [...sets, ...loose.map((offer) => ({ ...offer, family: offer.name, parts: [] }))],
    additions: additions.filter((offer) => !loose.includes(offer)),
  };
  const own: Example[] = [];
  for (const path of programs) {
    let file = `./${basename(path)}`;
    while (own.some((other) => other.file === file)) file = `./_${file.slice(2)}`;
    own.push({ file, text: readSource(path).text, group: 'Your programs', without: [], with: [] });
  }
  return {
    modules: modules.all,
    ...offers,
    examples: [...own, ...builtinExamples(offers)],
    selection,
    program: own.at(0)?.file,
    cache: JSON.parse(readFileSync(join(packageRoot(), PARSE_CACHE_FILE), 'utf8')) as ParseCache,
  };
}
