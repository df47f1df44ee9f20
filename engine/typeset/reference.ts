import type { Helper, JudgmentDeclaration, Property, Rule } from '../../spec/rule.generated.js';
import type { Provenance, RuleSet } from '../rules/rule-set.js';
import { anchorOf } from './escape.js';
import type { Figure } from './figures.js';
import { sortsInReadingOrder } from './sorts.js';

export interface OutputFile {
  readonly path: string;
  readonly content: string | Uint8Array;
}

/** Why a definition is not as its base set has it. */
export interface Change {
  /** `Defined by the repair tail`, or `Changed by the variant close` */
  readonly what: string;
  readonly why: string;
  /** What it replaces: as it was written, if that is in a notation which the set no longer has. */
  readonly earlier?: { readonly module: string; readonly figure?: Figure; readonly text?: string };
}

export interface Entry {
  readonly anchor: string;
  readonly figure: Figure;
  /** The latest first. */
  readonly changes: readonly Change[];
}

export interface Section {
  readonly anchor: string;
  readonly title: string;
  readonly judgment?: JudgmentDeclaration;
  readonly entries: readonly Entry[];
}

/** What every format shows, in reading order. */
export interface Reference {
  readonly title: string;
  readonly modules: RuleSet['modules'];
  readonly sections: readonly Section[];
}

type Definition = Rule | Helper | Property;

function changesOf(ruleSet: RuleSet, latest: Definition & Provenance<Definition>): Change[] {
  const changes: Change[] = [];
  for (let version: typeof latest | undefined = latest; version !== undefined; version = version.replaces) {
    const { module: name, replaces, obsolete }: Provenance<Definition> = version;
    const earlier = replaces ? { figure: replaces, module: replaces.module } : obsolete;
    const module = ruleSet.modules.find((candidate) => candidate.name === name);
    if (earlier === undefined && (module === undefined || module === ruleSet.modules[0])) break;
    changes.push({
      what: `${earlier ? 'Changed' : 'Defined'} by the ${module?.kind ?? 'module'} ${name}`,
      why: module?.description ?? '',
      earlier,
    });
  }
  return changes;
}

/** A set, and what was added to it beyond its own repairs. */
export function titleOf({ name, modules }: RuleSet): string {
  const added = modules.filter(({ kind }) => kind === 'variant' || kind === 'patch').map((module) => module.name);
  return added.length === 0 ? name : `${name} with ${added.join(', ')}`;
}

export function referenceOf(ruleSet: RuleSet): Reference {
  const { judgments, helpers, rules, properties, modules } = ruleSet;
  const entry = (figure: Figure, changes: Change[] = []): Entry => ({
    anchor: anchorOf(figure.kind, figure.name),
    figure,
    changes,
  });
  const entries = (definitions: Iterable<Definition & Provenance<Definition>>): Entry[] =>
    [...definitions].map((definition) => entry(definition, changesOf(ruleSet, definition)));
  const firstRule = ({ name }: JudgmentDeclaration): number =>
    rules.findIndex(({ conclusion }) => conclusion.name === name) >>> 0;
  const sections: Section[] = [
    { anchor: 'syntax', title: 'Syntax', entries: sortsInReadingOrder(ruleSet).map((sort) => entry(sort)) },
    { anchor: 'helpers', title: 'Helpers', entries: entries(helpers.values()) },
    ...[...judgments.values()]
      .sort((a, b) => firstRule(a) - firstRule(b))
      .map((judgment) => ({
        anchor: anchorOf('judgment', judgment.name),
        title: judgment.name,
        judgment,
        entries: entries(rules.filter(({ conclusion }) => conclusion.name === judgment.name)),
      })),
    { anchor: 'properties', title: 'Properties', entries: entries(properties) },
  ];
  const title = `The rules of ${titleOf(ruleSet)}`;
  return {
    title,
    modules,
    sections: sections.filter((section) => section.judgment !== undefined || section.entries.length > 0),
  };
}
