import { quoting } from '../../engine/diagnostic.js';
import { readItems } from '../../engine/notation/items.js';
import { formulaParser } from '../../engine/notation/parser.js';
import { printDefinition, printJudgment } from '../../engine/print/index.js';
import { type Catalogue, assemble } from '../../engine/rules/assemble.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import { Semantics } from '../../engine/semantics.js';
import { normalizeSource } from '../../engine/text.js';
import { type Site, type SiteSelection, catalogueOf } from '../../library/site.js';
import type { Helper, Property, Rule } from '../../spec/rule.generated.js';
import { type DefinitionText, type Loaded, PATCH_FILE } from '../protocol.js';

export interface PageRules extends Pick<Loaded, 'definitions' | 'conclusion' | 'notices'> {
  readonly semantics: Semantics;
}

function definitionOf(ruleSet: RuleSet, definition: Rule | Helper | Property): DefinitionText {
  const { kind, name, at } = definition;
  // A rule is given as its author laid it out. A helper may be spread over several files.
  const source = kind === 'helper' ? undefined : ruleSet.sources.find(({ file }) => file === at?.file);
  const written = source && readItems(source).find((item) => item.kind === kind && item.at.line === at?.line);
  const text = written?.text ?? printDefinition(ruleSet, definition);
  return { kind, name, body: text.slice(text.indexOf('\n') + 1).trimEnd() };
}

/** Most rules belong to the judgment that the step rules hand their work to. */
function conclusionOf(ruleSet: RuleSet): string {
  const { step } = ruleSet.roles;
  const premises = ruleSet.rules.filter(({ conclusion }) => conclusion.name === step).flatMap((rule) => rule.premises);
  const name = premises.find((premise) => premise.kind === 'judgment')?.name ?? step;
  return name === undefined ? '' : printJudgment(ruleSet, name, []);
}

/** Assembles rule sets from a site's modules, and keeps the last. */
export class RuleShelf {
  private readonly catalogue: Catalogue;
  private kept: { key: string; rules: PageRules } | undefined = undefined;

  constructor(private readonly site: Site) {
    this.catalogue = catalogueOf(site.modules);
  }

  load({ rules, without, with: additions }: SiteSelection, patch: string): PageRules {
    const key = JSON.stringify([rules, without, additions, patch]);
    if (this.kept?.key === key) return this.kept.rules;
    const file = normalizeSource({ file: PATCH_FILE, text: patch });
    const own = readItems(file).length === 0 ? [] : [{ name: PATCH_FILE, files: [file] }];
    const { cache } = this.site;
    cache.entries = cache.entries.filter((entry) => entry.file !== PATCH_FILE);
    const ruleSet = assemble(
      this.catalogue,
      { rules, without, with: [...additions, ...own] },
      { parser: formulaParser, cache },
    );
    const loaded = {
      semantics: quoting(ruleSet.sources, () => new Semantics(ruleSet)),
      definitions: [...ruleSet.rules, ...ruleSet.helpers.values(), ...ruleSet.properties].map((each) =>
        definitionOf(ruleSet, each),
      ),
      conclusion: conclusionOf(ruleSet),
      notices: ruleSet.notices,
    };
    this.kept = { key, rules: loaded };
    return loaded;
  }
}
