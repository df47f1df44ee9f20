import type { Span } from '../../spec/rule.generated.js';
import { type Diagnostic, withExcerpt } from '../diagnostic.js';
import type { Attempt } from '../match/failure.js';
import { showNotation } from '../notation/spelling.js';
import { allInstructions } from '../plan/plan.js';
import type { Program } from '../program.js';
import type { Constructor } from '../rules/signature.js';
import type { Semantics } from '../semantics.js';
import { Seq } from '../terms/seq.js';
import { Node, type Value, deref, unpack } from '../terms/value.js';
import { blame, inputsOf, premiseOf } from './blame.js';
import { type Miss, missOf } from './miss.js';
import { reasonFor } from './reason.js';

export interface TypeFault extends Diagnostic {
  /** The rule at fault, then its closest rivals. */
  readonly nearest: readonly Miss[];
}

/** The term that the failing premise is about, if it is a judgment: its last input. */
function subjectsOf({ plan, instruction, slots }: Attempt): Value[] {
  if (instruction === undefined || instruction.op === 'loop') return [];
  const asked = allInstructions(plan.code).find(
    ({ op, site }) => op === 'derive' && site.focus === instruction.site.focus,
  );
  return asked?.op === 'derive'
    ? asked.args
        .slice(-1)
        .flatMap((slot) => slots.at(slot) ?? [])
        .map(deref)
    : [];
}

function placeIn({ origins }: Program, parent: Node, subject: Value): Span | undefined {
  const places = origins.get(parent)?.args ?? [];
  for (const [i, arg] of unpack(parent).entries()) {
    const place = places[i];
    const found =
      arg instanceof Seq
        ? (place as readonly Span[] | undefined)?.[arg.toArray().indexOf(subject)]
        : arg === subject
          ? place
          : undefined;
    if (found !== undefined) return found as Span;
  }
  return undefined;
}

/** The smallest piece of the user's text that the failure is about. */
function placeOf(program: Program, path: readonly Attempt[]): Span | undefined {
  let subjects = subjectsOf(path[path.length - 1]);
  for (const attempt of path.toReversed()) {
    const inputs = inputsOf(attempt);
    const parents = inputs.filter((input) => input instanceof Node).filter((input) => program.origins.has(input));
    const parent = parents.at(-1);
    if (parent === undefined) {
      subjects = inputs.slice(-1);
      continue;
    }
    for (const subject of subjects) {
      const at =
        placeIn(program, parent, subject) ?? (subject instanceof Node ? program.origins.get(subject)?.at : undefined);
      if (at !== undefined) return at;
    }
    return program.origins.get(parent)?.at;
  }
  return undefined;
}

/** The form of the term that a judgment was asked about in vain. */
function formOf({ signature }: Semantics, { instruction, slots }: Attempt): Constructor | undefined {
  const subject =
    instruction?.op === 'derive' ? deref(slots[instruction.args[instruction.args.length - 1]]) : undefined;
  return subject instanceof Node ? signature.constructorAt(subject.tag) : undefined;
}

/** A rule for the form may have been written, by a slip, for a judgment that looks alike. */
function misplacedRules(semantics: Semantics, attempt: Attempt): string[] {
  const { rules, judgments } = semantics.ruleSet;
  const [form, asked] = [formOf(semantics, attempt), attempt.instruction?.site.focus];
  if (form === undefined || asked?.kind !== 'judgment') return [];
  const shown = (judgment: string): string => `\`${showNotation(judgments.get(judgment)?.notation ?? [])}\``;
  const symbolsOf = (judgment: string): string[] =>
    judgments.get(judgment)?.notation.flatMap((part) => ('text' in part ? [part.text] : [])) ?? [];
  const looksAlike = (other: string): boolean => symbolsOf(other).every((text) => symbolsOf(asked.name).includes(text));
  return rules
    .filter(({ conclusion }) => conclusion.name !== asked.name && looksAlike(conclusion.name))
    .filter(({ conclusion }) => conclusion.args.some((arg) => arg.kind === 'node' && arg.name === form.name))
    .map(({ name, conclusion }) => `${name} concludes ${shown(conclusion.name)}, but ${shown(asked.name)} is needed`);
}

/** Never shows the program's terms, which are lowered code that the user did not write. */
function messageFor(semantics: Semantics, attempt: Attempt, miss: Miss): string {
  const reason = reasonFor(semantics.ruleSet, attempt);
  if (reason.kind === 'unknown') return 'the type of this is not known yet; add a type annotation';
  if (attempt.instruction?.op === 'derive') {
    const form = formOf(semantics, attempt);
    return `no rule of ${semantics.ruleSet.name} gives a type to this${form ? ` ${form.gloss ?? form.name}` : ''}`;
  }
  return premiseOf(attempt) < 0 || reason.kind === 'false' ? `${miss.rule} does not allow this here` : reason.text;
}

/** Explains the failure of `infer`. */
export function typeError(semantics: Semantics, program: Program, attempts: readonly Attempt[]): TypeFault {
  const { ruleSet, signature } = semantics;
  const root = attempts.toSorted((a, b) => premiseOf(b) - premiseOf(a)).at(0);
  if (root === undefined)
    return { code: 'type', message: `type error: ${ruleSet.name} accepts no program`, nearest: [] };
  const { path, nearest } = blame(signature, root);
  const misses = nearest.map((attempt) => missOf(ruleSet, attempt));
  const [{ rule, description, failed }] = misses;
  const message = messageFor(semantics, nearest[0], misses[0]);
  const isSaid = message === failed.reason || nearest[0].instruction?.op === 'derive';
  const notes = [
    `rule ${rule}: ${description.replace(/\s*\n\s*/g, ' ')}`,
    `${failed.part === 'premise' ? 'failed premise:' : 'in its conclusion:'} ${failed.premise}${isSaid ? '' : `    (${failed.reason})`}`,
    ...misplacedRules(semantics, nearest[0]),
  ];
  const at = placeOf(program, path) ?? { file: program.source.file, line: 1, column: 1 };
  return {
    ...withExcerpt({ code: 'type', message: `type error: ${message}`, at, notes }, [program.source]),
    nearest: misses,
  };
}
