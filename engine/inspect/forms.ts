import type { Rule, Span } from '../../spec/rule.generated.js';
import { printTerm } from '../print/index.js';
import { layoutConstructor } from '../print/items.js';
import { Layout } from '../print/layout.js';
import { renderText } from '../print/text.js';
import type { RuleSet } from '../rules/rule-set.js';
import { argSortsOf } from '../rules/signature.js';
import { reachOfStep } from './reach.js';
import { Facts, type Shape, Unknown, settled, tagsOf } from './shapes.js';
import { Supposition, argsOf } from './supposition.js';

/** A constructor of expressions, or a whole sort that they include. */
export interface Form {
  readonly name: string;
  readonly written: string;
  readonly at?: Span;
}

/** The sort of expressions is that of the last input of the judgment that types them. */
function expressionSort({ judgments, roles }: RuleSet): string | undefined {
  const typing = roles.typing === undefined ? undefined : judgments.get(roles.typing);
  return typing && argSortsOf(typing.notation)[typing.modes.lastIndexOf('in')];
}

/** The largest forms of a sort that have none of these tags. */
function formsOutside(ruleSet: RuleSet, sort: string, covered: ReadonlySet<number>): Form[] {
  const { signature } = ruleSet;
  const shape = signature.declarations.find(({ name }) => name === sort)?.shape;
  if (shape?.kind !== 'union') return [];
  const included = shape.includes.flatMap((name): Form[] => {
    if ([...signature.sort(name).tags].some((tag) => covered.has(tag))) return formsOutside(ruleSet, name, covered);
    const { roots = [name], description = '', at } = signature.declarations.find((other) => other.name === name) ?? {};
    const gloss = description.replace(/[.;:][^]*/, '').toLowerCase() || name;
    return [{ name, written: `${printTerm(ruleSet, { kind: 'meta', name: roots[0], sort: name })} (${gloss})`, at }];
  });
  const own = signature.constructors
    .filter((declared) => declared.sort === sort && !covered.has(declared.tag))
    .map((declared): Form => {
      const notation = renderText(layoutConstructor(new Layout(ruleSet), declared));
      return { name: declared.name, written: `${notation} (${declared.gloss ?? declared.name})`, at: declared.at };
    });
  return [...included, ...own];
}

/** The tags that a rule's inputs single out where an expression stands. What matches any expression singles out none. */
function singledOut(ruleSet: RuleSet, rule: Rule, sort: string, onlySubject: boolean): number[] {
  const { signature } = ruleSet;
  const all = signature.sort(sort).tags;
  const judgment = ruleSet.judgments.get(rule.conclusion.name);
  const sorts = argSortsOf(judgment?.notation ?? []).filter((_, i) => judgment?.modes[i] === 'in');
  const inputs = new Supposition(ruleSet, new Facts()).rule(rule);
  const pending = inputs.map((shape, i): [Shape, string] => [shape, sorts[i]]).slice(onlySubject ? -1 : 0);
  const tags: number[] = [];
  for (const [part, position] of pending) {
    const shape = settled(part);
    if (position === sort && tagsOf(shape).length < all.size) tags.push(...tagsOf(shape));
    if (shape instanceof Unknown || onlySubject) continue;
    signature.constructorAt(shape.tag)?.argSorts.forEach((argSort, i) => pending.push([shape.parts[i], argSort]));
  }
  return tags;
}

/** A rule that steps inside a form and builds it again does not reduce that form. */
function rebuiltBy(ruleSet: RuleSet, { premises, conclusion }: Rule): number[] {
  if (!premises.some((premise) => premise.kind === 'judgment' && premise.name === conclusion.name)) return [];
  return argsOf(ruleSet, conclusion, 'out').flatMap((term) =>
    term.kind === 'node' ? (ruleSet.signature.findConstructor(term.name)?.tag ?? []) : [],
  );
}

export function formsWithoutReduction(ruleSet: RuleSet): Form[] {
  const { signature, rules, roles } = ruleSet;
  const sort = expressionSort(ruleSet);
  if (sort === undefined || roles.step === undefined) return [];
  const { judgments, helpers } = reachOfStep(ruleSet);
  const reduced = rules
    .filter(({ conclusion }) => judgments.has(conclusion.name))
    .flatMap((rule) => singledOut(ruleSet, rule, sort, false).filter((tag) => !rebuiltBy(ruleSet, rule).includes(tag)));
  // A variable needs no rule if a helper substitutes for it.
  const substituted = helpers.flatMap(({ notation, clauses, result }) =>
    argSortsOf(notation).flatMap((argSort, i) =>
      clauses.flatMap(({ args: { [i]: arg } }) =>
        result === sort && argSort === sort && arg.kind === 'meta' && signature.sort(arg.sort).kind === 'name'
          ? [...signature.sort(arg.sort).tags]
          : [],
      ),
    ),
  );
  const erased = signature.constructors.filter((declared) => declared.static).map(({ tag }) => tag);
  return formsOutside(ruleSet, sort, new Set([...reduced, ...substituted, ...erased]));
}

export function formsWithoutTyping(ruleSet: RuleSet): Form[] {
  const sort = expressionSort(ruleSet);
  if (sort === undefined) return [];
  const typing = ruleSet.rules.filter(({ conclusion }) => conclusion.name === ruleSet.roles.typing);
  return formsOutside(ruleSet, sort, new Set(typing.flatMap((rule) => singledOut(ruleSet, rule, sort, true))));
}
