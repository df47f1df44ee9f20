import type { Helper, JudgmentDeclaration, Rule, Term } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import type { Plan } from '../plan/plan.js';
import { positionsOf } from '../plan/premise.js';
import { argSortsOf } from '../rules/signature.js';
import type { Semantics } from '../semantics.js';

/** A typing rule, seen as a way to build a term. */
export interface Production {
  readonly plan: Plan;
  /** The constructor that it types, or else the sort. */
  readonly builds: string;
  readonly tags: ReadonlySet<number>;
  /** Whether what it builds has terms among its parts. */
  readonly nests: boolean;
  /** Whether its conclusion spells out a type, so that it brings a goal nearer. */
  readonly introduces: boolean;
}

/** The judgment that has the `typing` role, and the `check` helper that leads to it. */
export interface Typing {
  readonly check: readonly Plan[];
  readonly programSort: string;
  readonly judgment: string;
  readonly termSort: string;
  readonly outputSorts: readonly string[];
  /** Which input is the term: the one that the most rules take apart. */
  readonly subject: number;
  readonly productions: readonly Production[];
}

export function typingOf({ ruleSet, signature, plans }: Semantics): Typing {
  const needed = (role: 'typing' | 'check'): string =>
    ruleSet.roles[role] ??
    refuse('missing-role', `${ruleSet.name} cannot generate programs: it has no "use … as ${role}"`);
  const judgment = needed('typing');
  const checker = ruleSet.helpers.get(needed('check')) as Helper;
  const declaration = ruleSet.judgments.get(judgment) as JudgmentDeclaration;
  const sortsOf = (mode: string): string[] =>
    argSortsOf(declaration.notation).filter((_, i) => declaration.modes[i] === mode);
  const inputSorts = sortsOf('in');
  const rules = plans.ofJudgment(judgment).map((plan) => ({
    plan,
    ...positionsOf(declaration, (plan.owner as Rule).conclusion),
  }));
  const takenApart = inputSorts.map((_, i) => rules.filter(({ inputs }) => inputs[i].term.kind === 'node').length);
  const subject = takenApart.lastIndexOf(Math.max(...takenApart));
  const termSort = inputSorts[subject];

  const shapeOf = (pattern: Term): Pick<Production, 'builds' | 'tags' | 'nests'> => {
    const declared = pattern.kind === 'node' ? signature.findConstructor(pattern.name) : undefined;
    if (declared === undefined) {
      const sort = pattern.kind === 'meta' ? pattern.sort : termSort;
      return { builds: sort, tags: signature.sort(sort).tags, nests: signature.includes(sort, termSort) };
    }
    const nests = declared.argSorts.some((sort) => signature.includes(sort.replace(/\*$/, ''), termSort));
    return { builds: declared.name, tags: new Set([declared.tag]), nests };
  };
  const productions = rules.map(({ plan, inputs, outputs }) => ({
    plan,
    ...shapeOf(inputs[subject].term),
    introduces: outputs.some(({ term }) => term.kind !== 'meta'),
  }));
  const check = plans.ofHelper(checker.name);
  const [programSort] = argSortsOf(checker.notation);
  return { check, programSort, judgment, termSort, outputSorts: sortsOf('out'), subject, productions };
}
