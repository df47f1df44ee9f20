import { type Inference, elaborate, infer } from '../engine/check/infer.js';
import { Verifier } from '../engine/check/verifier.js';
import { isConfiguration, readConfiguration } from '../engine/configuration/index.js';
import { RaylabError, type Source, refuse } from '../engine/diagnostic.js';
import { explainBreach, formatBreach, typeError } from '../engine/explain/index.js';
import { parseGround } from '../engine/notation/ground.js';
import type { Program, State } from '../engine/program.js';
import { argSortsOf } from '../engine/rules/signature.js';
import { fingerprintsOf } from '../engine/schedule/fingerprint.js';
import type { Fingerprints } from '../engine/schedule/schedule.js';
import type { Semantics } from '../engine/semantics.js';
import { normalizeSource } from '../engine/text.js';
import { parseProgram } from '../language/index.js';

/** The text of a program, alone or with the name that messages give it. */
export type ProgramInput = string | Source;

export interface Prepared {
  readonly start: State;
  /** As it is run. For a written configuration, the term is the configuration. */
  readonly program: Program;
}

export function sourceOf(input: ProgramInput): Source {
  return normalizeSource(typeof input === 'string' ? { file: '<program>', text: input } : input);
}

/** Reads a program with the rule set's front end, or else in the notation that it declares. */
export function readProgram({ ruleSet, signature }: Semantics, source: Source): Program {
  const { name, language, roles, helpers } = ruleSet;
  if (/\.rule$/i.test(source.file)) {
    refuse('not-a-program', `${source.file} is a rule file, not a program`, undefined, [
      'Rules are added with --with.',
    ]);
  }
  if (language === 'ray') return parseProgram(source, signature);
  if (language !== undefined)
    refuse('unknown-language', `${name} asks for the language ${language}; there is only ray`);
  const start = roles.start === undefined ? undefined : helpers.get(roles.start);
  if (start === undefined) refuse('no-start', `${name} cannot run programs: it lacks \`use HELPER as start\``);
  return parseGround(ruleSet, argSortsOf(start.notation)[0], source);
}

export function typed(semantics: Semantics, program: Program): Inference & { holds: true } {
  const inference = infer(semantics, program);
  if (inference.holds) return inference;
  throw new RaylabError(typeError(semantics, program, inference.attempts));
}

function prepareConfiguration(semantics: Semantics, source: Source): Prepared {
  const { state, origins } = readConfiguration(semantics.ruleSet, source);
  const breach = Verifier.of(semantics).state(state, 'initially');
  if (breach !== undefined) {
    const notes = formatBreach(explainBreach(semantics, breach)).split('\n');
    refuse('initially', `a run cannot start from ${source.file}`, undefined, notes);
  }
  return { start: state, program: { term: semantics.configurationOf(state), source, origins } };
}

/** From a program or a written configuration to the state that a run starts in. */
export function prepare(semantics: Semantics, input: ProgramInput, { unchecked = false } = {}): Prepared {
  const source = sourceOf(input);
  if (isConfiguration(source)) return prepareConfiguration(semantics, source);
  const written = readProgram(semantics, source);
  // Inference also solves the types that the program omits, so it runs even when its verdict is ignored.
  (unchecked ? infer : typed)(semantics, written);
  const program = elaborate(semantics.signature, written);
  return { start: semantics.start(program.term), program };
}

/** What a schedule that is recorded on this run must carry. */
export function fingerprintsFor({ ruleSet }: Semantics, { program }: Prepared): Fingerprints {
  return fingerprintsOf(ruleSet, program.term);
}
