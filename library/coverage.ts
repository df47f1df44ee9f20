import { infer } from '../engine/check/infer.js';
import { isConfiguration } from '../engine/configuration/index.js';
import { type Diagnostic, RaylabError } from '../engine/diagnostic.js';
import { CoverageCounter, type JudgmentCoverage } from '../engine/inspect/coverage.js';
import { LIMITS } from '../engine/limits.js';
import { drive } from '../engine/run/drive.js';
import { Machine } from '../engine/run/machine.js';
import type { Status } from '../engine/run/outcome.js';
import { plain } from './plain.js';
import { type Prepared, type ProgramInput, prepare, readProgram, sourceOf } from './prepare.js';
import { type Rules, semanticsOf } from './rules.js';
import type { RunOptions } from './run.js';
import { type SchedulingOptions, schedulingOf } from './scheduling.js';

export type CoverageOptions = Omit<SchedulingOptions, 'replay'> & Pick<RunOptions, 'maxSteps' | 'unchecked'>;

export interface Coverage {
  readonly judgments: readonly JudgmentCoverage[];
  readonly programs: readonly (
    | { readonly file: string; readonly status: Status; readonly steps: number }
    | { readonly file: string; readonly status: 'refused'; readonly diagnostic: Diagnostic }
  )[];
}

/** Checks, runs and verifies each program once, and counts how often each rule fires. The seed is 0 unless given. */
export function coverage(rules: Rules, inputs: readonly ProgramInput[], options: CoverageOptions = {}): Coverage {
  const semantics = semanticsOf(rules);
  const { maxSteps = LIMITS.countedSteps, seed = 0 } = options;
  const counter = new CoverageCounter(semantics);
  const programs = inputs.map(sourceOf).map((source): Coverage['programs'][number] => {
    const { file } = source;
    let prepared: Prepared;
    try {
      prepared = prepare(semantics, source, options);
    } catch (error) {
      if (error instanceof RaylabError) return { file, status: 'refused', diagnostic: error.diagnostic };
      throw error;
    }
    const inference = isConfiguration(source) ? undefined : infer(semantics, readProgram(semantics, source));
    for (const derivation of inference?.holds ? inference.derivations : []) counter.count('check', derivation);
    const { scheduler } = schedulingOf(semantics, prepared, { ...options, seed }, maxSteps);
    const machine = new Machine(semantics, prepared.start, scheduler);
    counter.state(prepared.start);
    drive(machine, {
      maxSteps,
      onStep: (event) => {
        counter.step(machine.given, event);
        counter.state(machine.state);
      },
    });
    if (machine.hasEnded) counter.end(machine.state);
    return { file, status: machine.outcome.status, steps: machine.steps };
  });
  return plain({ judgments: counter.judgments, programs });
}
