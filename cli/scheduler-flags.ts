import { type Command, InvalidArgumentError } from 'commander';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { refuse } from '../engine/diagnostic.js';
import { SCHEDULER_NAMES, type SchedulerFactory } from '../schedulers/index.js';
import { integer } from './flags.js';

export interface TuningFlags {
  readonly quantum?: number;
  readonly priority?: ReadonlyMap<string, number>;
  readonly depth?: number;
  readonly expectedSteps?: number;
}

function priority(text: string, earlier: ReadonlyMap<string, number> = new Map()): Map<string, number> {
  const match = /^(.+)=(-?\d{1,15})$/.exec(text);
  if (match === null) throw new InvalidArgumentError('Expected NAME=N, such as main=2.');
  return new Map(earlier).set(match[1], Number(match[2]));
}

export function withTuningFlags(command: Command): Command {
  return command
    .option('--quantum <n>', 'steps in a turn, under round-robin and priority (default: 1)', integer(1))
    .option(
      '--priority <name=n>',
      "a thread's priority; higher steps first, and the default is 0 (repeatable)",
      priority,
    )
    .option('--depth <d>', 'pct: how many orderings the fault that is sought needs (default: 2)', integer(1))
    .option('--expected-steps <k>', "pct: the run's length (default: as under round-robin)", integer(1));
}

/** A fault in the user's module is theirs to mend, and is reported as such. */
function blaming<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return refuse(
      'scheduler',
      `the scheduler ${path} failed: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}

function guarded(path: string, factory: SchedulerFactory): SchedulerFactory {
  return (options) => {
    const own = blaming(path, () => factory(options));
    for (const method of ['add', 'remove', 'next']) {
      if (typeof (Object(own) as Record<string, unknown>)[method] === 'function') continue;
      refuse('scheduler', `the scheduler that ${path} makes has no method ${method}`);
    }
    return {
      add: (thread) => blaming(path, () => own.add(thread)),
      remove: (thread) => blaming(path, () => own.remove(thread)),
      next: (step) => blaming(path, () => own.next(step)),
      choose: (rules, thread) => blaming(path, () => own.choose?.(rules, thread) ?? 0),
    };
  };
}

/** A built-in scheduler's name as it is, or the default export of the module at this path. */
export async function schedulerFrom(name: string): Promise<string | SchedulerFactory> {
  if (SCHEDULER_NAMES.includes(name) || !/[./\\]/.test(name)) return name;
  if (!existsSync(name)) refuse('missing-file', `cannot read ${name}: there is no such file`);
  const module = (await import(pathToFileURL(name).href).catch((error: unknown) =>
    refuse('scheduler', `cannot load the scheduler ${name}: ${error instanceof Error ? error.message : String(error)}`),
  )) as { default?: unknown };
  if (typeof module.default === 'function') return guarded(name, module.default as SchedulerFactory);
  return refuse('scheduler', `${name} must have a default export: a function that makes a scheduler`);
}
