import type {
  Addition,
  Clause,
  Given,
  Helper,
  HelperExtension,
  JudgmentDeclaration,
  Property,
  Rule,
  Use,
} from '../../spec/rule.generated.js';
import { quoting, RaylabError, type Source } from '../diagnostic.js';
import { readGiven, readHelperHead, readJudgment, readUse } from '../notation/declarations.js';
import type { TextItem } from '../notation/items.js';
import type { FormulaParser, Syntax } from '../notation/syntax.js';
import { checkNotations, checkSorts } from './check-declarations.js';
import { FormulaChecker } from './check-formulas.js';
import { checkRoles, checkScopes } from './check-roles.js';
import { type Catalogue, type ModulePlan, ModuleResolver, type Selection } from './modules.js';
import { CachedParser, emptyParseCache, type ParseCache } from './parse-cache.js';
import { isText, Patched, type Slot } from './patches.js';
import type { Provenance, RuleSet } from './rule-set.js';
import { Signature } from './signature.js';
import { SortTable } from './sort-table.js';

export type { Catalogue, ModuleSource, Selection } from './modules.js';
export { emptyParseCache, type ParseCache } from './parse-cache.js';

export interface AssembleOptions {
  /** `formulaParser` of engine/notation/parser.ts. It is called only for an item that is not in the cache. */
  readonly parser?: FormulaParser;
  /** What has to be parsed is added to it. */
  readonly cache?: ParseCache;
}

function declare<T>({ item }: Slot, read: (item: TextItem) => T): T {
  return isText(item) ? read(item) : ((item as Addition).item as T);
}

function definitionOf(slot: Slot): Slot {
  let defining = slot;
  while (defining.action === 'extend') defining = defining.previous as Slot;
  return defining;
}

function byName<T extends { name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

class Definitions {
  private readonly checker: FormulaChecker;

  constructor(
    private readonly sorts: SortTable,
    syntax: Syntax,
    private readonly parser: CachedParser,
  ) {
    this.checker = new FormulaChecker(syntax);
  }

  formal<T extends Rule | Property>(slot: Slot): T & Provenance<T> {
    const defined = declare(
      slot,
      (item) =>
        ({
          kind: item.kind,
          name: item.name,
          description: item.description,
          ...this.parser.parse(item),
          at: item.at,
        }) as T,
    );
    this.checker.check(defined);
    return { ...defined, ...this.provenance<T>(slot, (previous) => this.formal<T>(previous)) };
  }

  helper(slot: Slot): Helper & Provenance<Helper> {
    const { item, module, previous } = slot;
    const clausesOf = (text: TextItem): Clause[] => (this.parser.parse(text) as Pick<Helper, 'clauses'>).clauses;
    if (slot.action === 'extend') {
      const extended = this.helper(previous as Slot);
      const clauses = isText(item) ? clausesOf(item) : (item as HelperExtension).clauses;
      this.checker.check({ ...extended, clauses });
      const description = `${extended.description} ${(item as HelperExtension).description}`.trim();
      const provenance = { module, replaces: extended, obsolete: undefined };
      return { ...extended, description, clauses: [...clauses, ...extended.clauses], ...provenance };
    }
    const defined = declare(slot, (text) => ({ ...readHelperHead(text, this.sorts), clauses: clausesOf(text) }));
    this.checker.check(defined);
    return { ...defined, ...this.provenance<Helper>(slot, (earlier) => this.helper(earlier)) };
  }

  /** What was replaced is kept only to be shown, and may use syntax that went with it. */
  private provenance<T>({ module, previous }: Slot, read: (slot: Slot) => T & Provenance<T>): Provenance<T> {
    if (previous === undefined) return { module };
    const written = isText(previous.item) ? previous.item : undefined;
    const replaces = written && this.parser.isObsolete(written) ? undefined : ifStillValid(() => read(previous));
    if (replaces !== undefined) return { module, replaces };
    return { module, obsolete: { module: previous.module, ...(written && { text: written.text.trimEnd() }) } };
  }
}

function ifStillValid<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RaylabError) return undefined;
    throw error;
  }
}

function build(plan: ModulePlan, sources: readonly Source[], { parser, cache }: AssembleOptions): RuleSet {
  const patched = new Patched(plan);
  const sorts = new SortTable(patched.syntaxChanges);
  checkSorts(sorts);
  const { roots } = sorts;
  const signature = new Signature(sorts.declarations);
  const judgments = byName(
    patched.slots('judgment').map((slot) => declare<JudgmentDeclaration>(slot, (item) => readJudgment(item, roots))),
  );
  const heads = byName(
    patched.slots('helper').map((slot) => declare(definitionOf(slot), (item) => readHelperHead(item, sorts))),
  );
  const syntax: Syntax = { signature, roots, judgments, helpers: heads };
  const given = patched
    .slots('given')
    .map((slot) => declare<Given>(slot, (item) => readGiven(item, roots)))
    .at(0);
  checkNotations(syntax, sorts, given);
  const definitions = new Definitions(sorts, syntax, new CachedParser(syntax, parser, cache));
  const uses = patched.slots('use').map((slot) => declare<Use>(slot, readUse));
  const ruleSet: RuleSet = {
    name: plan.set.name,
    modules: [...plan.base, ...plan.added].map(({ kind, name, description, needs }) => ({
      kind,
      name,
      description,
      needs,
    })),
    signature,
    judgments,
    rules: patched.slots('rule').map((slot) => definitions.formal<Rule>(slot)),
    helpers: byName(patched.slots('helper').map((slot) => definitions.helper(slot))),
    properties: patched.slots('property').map((slot) => definitions.formal<Property>(slot)),
    roles: Object.fromEntries(uses.map(({ role, name }) => [role, name])),
    ...(given && { given: { name: given.name, sort: given.sort } }),
    ...(plan.language !== undefined && { language: plan.language }),
    notices: plan.notices,
    sources,
  };
  checkRoles(ruleSet, uses);
  checkScopes(ruleSet);
  return ruleSet;
}

/** Applies a set's modules, leaves out `without`, applies `with`, and checks all of it against the final signature. */
export function assemble(catalogue: Catalogue, selection: Selection = {}, options: AssembleOptions = {}): RuleSet {
  const sources: Source[] = [];
  return quoting(sources, () => {
    const plan = new ModuleResolver(catalogue, sources).plan(selection);
    const cached = { ...options, cache: options.cache ?? emptyParseCache() };
    try {
      return build(plan, sources, cached);
    } catch (error) {
      if (!(error instanceof RaylabError && error.diagnostic.code === 'ambiguous') || plan.added.length === 0)
        throw error;
      // Syntax that a patch adds must not make an inherited rule ambiguous: that keeps the reading it has without it.
      ifStillValid(() => build({ ...plan, added: [] }, sources, cached));
      return build(plan, sources, cached);
    }
  });
}
