import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SCHEDULER_NAMES } from '../../schedulers/index.js';
import { type Workload, workloadSource } from '../programs.js';
import { type Settings, figure, judged, printTable, sizeOf } from '../section.js';
import { inScratchFolder, mediansInTurn, msToRun, runCommand } from '../timed/command.js';
import { SCHEDULING } from '../timed/growth.js';
import { isolated } from '../timed/isolate.js';

/** Ten times the work may take this many times as long. */
export const MOST_GROWTH = 15;
const ROUNDS = 5;
const SCHEDULERS = [...SCHEDULER_NAMES, 'replay'];
/** Those that read neither a thread's id nor its name. */
const DIRECT_SCHEDULERS = ['round-robin', 'random'];
const TARGET = `Target: at most ${MOST_GROWTH}.`;

const marked = (growth: number): string => judged(figure(growth), growth <= MOST_GROWTH);

/** Replay follows a recording of round-robin. */
function commandFor(folder: string, workload: Workload, n: number, scheduler: string): string[] {
  const [program, schedule] = ['ray', 'json'].map((ending) => join(folder, `${n}.${ending}`));
  writeFileSync(program, workloadSource(workload, { n }).text);
  if (scheduler === 'replay') {
    msToRun(runCommand(program, '--record', schedule));
    return runCommand(program, '--replay', schedule);
  }
  const priority = scheduler === 'priority' ? ['--priority', `${SCHEDULING.favoured}=1`] : [];
  return runCommand(program, '--scheduler', scheduler, '--seed', String(SCHEDULING.seed), ...priority);
}

function commandGrowth(workload: Workload, scale: number, scheduler: string): string {
  const sizes = [0, scale / 10, scale].map((part) => sizeOf(workload, part));
  const [least, small, large] = inScratchFolder((folder) =>
    mediansInTurn(
      sizes.map((n) => commandFor(folder, workload, n, scheduler)),
      ROUNDS,
    ),
  );
  return `${small > least ? marked((large - least) / (small - least)) : '-'} (${figure(large - least)} ms)`;
}

export function scaling({ workloads, scale }: Settings): void {
  printTable(
    `raylab run: the time at n over the time at n/10 (and the time at n), each less the time at n = 2; medians of ${ROUNDS}`,
    [
      ['workload', ...SCHEDULERS],
      ...workloads.map((workload) => [workload, ...SCHEDULERS.map((kind) => commandGrowth(workload, scale, kind))]),
    ],
    TARGET,
  );
}

export function warmScaling({ workloads, scale, skip }: Settings): void {
  const direct = skip.includes('direct') ? [] : DIRECT_SCHEDULERS;
  const rows = workloads.map((workload) => {
    const n = sizeOf(workload, scale);
    return [
      workload,
      ...SCHEDULERS.map((scheduler) => marked(isolated('engineGrowth', workload, n, scheduler))),
      ...direct.map((scheduler) => isolated('directGrowth', workload, n, scheduler)),
    ];
  });
  const head = ['workload', ...SCHEDULERS, ...direct.map((scheduler) => `direct, ${scheduler}`)];
  printTable('Runs repeated in one process: the time at n over the time at n/10', [head, ...rows], TARGET);
}
