import type { Span } from '../../spec/rule.generated.js';
import { formatDiagnostic, refuse, withExcerpt } from '../diagnostic.js';
import { formsWithoutReduction } from '../inspect/forms.js';
import type { Attempt } from '../match/failure.js';
import { CONCLUSION_INPUTS, type Plan } from '../plan/plan.js';
import { printPremise, printValue } from '../print/index.js';
import type { Program, State } from '../program.js';
import { errorOf } from '../run/outcome.js';
import type { Semantics } from '../semantics.js';
import { subterms } from '../terms/traverse.js';
import { Node, type Value, tagOf, unpack } from '../terms/value.js';
import { NEAREST_SHOWN, inputsOf, premiseOf } from './blame.js';
import { type Miss, type ShownPremise, formatMiss, formatPremises, missOf, premisesOf, valueShower } from './miss.js';

type Placed = Pick<Program, 'source' | 'origins'>;

export interface StuckThread {
  readonly thread: string;
  /** The kind of error, if the rules see one. Then it is the program that is at fault, and no rule is near. */
  readonly error?: string;
  readonly at?: Span;
  readonly excerpt?: string;
  readonly frame: string;
  /** The form that it has come to, if no reduction rule is about that form at all. */
  readonly lacking?: string;
  readonly nearest: readonly Miss[];
}

interface Candidate {
  readonly attempt: Attempt;
  /** The nodes that it and the rules above it matched by constructor. The more there are, the nearer it came. */
  readonly matched: readonly Value[];
}

function matchedBy({ plan, slots, instruction }: Attempt): Value[] {
  const isSame = (site: Plan['code'][number]['site']): boolean => site.premise === instruction?.site.premise;
  const end = plan.code.findIndex((next) => next === instruction);
  const passed = plan.code.slice(0, end >= 0 ? end : plan.code.findIndex(({ site }) => isSame(site)));
  return passed.flatMap((next) => (next.op === 'is' || next.op === 'narrow' ? [slots[next.from]] : []));
}

/** Every rule that was tried, through the rules that only hand the work on. */
function candidatesOf(attempts: readonly Attempt[]): (Candidate & { delegates: boolean })[] {
  const found: (Candidate & { delegates: boolean })[] = [];
  const pending = attempts.map((attempt): [Attempt, readonly Value[]] => [attempt, []]);
  for (const [attempt, above] of pending) {
    // Only the innermost few say anything about nearness, and congruence rules can nest very deeply.
    const matched = [...above.slice(-200), ...matchedBy(attempt)];
    const inner = attempt.instruction?.op === 'derive' ? (attempt.attempts ?? []) : [];
    found.push({ attempt, matched, delegates: inner.length > 0 });
    for (const next of inner) pending.push([next, matched]);
  }
  return found;
}

function nearestOf(attempts: readonly Attempt[]): Candidate[] {
  const held = ({ attempt }: Candidate): number => Math.max(0, premiseOf(attempt));
  // To miss by the sort of a metavariable is nearer than to want another constructor.
  const bySort = ({ attempt }: Candidate): number => Number(attempt.instruction?.site.part?.pattern.kind === 'meta');
  const ranked = candidatesOf(attempts)
    .filter(({ delegates }) => !delegates)
    .sort((a, b) => b.matched.length - a.matched.length || held(b) - held(a) || bySort(b) - bySort(a));
  const best = ranked.at(0);
  const isForThis = ({ attempt }: Candidate): boolean => premiseOf(attempt) !== CONCLUSION_INPUTS;
  const isNear = (other: Candidate): boolean =>
    best !== undefined &&
    (other.matched.length === best.matched.length ||
      (isForThis(other) && other.matched.length * 3 > best.matched.length * 2));
  const near = ranked.filter(isNear);
  if (best === undefined || held(best) > 0) return near.filter(isForThis).slice(0, NEAREST_SHOWN);
  // If no rule expects this form here, one that expects it elsewhere is what the user is looking for.
  const { instruction, slots } = best.attempt;
  const form = instruction?.op === 'is' ? tagOf(slots[instruction.from]) : undefined;
  const knowsForm = ({ attempt }: Candidate): boolean =>
    attempt.plan.code.some(
      (next) => next.op === 'is' && next.tags.size === 1 && form !== undefined && next.tags.has(form),
    );
  return [...new Set([...ranked.filter(knowsForm), ...near])].slice(0, NEAREST_SHOWN);
}

/** The term at which the nearest rule gave up, if it is of a form that no rule reduces. */
function unreducible(
  { ruleSet, signature }: Semantics,
  { attempt }: Candidate,
): { term: Value; form: string } | undefined {
  const { instruction, slots } = attempt;
  const term = instruction?.op === 'is' || instruction?.op === 'narrow' ? slots[instruction.from] : undefined;
  if (!(term instanceof Node)) return undefined;
  const form = formsWithoutReduction(ruleSet).find(({ name }) => name === signature.constructorAt(term.tag)?.name);
  return form && { term, form: form.written };
}

/** A thread that is built like a list is a stack, and its head is the top frame. */
function topOf({ signature }: Semantics, thread: Value): Value {
  const declared = thread instanceof Node ? signature.constructorAt(thread.tag) : undefined;
  const [head, tail, ...more] = declared?.argSorts ?? [];
  return declared && tail === declared.sort && !signature.overlaps(head, tail) && more.length === 0
    ? unpack(thread as Node)[0]
    : thread;
}

/** Where the thread is in the user's text: the last of `matched` that has a place, or else the first subterm with one. */
export function placeOf(
  semantics: Semantics,
  thread: Value,
  { origins }: Placed,
  matched: readonly Value[] = [],
): Span | undefined {
  const originOf = (value: Value): Span | undefined => (value instanceof Node ? origins.get(value)?.at : undefined);
  const inner = matched.map(originOf).findLast((at) => at !== undefined);
  if (inner !== undefined) return inner;
  for (const part of subterms(topOf(semantics, thread))) if (originOf(part) !== undefined) return originOf(part);
  return undefined;
}

/** Why each of these threads has no step. */
export function whyStuck(
  semantics: Semantics,
  state: State,
  threads: readonly { readonly name: string; readonly term: Value }[],
  program?: Placed,
): StuckThread[] {
  const { ruleSet } = semantics;
  return threads.map(({ name, term }) => {
    const nearest = nearestOf(
      semantics.matcher(state.given).explain(semantics.plans.ofStep(), [...state.shared, term]),
    );
    const best = nearest.at(0);
    const lacking = best && unreducible(semantics, best);
    const at =
      program && placeOf(semantics, term, program, [...(best?.matched ?? []), ...(lacking ? [lacking.term] : [])]);
    const { excerpt } = withExcerpt({ code: 'stuck', message: '', at }, program ? [program.source] : []);
    const error = errorOf(semantics, state, term);
    const frame = printValue(ruleSet, topOf(semantics, term), { depth: 4, width: 12 });
    const misses = error ? [] : nearest.map(({ attempt }) => missOf(ruleSet, attempt));
    return { thread: name, error, at, excerpt, frame, lacking: error ? undefined : lacking?.form, nearest: misses };
  });
}

export function formatStuck({ thread, error, at, excerpt, frame, lacking, nearest }: StuckThread): string {
  const message =
    error === undefined ? `thread ${thread} is stuck` : `thread ${thread} stopped with the error "${error}"`;
  const rules =
    nearest.length === 0 ? [] : ['the nearest rules:', ...nearest.flatMap(formatMiss).map((line) => `  ${line}`)];
  const notes = [
    `top frame: ${frame}`,
    ...(lacking === undefined ? [] : [`no reduction rule for ${lacking}`]),
    ...rules,
  ];
  return formatDiagnostic({ code: 'stuck', message, at, excerpt, notes });
}

export type RuleVerdict =
  | { readonly rule: string; readonly verdict: 'fires'; readonly held: readonly ShownPremise[] }
  | { readonly rule: string; readonly verdict: 'fails'; readonly miss: Miss }
  /** No rule asks for its judgment here. */
  | { readonly rule: string; readonly verdict: 'not-asked' };

/** Whether one rule applies to a thread, and if not, why not. */
export function whyNot(semantics: Semantics, { given, shared }: State, thread: Value, rule: string): RuleVerdict {
  const { ruleSet, plans } = semantics;
  const judgment = ruleSet.rules.find(({ name }) => name === rule)?.conclusion.name;
  if (judgment === undefined) refuse('unknown-rule', `${ruleSet.name} has no rule ${rule}`);
  const matcher = semantics.matcher(given);
  const isStep = judgment === ruleSet.roles.step;
  const own = (isStep ? plans.ofStep() : plans.ofJudgment(judgment)).filter(({ owner }) => owner.name === rule);
  const questions: Value[][] = isStep || judgment === ruleSet.roles.error ? [[...shared, thread]] : [];
  const attempts: Attempt[] = [];
  const asks = (plan: Plan): boolean => plan.owner.kind === 'rule' && plan.owner.conclusion.name === judgment;
  matcher.each(
    plans.ofStep(),
    [...shared, thread],
    (derivation) => {
      for (const { plan, inputs } of derivation.walk()) if (asks(plan)) questions.push(inputs);
      return undefined;
    },
    attempts,
  );
  for (const { attempt } of candidatesOf(attempts)) if (asks(attempt.plan)) questions.push(inputsOf(attempt));
  for (const inputs of questions) {
    const derivation = matcher.first(own, inputs);
    if (derivation === undefined) continue;
    const valuesOf = valueShower(ruleSet, derivation.bindings);
    const held = premisesOf(own[0]).map((premise) => ({
      premise: printPremise(ruleSet, premise),
      values: valuesOf(premise),
    }));
    return { rule, verdict: 'fires', held };
  }
  const [furthest] = questions
    .flatMap((inputs) => matcher.explain(own, inputs))
    .sort((a, b) => b.progress - a.progress);
  return questions.length === 0
    ? { rule, verdict: 'not-asked' }
    : { rule, verdict: 'fails', miss: missOf(ruleSet, furthest) };
}

export function formatVerdict(verdict: RuleVerdict): string {
  if (verdict.verdict === 'fails') return formatMiss(verdict.miss).join('\n');
  if (verdict.verdict === 'not-asked') return `${verdict.rule} is not tried: no rule asks for its judgment here`;
  return [`${verdict.rule} applies`, ...formatPremises(verdict.held)].join('\n');
}
