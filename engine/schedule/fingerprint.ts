import type { RuleSet } from '../rules/rule-set.js';
import type { Signature } from '../rules/signature.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import { Hole, Name, type Value, unpack } from '../terms/value.js';
import type { Fingerprints } from './schedule.js';

/** 64 bits from two multiplicative hashes. It notices edits; it does not resist forgery. */
class Digest {
  private low = 0x811c9dc5;
  private high = 0x2f6b1d37;

  add(word: string): void {
    this.addUnit(word.length);
    for (let i = 0; i < word.length; i++) this.addUnit(word.charCodeAt(i));
  }

  toString(): string {
    return [this.high, this.low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
  }

  private addUnit(unit: number): void {
    this.low = Math.imul(this.low ^ unit, 0x01000193);
    this.high = Math.imul(this.high ^ (this.high >>> 15) ^ unit, 0x5bd1e995);
  }
}

function headAndParts(signature: Signature, term: Value): [string, readonly Value[]] {
  if (typeof term !== 'object') return [`=${term}`, []];
  // Not what it stands for: that depends on whether the program has been type-checked yet.
  if (term instanceof Hole) return ['?', []];
  if (term instanceof Name) return [`"${term.text}`, []];
  if (term instanceof Seq) return [`[${term.size}`, term.toArray()];
  if (term instanceof NameMap) return [`{${term.size}`, signature.entries(term).flat()];
  return [`(${signature.constructorAt(term.tag)?.name ?? ''}`, unpack(term)];
}

function fingerprintTerms(signature: Signature, terms: readonly Value[]): string {
  const digest = new Digest();
  const pending = [...terms];
  for (let term = pending.pop(); term !== undefined; term = pending.pop()) {
    const [head, parts] = headAndParts(signature, term);
    digest.add(head);
    for (const part of parts) pending.push(part);
  }
  return digest.toString();
}

/** Keys of rule data that record where and how something was written, not what it means. */
const PRESENTATION = new Set(['at', 'description', 'gloss', 'spaced', 'brackets', 'module', 'replaces', 'obsolete']);

function fingerprintRules(set: RuleSet): string {
  const digest = new Digest();
  const pending: unknown[] = [
    set.signature.declarations,
    [...set.judgments.values()],
    [...set.helpers.values()],
    set.rules,
    set.roles,
  ];
  while (pending.length > 0) {
    const data = pending.pop();
    if (typeof data !== 'object' || data === null) {
      digest.add(JSON.stringify(data));
      continue;
    }
    const entries = Object.entries(data).filter(([key, part]) => part !== undefined && !PRESENTATION.has(key));
    digest.add(`{${entries.length}`);
    for (const [key, part] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) pending.push(part, key);
  }
  return digest.toString();
}

/** `program` is the program's term, or the terms of a written configuration. */
export function fingerprintsOf(set: RuleSet, ...program: Value[]): Fingerprints {
  return { program: fingerprintTerms(set.signature, program), rules: fingerprintRules(set) };
}
