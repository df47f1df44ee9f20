import { readdirSync, readFileSync } from 'node:fs';
import { elaborate, infer } from '../../engine/check/infer.js';
import { type Diagnostic, RaylabError, type Source } from '../../engine/diagnostic.js';
import type { Signature } from '../../engine/rules/signature.js';
import { drive } from '../../engine/run/drive.js';
import { Machine } from '../../engine/run/machine.js';
import { Semantics } from '../../engine/semantics.js';
import { childrenOf } from '../../engine/terms/traverse.js';
import { Hole, Name, Node, type Value } from '../../engine/terms/value.js';
import { parseProgram } from '../../language/index.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { createScheduler } from '../../schedulers/index.js';

export const ray = new Semantics(loadRuleSet());

export function programsIn(folder: string): Source[] {
  const url = new URL(`../../${folder}/`, import.meta.url);
  const files = readdirSync(url).filter((file) => file.endsWith('.ray'));
  return files.map((file) => ({ file, text: readFileSync(new URL(file, url), 'utf8') }));
}

export const parse = (text: string, signature = ray.signature) => parseProgram({ file: 'test.ray', text }, signature);

/** A term with its constructors' names, which no change to the rules' notation affects. */
export function show(value: Value, signature: Signature = ray.signature): string {
  if (typeof value !== 'object') return String(value);
  if (value instanceof Name) return value.text;
  if (value instanceof Hole) return '?';
  const parts = childrenOf(value).map((child) => show(child, signature));
  if (!(value instanceof Node)) return `[${parts.join(' ')}]`;
  const name = signature.constructorAt(value.tag)?.name;
  if (name === 'Let') return `(let ${parts[0]} = ${parts[1]} in ${parts[2]})`;
  return parts.length === 0 ? `${name}` : `${name}(${parts.join(', ')})`;
}

export const main = (text: string, signature = ray.signature) =>
  show((parse(text, signature).term as Node).b as Value, signature);

export function refusal(text: string, signature = ray.signature): Diagnostic {
  try {
    parse(text, signature);
  } catch (error) {
    if (error instanceof RaylabError) return error.diagnostic;
    throw error;
  }
  throw new Error(`accepted: ${text}`);
}

export function run(text: string, { scheduler = createScheduler('round-robin'), verify = false } = {}) {
  const program = parse(text);
  const typed = infer(ray, program).holds;
  const machine = new Machine(ray, ray.start(elaborate(ray.signature, program).term), scheduler);
  const violation = drive(machine, { maxSteps: 20_000, verify });
  return { typed, violation, outcome: machine.outcome, steps: machine.steps };
}
