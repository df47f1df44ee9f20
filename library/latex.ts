import { LIMITS } from '../engine/limits.js';
import type { StepEvent } from '../engine/run/machine.js';
import { derive } from './check.js';
import type { ProgramInput } from './prepare.js';
import { type Rules, semanticsOf } from './rules.js';
import { type RunOptions, type RunResult, runWatching } from './run.js';

/** A program's typing derivation as a LaTeX document. */
export async function derivationToLatex(rules: Rules, program: ProgramInput): Promise<string> {
  const { latexDerivations } = await import('../engine/typeset/derivation.js');
  const [document] = latexDerivations(semanticsOf(rules).ruleSet, derive(rules, program).derivations);
  return document.content as string;
}

/** Runs a program, and also gives the trace of its first 1,000 steps as a LaTeX document. */
export async function runToLatex(
  rules: Rules,
  program: ProgramInput,
  options: RunOptions = {},
): Promise<RunResult & { readonly latex: string }> {
  const { latexTrace } = await import('../engine/typeset/trace.js');
  const events: StepEvent[] = [];
  const result = runWatching(rules, program, options, (event) => {
    if (events.length < LIMITS.typesetSteps) events.push(event);
  });
  const [document] = latexTrace(semanticsOf(rules).ruleSet, events);
  return { ...result, latex: document.content as string };
}
