import type { Helper, JudgmentDeclaration, Property, Role, Rule } from '../../spec/rule.generated.js';
import type { Source } from '../diagnostic.js';
import type { Signature } from './signature.js';

export interface ModuleInfo {
  readonly kind: 'set' | 'repair' | 'variant' | 'patch';
  readonly name: string;
  readonly description: string;
  readonly needs: readonly string[];
}

/** Where a rule, helper or property came from, and what stood under its name before. */
export interface Provenance<T> {
  readonly module: string;
  readonly replaces?: T & Provenance<T>;
  /** In place of `replaces`, if that uses syntax which the set no longer has. Rule data has no text. */
  readonly obsolete?: { readonly module: string; readonly text?: string };
}

/** A base with its patches applied. Every list and map is in reading order. */
export interface RuleSet {
  readonly name: string;
  readonly modules: readonly ModuleInfo[];
  readonly signature: Signature;
  readonly judgments: ReadonlyMap<string, JudgmentDeclaration>;
  readonly rules: readonly (Rule & Provenance<Rule>)[];
  readonly helpers: ReadonlyMap<string, Helper & Provenance<Helper>>;
  readonly properties: readonly (Property & Provenance<Property>)[];
  /** The judgment or helper that plays each role. */
  readonly roles: Readonly<Partial<Record<Role, string>>>;
  /** The metavariable that every rule may use without binding it. The `context` role gives its value. */
  readonly given?: { readonly name: string; readonly sort: string };
  /** The front end that reads its programs. Without one they are written in the declared notation. */
  readonly language?: string;
  /** Said to the user: what else was left out with a repair. */
  readonly notices: readonly string[];
  readonly sources: readonly Source[];
}
