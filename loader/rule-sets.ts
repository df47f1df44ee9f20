import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formulaParserUsing, type ParsingLibraries } from '../engine/notation/formulas.js';
import type { FormulaParser } from '../engine/notation/syntax.js';
import {
  assemble,
  emptyParseCache,
  type ModuleSource,
  type ParseCache,
  type Selection,
} from '../engine/rules/assemble.js';
import type { RuleSet } from '../engine/rules/rule-set.js';
import { builtinCatalogue, ModuleReader, packageRoot } from './modules.js';

export { builtinCatalogue, packageRoot };

/** Where the build writes `builtinParseCache()`, from the package's root. */
export const PARSE_CACHE_FILE = 'dist/parse-cache.json';

let parser: FormulaParser | undefined;

const lazyParser: FormulaParser = (syntax) => {
  const load = createRequire(import.meta.url) as <K extends keyof ParsingLibraries>(name: K) => ParsingLibraries[K];
  parser ??= formulaParserUsing({ moo: load('moo'), nearley: load('nearley') });
  return parser(syntax);
};

let stored: ParseCache | undefined;

/** The sources may be newer than the last build, so only built code trusts the build's cache. */
function storedCache(): ParseCache {
  const root = packageRoot();
  if (!fileURLToPath(import.meta.url).startsWith(join(root, 'dist') + sep)) return emptyParseCache();
  try {
    return JSON.parse(readFileSync(join(root, PARSE_CACHE_FILE), 'utf8')) as ParseCache;
  } catch {
    return emptyParseCache();
  }
}

/** `rules` and `with` take built-in names, and paths of files and folders. A built-in name wins; `./name` is a path. */
export function loadRuleSet({ rules, without, with: additions = [] }: Selection = {}): RuleSet {
  const catalogue = builtinCatalogue();
  const reader = new ModuleReader();
  const resolve = (reference: string | ModuleSource): string | ModuleSource => {
    if (typeof reference !== 'string' || catalogue.has(reference)) return reference;
    return reference === '-' || /[./\\]/.test(reference) || existsSync(reference)
      ? reader.module(reference)
      : reference;
  };
  const selection = { rules: rules === undefined ? undefined : resolve(rules), without, with: additions.map(resolve) };
  const cache = (stored ??= storedCache());
  try {
    return assemble(catalogue, selection, { parser: lazyParser, cache });
  } finally {
    // A process that loads many patches keeps only what it can use again.
    cache.entries = cache.entries.filter(({ file }) => file.startsWith('rules/'));
  }
}

/** The formulas of every built-in set, and of every variant on top of the default set. */
export function builtinParseCache(): ParseCache {
  const catalogue = builtinCatalogue();
  const options = { parser: lazyParser, cache: emptyParseCache() };
  for (const [name, { files = [] }] of catalogue) {
    const kind = files.map(({ text }) => /^(set|variant) /m.exec(text)?.[1]).find((found) => found !== undefined);
    if (kind !== undefined) assemble(catalogue, kind === 'set' ? { rules: name } : { with: [name] }, options);
  }
  return options.cache;
}
