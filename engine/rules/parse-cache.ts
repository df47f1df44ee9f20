import type { TextItem } from '../notation/items.js';
import type { FormulaParser, Formulas, Syntax } from '../notation/syntax.js';
import { refuse } from '../diagnostic.js';

export const PARSE_CACHE_VERSION = 1;

interface CacheEntry {
  file: string;
  line: number;
  text: string;
  /** Each declaration that the formulas use, as `kind name`. */
  uses: string[];
  /** What those declarations said. */
  meaning: string;
  formulas: Formulas;
}

/** Plain JSON. An entry holds for as long as its item's text, and each declaration that it uses, are unchanged. */
export interface ParseCache {
  version: typeof PARSE_CACHE_VERSION;
  entries: CacheEntry[];
}

export function emptyParseCache(): ParseCache {
  return { version: PARSE_CACHE_VERSION, entries: [] };
}

function usesOf(item: TextItem, formulas: Formulas): string[] {
  const uses = new Set(item.kind === 'helper' ? [`call ${item.name}`] : []);
  const pending: unknown[] = [formulas];
  for (const data of pending) {
    if (typeof data !== 'object' || data === null) continue;
    const { kind, name, sort } = data as Record<string, string | undefined>;
    if (name !== undefined) uses.add(`${kind} ${name}`);
    if (sort !== undefined) uses.add(`sort ${sort}`);
    pending.push(...(Object.values(data) as unknown[]));
  }
  return [...uses];
}

function declarationOf(use: string, { signature, roots, judgments, helpers }: Syntax): unknown {
  const [kind, name] = use.split(' ');
  if (kind === 'meta') return roots.read(name)?.sort;
  if (kind === 'judgment') return judgments.get(name)?.notation;
  if (kind === 'call') return [helpers.get(name)?.notation, helpers.get(name)?.result];
  if (kind === 'sort') {
    const sort = signature.findSort(name);
    return sort?.kind === 'map' ? sort.notation : sort?.kind;
  }
  const declared = signature.findConstructor(name);
  return [declared?.notation, declared?.sort, declared?.precedence, declared?.associativity];
}

function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(36);
}

/** Reads an item's formulas from the cache if it can. The parser is set up only when it cannot. */
export function cachedParser(
  syntax: Syntax,
  parser: FormulaParser | undefined,
  cache: ParseCache | undefined,
): (item: TextItem) => Formulas {
  const entries = cache?.version === PARSE_CACHE_VERSION ? cache.entries : [];
  const meanings = new Map<string, string>();
  const meaningOf = (uses: readonly string[]): string =>
    uses
      .map((use) => {
        if (!meanings.has(use)) meanings.set(use, hash(JSON.stringify([declarationOf(use, syntax)])));
        return meanings.get(use);
      })
      .join('');
  let parse: ((item: TextItem) => Formulas) | undefined;
  return (item) => {
    const {
      at: { file, line },
      text,
    } = item;
    const found = entries.find(
      (entry) =>
        entry.line === line && entry.file === file && entry.text === text && entry.meaning === meaningOf(entry.uses),
    );
    if (found !== undefined) return found.formulas;
    parse ??=
      parser?.(syntax) ??
      refuse('no-parser', `${item.kind} ${item.name} is not in the parse cache, and no parser was given`, item.at);
    const formulas = parse(item);
    const uses = usesOf(item, formulas);
    entries.push({ file, line, text, uses, meaning: meaningOf(uses), formulas });
    return formulas;
  };
}
