import type { TextItem } from '../notation/items.js';
import type { FormulaParser, Formulas, Syntax } from '../notation/syntax.js';
import { refuse } from '../diagnostic.js';

const PARSE_CACHE_VERSION = 1;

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
  version: number;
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

/** Undefined if there is no such declaration. */
function declarationOf(use: string, { signature, roots, judgments, helpers }: Syntax): unknown {
  const [kind, name] = use.split(' ');
  if (kind === 'meta') return roots.read(name)?.sort;
  if (kind === 'judgment') return judgments.get(name)?.notation;
  if (kind === 'call') {
    const helper = helpers.get(name);
    return helper && [helper.notation, helper.result];
  }
  if (kind === 'sort') {
    const sort = signature.findSort(name);
    return sort?.kind === 'map' ? sort.notation : sort?.kind;
  }
  const declared = signature.findConstructor(name);
  return declared && [declared.notation, declared.sort, declared.precedence, declared.associativity];
}

function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(36);
}

/** Reads an item's formulas from the cache if it can. The parser is set up only when it cannot. */
export class CachedParser {
  private readonly entries: CacheEntry[];
  private readonly meanings = new Map<string, string>();
  private read: ((item: TextItem) => Formulas) | undefined;

  constructor(
    private readonly syntax: Syntax,
    private readonly parser: FormulaParser | undefined,
    cache: ParseCache | undefined,
  ) {
    this.entries = cache?.version === PARSE_CACHE_VERSION ? cache.entries : [];
  }

  parse(item: TextItem): Formulas {
    const found = this.find(item);
    if (found !== undefined) return found.formulas;
    this.read ??=
      this.parser?.(this.syntax) ??
      refuse('no-parser', `${item.kind} ${item.name} is not in the parse cache, and no parser was given`, item.at);
    const formulas = this.read(item);
    const uses = usesOf(item, formulas);
    this.entries.push({
      file: item.at.file,
      line: item.at.line,
      text: item.text,
      uses,
      meaning: this.meaningOf(uses),
      formulas,
    });
    return formulas;
  }

  /** Whether the item is known to use a declaration that is gone. */
  isObsolete(item: TextItem): boolean {
    const isGone = (use: string): boolean => declarationOf(use, this.syntax) === undefined;
    return this.find(item) === undefined && this.entriesOf(item).some(({ uses }) => uses.some(isGone));
  }

  private entriesOf({ at, text }: TextItem): CacheEntry[] {
    return this.entries.filter((entry) => entry.line === at.line && entry.file === at.file && entry.text === text);
  }

  private find(item: TextItem): CacheEntry | undefined {
    return this.entriesOf(item).find(({ meaning, uses }) => meaning === this.meaningOf(uses));
  }

  private meaningOf(uses: readonly string[]): string {
    const meanings = uses.map((use) => {
      if (!this.meanings.has(use)) this.meanings.set(use, hash(JSON.stringify([declarationOf(use, this.syntax)])));
      return this.meanings.get(use);
    });
    return meanings.join('');
  }
}
