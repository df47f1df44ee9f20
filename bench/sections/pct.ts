import { drive } from '../../engine/run/drive.js';
import { Machine } from '../../engine/run/machine.js';
import { stepsUnderRoundRobin } from '../../schedulers/calibrate.js';
import { createScheduler } from '../../schedulers/index.js';
import { prepared, ray, workloadSource } from '../programs.js';
import { type Settings, figure, judged, printTable } from '../section.js';

const ROUNDS = 100;
const MAX_STEPS = 100_000;

export interface Hunt {
  readonly steps: number;
  readonly threads: number;
  /** How many of the runs PCT's bound expects to fail, at least. */
  readonly promised: number;
  readonly pct: number;
  readonly random: number;
}

/** Counts the runs of ordering-fault.ray that fail, with the seeds from 0 up. */
export function hunt(delay: number, runs: number): Hunt {
  const start = ray().start(prepared(workloadSource('ordering-fault', { n: ROUNDS, delay })));
  const steps = stepsUnderRoundRobin(ray(), start, MAX_STEPS);
  let threads = start.threads.length;
  const trial = new Machine(ray(), start, createScheduler('round-robin'));
  drive(trial, { maxSteps: MAX_STEPS, onStep: ({ spawned }) => (threads += spawned.length) });
  const failures = (scheduler: string): number => {
    let found = 0;
    for (let seed = 0; seed < runs; seed++) {
      const machine = new Machine(ray(), start, createScheduler(scheduler, { seed, depth: 2, expectedSteps: steps }));
      machine.run(MAX_STEPS);
      // Only the thread that has failed is ever left.
      if (machine.threads.length > 0 && machine.outcome.errors?.[0] === 'null') found++;
    }
    return found;
  };
  return { steps, threads, promised: runs / (threads * steps), pct: failures('pct'), random: failures('random') };
}

export function pct({ scale }: Settings): void {
  const runs = Math.max(2000, Math.round(20_000 * scale));
  const rows = [0, ROUNDS].map((delay) => {
    const { steps, threads, promised, pct: found, random } = hunt(delay, runs);
    return [
      delay === 0 ? 'at once' : 'as late as the reader',
      steps,
      threads,
      promised,
      judged(figure(found), found >= promised),
      random,
    ];
  });
  printTable(
    `Runs of ordering-fault.ray that fail, of ${figure(runs)}`,
    [['the clearer comes', 'steps k', 'threads n', 'bound', 'pct', 'random'], ...rows],
    'Target: PCT at depth 2 fails at least 1/(n·k) of the runs.',
  );
}
