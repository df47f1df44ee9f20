import { elaborate, infer } from '../../engine/check/infer.js';
import type { Source } from '../../engine/diagnostic.js';
import type { Attempt } from '../../engine/match/failure.js';
import { parseGround } from '../../engine/notation/ground.js';
import { CONCLUSION_INPUTS } from '../../engine/plan/plan.js';
import { printValue } from '../../engine/print/index.js';
import type { Program, State } from '../../engine/program.js';
import type { Selection } from '../../engine/rules/assemble.js';
import { drive } from '../../engine/run/drive.js';
import { Machine } from '../../engine/run/machine.js';
import { Semantics } from '../../engine/semantics.js';
import type { Node } from '../../engine/terms/value.js';
import { parseProgram } from '../../language/index.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { readSource } from '../../loader/text.js';
import { createScheduler } from '../../schedulers/index.js';

const loaded = new Map<string, Semantics>();

export function rules(selection: Selection = {}) {
  const key = JSON.stringify(selection);
  if (!loaded.has(key)) loaded.set(key, new Semantics(loadRuleSet(selection)));
  return loaded.get(key) as Semantics;
}

export const written = (text: string): Source => ({ file: 'test', text });

export const example = (path: string) => readSource(`examples/${path}`);

export const ground = (semantics: Semantics, sort: string, text: string) =>
  parseGround(semantics.ruleSet, sort, written(text)).term;

const CLASSES = '{Cell ↦ class Cell {[var value: Int] [def pick(n: Int): Int = n]}}';

/** A written configuration. In RAY it has the class Cell. */
export function stateOf(semantics: Semantics, text: string) {
  const given = semantics.ruleSet.given && ground(semantics, 'ClassTable', CLASSES);
  return semantics.stateOf(ground(semantics, 'Configuration', text) as Node, given);
}

export const show = (semantics: Semantics, state: State) =>
  printValue(semantics.ruleSet, semantics.configurationOf(state));

/** Every step of a configuration's first thread. */
export function stepsOf(semantics: Semantics, text: string, engine: 'compiled' | 'matcher' = 'compiled') {
  const { given, shared, threads } = stateOf(semantics, text);
  const [first, ...others] = threads;
  return semantics
    .stepper({ engine })
    .successors(given, shared, first)
    .map((step) => {
      const after = [...(step.thread === undefined ? [] : [step.thread]), ...others, ...step.spawned];
      return { rules: step.rules, after: show(semantics, { given, shared: step.shared, threads: after }) };
    });
}

/** Each rule that matched and then failed, with the number of its failing premise: `AF-ok 2`. */
export function failedPremises(attempts: readonly Attempt[] = []): string[] {
  return attempts.flatMap(({ plan, instruction, succeeded, attempts: inner }) => {
    if (succeeded || instruction === undefined || instruction.site.premise === CONCLUSION_INPUTS) return [];
    return [`${plan.owner.name} ${instruction.site.premise + 1}`, ...failedPremises(inner)];
  });
}

function programOf(semantics: Semantics, source: Source): Program {
  const { ruleSet, signature } = semantics;
  return ruleSet.language === undefined ? parseGround(ruleSet, 'Term', source) : parseProgram(source, signature);
}

/** The program's type, or else the premises that failed. */
export function check(semantics: Semantics, source: Source) {
  const inference = infer(semantics, programOf(semantics, source));
  return inference.holds
    ? inference.type && printValue(semantics.ruleSet, inference.type)
    : failedPremises(inference.attempts);
}

interface RunOptions {
  verify?: boolean;
  scheduler?: string;
  seed?: number;
  priorities?: Map<string, number>;
  maxSteps?: number;
}

export function runFrom(semantics: Semantics, start: State, options: RunOptions = {}) {
  const { scheduler = 'round-robin', verify = true, maxSteps = 5000 } = options;
  const machine = new Machine(semantics, start, createScheduler(scheduler, options));
  const fired = new Set<string>();
  const violation = drive(machine, {
    maxSteps,
    verify,
    onStep: ({ successor }) => successor.rules.forEach((rule) => fired.add(rule)),
  });
  return {
    ...machine.outcome,
    fired,
    state: machine.state,
    violation: violation && {
      property: violation.property.name,
      rule: violation.event?.successor.rule,
      premises: failedPremises(violation.attempt && [violation.attempt]),
    },
  };
}

/** Runs a program, well typed or not, and verifies it unless told otherwise. */
export function run(semantics: Semantics, source: Source, options?: RunOptions) {
  const program = programOf(semantics, source);
  infer(semantics, program);
  return runFrom(semantics, semantics.start(elaborate(semantics.signature, program).term), options);
}

export const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
