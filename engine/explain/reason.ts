import type { Term } from '../../spec/rule.generated.js';
import { bindingsOf } from '../match/derivation.js';
import type { Attempt } from '../match/failure.js';
import { type Formula, subformulas } from '../plan/metavariables.js';
import type { Instruction } from '../plan/plan.js';
import { type Limits, printInstance, printJudgment, printTerm, printValue } from '../print/index.js';
import type { RuleSet } from '../rules/rule-set.js';
import { argSortsOf } from '../rules/signature.js';
import type { Seq } from '../terms/seq.js';
import { subterms } from '../terms/traverse.js';
import { Hole, type Value } from '../terms/value.js';
import { needsUnknown } from './blame.js';

export const BRIEF: Limits = { depth: 5, width: 6 };

export interface Reason {
  readonly kind: 'mismatch' | 'undefined' | 'underivable' | 'unknown' | 'length' | 'false';
  readonly text: string;
  readonly expected?: string;
  readonly found?: string;
}

/** What the rule set calls a collection: `queue`, rather than `Value*`. */
function nounFor({ signature }: RuleSet, sort: string): string {
  const aliases = signature.declarations.filter(({ name }) => signature.sort(name).name === sort);
  return aliases.length === 1
    ? aliases[0].name.toLowerCase()
    : signature.sort(sort).kind === 'seq'
      ? 'sequence'
      : 'collection';
}

/** The order of arguments in a judgment's notation, with its outputs left open. */
export function inNotationOrder(ruleSet: RuleSet, judgment: string, inputs: readonly Value[]): (Value | undefined)[] {
  let next = 0;
  return (ruleSet.judgments.get(judgment)?.modes ?? []).map((mode) => (mode === 'in' ? inputs[next++] : undefined));
}

function shareUnknown(one: Value, other: Value): boolean {
  const unknowns = new Set([...subterms(one)].filter((part) => part instanceof Hole));
  return unknowns.size > 0 && [...subterms(other)].some((part) => part instanceof Hole && unknowns.has(part));
}

class Reasoner {
  private readonly bindings: Map<string, Value>;

  constructor(
    private readonly ruleSet: RuleSet,
    private readonly attempt: Attempt,
    private readonly instruction: Instruction,
  ) {
    this.bindings = bindingsOf(instruction.site.scope, attempt.slots);
    // `H(o1)` reads better than the whole map applied to its key.
    const pending: Formula[] = instruction.site.focus ? [instruction.site.focus] : [];
    for (const formula of pending) {
      const map = formula.kind === 'op' && formula.op === 'lookup' ? formula.args[0] : undefined;
      if (map?.kind === 'meta') this.bindings.delete(map.name);
      pending.push(...subformulas(formula));
    }
  }

  reason(): Reason {
    const { instruction, ruleSet } = this;
    const { term, part, focus } = instruction.site;
    if (needsUnknown(this.attempt)) {
      return { kind: 'unknown', text: `${term ? this.instance(term) : 'it'} depends on a type that is not known yet` };
    }
    if (instruction.op === 'derive') {
      const inputs = inNotationOrder(
        ruleSet,
        instruction.judgment,
        instruction.args.map((slot) => this.attempt.slots[slot]),
      );
      return {
        kind: 'underivable',
        text: `no rule derives ${printJudgment(ruleSet, instruction.judgment, inputs, BRIEF)}`,
      };
    }
    if (instruction.op === 'loop') return this.lengths(instruction.over);
    if (term !== undefined) return this.undefinedTerm(term);
    if (part !== undefined) return this.mismatch(part.pattern, part.subject);
    const text =
      focus?.kind === 'cases'
        ? 'none of its cases applies'
        : `${focus ? printInstance(ruleSet, focus, this.bindings, BRIEF) : 'it'} is false`;
    return { kind: 'false', text };
  }

  private value(slot: number): string {
    const value = this.attempt.slots[slot];
    const { signature } = this.ruleSet;
    const bound =
      value instanceof Hole && signature.declarations.find(({ name }) => signature.sort(name).tags === value.tags);
    return bound ? `some ${bound.name}` : printValue(this.ruleSet, value, BRIEF);
  }

  private instance(term: Term): string {
    return printInstance(this.ruleSet, term, this.bindings, BRIEF);
  }

  private lengths(over: readonly number[]): Reason {
    const sizes = over.map((slot) => String((this.attempt.slots[slot] as Seq).size));
    const [found, expected] = [sizes[0], sizes.find((size) => size !== sizes[0]) ?? sizes[0]];
    return {
      kind: 'length',
      text: `expected ${expected} ${expected === '1' ? 'item' : 'items'}, found ${found}`,
      expected,
      found,
    };
  }

  private undefinedTerm(term: Term): Reason {
    const { instruction, ruleSet } = this;
    const written = printTerm(ruleSet, term);
    if (instruction.op === 'is' || instruction.op === 'narrow') {
      const found = this.value(instruction.from);
      return { kind: 'mismatch', text: `${written} is ${found}, which is not of the sort needed there`, found };
    }
    if (instruction.op === 'primitive' && instruction.name === 'lookup') {
      const map =
        term.kind === 'op' && term.op === 'lookup' ? printTerm(ruleSet, term.args[0]) : this.value(instruction.args[0]);
      return { kind: 'undefined', text: `${map} has no entry for ${this.value(instruction.args[1])}` };
    }
    const args = instruction.op === 'call' && term.kind === 'call' ? instruction.args : undefined;
    if (args === undefined || term.kind !== 'call')
      return { kind: 'undefined', text: `${this.instance(term)} is undefined` };
    const values = new Map(args.map((slot, i) => [`#${i}`, this.attempt.slots[slot]]));
    const sorts = argSortsOf(ruleSet.helpers.get(term.name)?.notation ?? []);
    const call: Term = { ...term, args: sorts.map((sort, i) => ({ kind: 'meta', name: `#${i}`, sort })) };
    return { kind: 'undefined', text: `${printInstance(ruleSet, call, values, BRIEF)} is undefined` };
  }

  private mismatch(pattern: Term, subject: number): Reason {
    const { instruction, ruleSet } = this;
    const { whole = { pattern, subject }, focus } = instruction.site;
    const written = printTerm(ruleSet, pattern);
    const isCompared = instruction.op === 'same' && instruction.left === subject;
    const [expected, found] = [
      isCompared ? this.value(instruction.right) : this.instance(pattern),
      this.value(subject),
    ];
    if (focus?.kind === 'judgment' && whole.subject !== subject) {
      const [all, foundAll] = [this.instance(whole.pattern), this.value(whole.subject)];
      return { kind: 'mismatch', text: `expected ${all}, found ${foundAll}`, expected: all, found: foundAll };
    }
    let text = `expected ${expected}, found ${found}`;
    if (pattern.kind === 'op' && (pattern.op === 'cons' || pattern.op === 'snoc')) {
      text = `it needed a ${nounFor(ruleSet, pattern.sort)} with something in it, ${written}, but found ${found}`;
    } else if (pattern.kind === 'collection' && pattern.items.length === 0) {
      text = `it needed an empty ${nounFor(ruleSet, pattern.sort)}, but found ${found}`;
    } else if (pattern.kind === 'meta' && !isCompared) {
      text = `expected ${written} of sort ${pattern.sort}, found ${found}`;
    } else if (isCompared && shareUnknown(this.attempt.slots[instruction.right], this.attempt.slots[subject])) {
      text += ', which would have to contain itself';
    }
    return { kind: 'mismatch', text, expected, found };
  }
}

/** Why the attempt got no further, with the actual values. */
export function reasonFor(ruleSet: RuleSet, attempt: Attempt): Reason {
  const { instruction } = attempt;
  return instruction === undefined
    ? { kind: 'false', text: 'it does not apply' }
    : new Reasoner(ruleSet, attempt, instruction).reason();
}
