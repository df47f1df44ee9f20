import type { Rule, Span } from '../../spec/rule.generated.js';
import { type Diagnostic, withExcerpt } from '../diagnostic.js';
import type { RuleSet } from '../rules/rule-set.js';
import { type Form, formsWithoutReduction, formsWithoutTyping } from './forms.js';
import { reachOf } from './reach.js';
import { Facts, type Shape } from './shapes.js';
import { type Goal, Supposition } from './supposition.js';

export interface LintFinding extends Diagnostic {
  readonly code: 'overlap' | 'never-fires' | 'no-reduction' | 'no-typing' | 'drops-observe';
  /** The rules, or the constructor or sort, that it is about. */
  readonly subjects: readonly string[];
}

/** How far premises are followed into other rules and helpers, and how many ways are tried, before "maybe". */
const [DEEPEST, MOST_WAYS] = [3, 2000];

/** False only if these rules plainly cannot all apply to one input. */
function mayApply(ruleSet: RuleSet, rules: readonly Rule[]): boolean {
  const facts = new Facts();
  let ways = 0;
  const mayHold = (goals: readonly Goal[], depth: number): boolean =>
    goals.length === 0 ||
    depth === 0 ||
    goals[0].some((way) =>
      facts.supposing(() => {
        if (++ways > MOST_WAYS) return true;
        const needed = way();
        return facts.isConsistent() && mayHold(needed, depth - 1) && mayHold(goals.slice(1), depth);
      }),
    );
  let inputs: Shape[] = [];
  const goals = rules.flatMap((rule) => {
    const supposition = new Supposition(ruleSet, facts);
    inputs = supposition.rule(rule, inputs);
    return supposition.goals;
  });
  // One at a time first, which finds most conflicts without trying every combination.
  return facts.isConsistent() && goals.every((goal) => mayHold([goal], DEEPEST)) && mayHold(goals, DEEPEST);
}

function finding(code: LintFinding['code'], subjects: string[], message: string, at?: Span): LintFinding {
  return { code, subjects, message, at };
}

/** Overlap matters where it is a choice of step or of output. The error judgment takes the first rule that applies. */
function overlaps(ruleSet: RuleSet): LintFinding[] {
  return [...ruleSet.judgments.values()]
    .filter(({ name, modes }) => modes.includes('out') && name !== ruleSet.roles.error)
    .flatMap(({ name }) => {
      const rules = ruleSet.rules.filter(({ conclusion }) => conclusion.name === name);
      return rules.flatMap((rule, i) =>
        rules
          .slice(0, i)
          .filter((earlier) => mayApply(ruleSet, [earlier, rule]))
          .map(({ name: other }) => {
            return finding(
              'overlap',
              [other, rule.name],
              `${rule.name} and ${other} may apply to the same input`,
              rule.at,
            );
          }),
      );
    });
}

function deadRules(ruleSet: RuleSet): LintFinding[] {
  const asked = reachOf(
    ruleSet,
    Object.values(ruleSet.roles),
    ruleSet.properties.flatMap(({ premises }) => premises),
  );
  return ruleSet.rules.flatMap((rule) => {
    const { name, conclusion, at } = rule;
    const dead = (why: string): LintFinding[] => [finding('never-fires', [name], `${name} can never fire: ${why}`, at)];
    if (!asked.judgments.has(conclusion.name)) return dead(`no role, property or rule leads to ${conclusion.name}`);
    return mayApply(ruleSet, [rule])
      ? []
      : dead('its premises contradict each other, or ask for what no rule or clause gives');
  });
}

function droppedObservations({ rules }: RuleSet): LintFinding[] {
  return rules.flatMap(({ name, observations, replaces, at }) => {
    const dropped = new Set(replaces?.observations.map(({ what }) => what));
    for (const { what } of observations) dropped.delete(what);
    const lines = [...dropped].map((what) => `observe ${what}`).join(', ');
    const message = `${name} drops what the rule that it replaces reported to outcomes and metrics: ${lines}`;
    return dropped.size === 0 ? [] : [finding('drops-observe', [name], message, at)];
  });
}

/** What looks wrong in a rule set, from its rule data alone. */
export function lint(ruleSet: RuleSet): LintFinding[] {
  const lacking = (kind: 'reduction' | 'typing', forms: Form[]): LintFinding[] =>
    forms.map(({ name, written, at }) => finding(`no-${kind}`, [name], `no ${kind} rule for ${written}`, at));
  return [
    ...lacking('reduction', formsWithoutReduction(ruleSet)),
    ...lacking('typing', formsWithoutTyping(ruleSet)),
    ...deadRules(ruleSet),
    ...overlaps(ruleSet),
    ...droppedObservations(ruleSet),
  ].map((found) => ({ ...found, excerpt: withExcerpt(found, ruleSet.sources).excerpt }));
}
