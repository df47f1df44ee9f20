import type { State } from '../../engine/program.js';
import { Machine, type MachineOptions } from '../../engine/run/machine.js';
import { stepsUnderRoundRobin } from '../../schedulers/calibrate.js';
import { createScheduler } from '../../schedulers/index.js';
import { coreOf } from '../baselines/core.js';
import { DirectInterpreter } from '../baselines/direct.js';
import { outcomeDigest } from '../baselines/outcome.js';
import { type Workload, prepared, ray, workloadSource } from '../programs.js';
import { collectGarbage, medianMs } from './timing.js';

export interface Timing {
  readonly ms: number;
  /** Maude does not count them. */
  readonly steps?: number;
  readonly outcome: string;
}

export const NO_LIMIT = 2 ** 30 - 1;

export function startOf(workload: Workload, n: number): State {
  return ray().start(prepared(workloadSource(workload, { n })));
}

export function timeEngine(workload: Workload, n: number, engine: MachineOptions['engine']): Timing {
  const start = startOf(workload, n);
  const fresh = (): Machine => new Machine(ray(), start, createScheduler('round-robin'), { engine, runsAhead: true });
  let machine = fresh();
  const ms = medianMs(
    () => machine.run(NO_LIMIT),
    () => (machine = fresh()),
  );
  return { ms, steps: machine.steps, outcome: outcomeDigest(machine.outcome) };
}

export function timeDirect(workload: Workload, n: number): Timing {
  const core = coreOf(ray().signature, prepared(workloadSource(workload, { n })));
  let direct = new DirectInterpreter(core);
  const ms = medianMs(
    () => direct.run(),
    () => (direct = new DirectInterpreter(core)),
  );
  return { ms, steps: direct.steps, outcome: outcomeDigest(direct.outcome()) };
}

/** The live heap after each tenth of a run, with the last taken just before its end. */
export function retainedBytes(workload: Workload, n: number): { steps: number; bytes: number }[] {
  const start = startOf(workload, n);
  const length = stepsUnderRoundRobin(ray(), start, NO_LIMIT) - 20;
  const machine = new Machine(ray(), start, createScheduler('round-robin'));
  return Array.from({ length: 10 }, (_, tenth) => {
    machine.run(Math.floor((length * (tenth + 1)) / 10));
    collectGarbage();
    return { steps: machine.steps, bytes: process.memoryUsage().heapUsed };
  });
}
