import { join } from 'node:path';
import type { Source } from '../engine/diagnostic.js';
import { Semantics } from '../engine/semantics.js';
import type { Value } from '../engine/terms/value.js';
import { prepare } from '../library/prepare.js';
import { loadRuleSet, packageRoot } from '../loader/rule-sets.js';
import { readSource } from '../loader/text.js';

/** The workloads of the step loop, each with its full n. */
export const SIZES = { loop: 1_000_000, objects: 30_000, pipeline: 30_000, fanout: 10_000, backlog: 200_000 } as const;
export type Workload = keyof typeof SIZES;

let loaded: Semantics | undefined;

export function ray(): Semantics {
  return (loaded ??= new Semantics(loadRuleSet()));
}

/** A file of bench/workloads, with other values on its lines such as `val n = 1000`. */
export function workloadSource(name: string, values: Readonly<Record<string, number>>): Source {
  const { file, text } = readSource(join(packageRoot(), 'bench', 'workloads', `${name}.ray`));
  const scaled = Object.entries(values).reduce((program, [variable, value]) => {
    const line = new RegExp(`^val ${variable} = \\d+$`, 'm');
    if (!line.test(program)) throw new Error(`${file} has no line that sets ${variable}`);
    return program.replace(line, `val ${variable} = ${value}`);
  }, text);
  return { file, text: scaled };
}

/** The term of a well-typed program, ready to start. */
export function prepared(source: Source): Value {
  return prepare(ray(), source).program.term;
}
