import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { cpus, totalmem } from 'node:os';
import { SIZES, type Workload } from './programs.js';
import type { Section } from './section.js';
import { check, verify } from './sections/checking.js';
import { explore } from './sections/explore.js';
import { campaign, faults } from './sections/faults.js';
import { memory } from './sections/memory.js';
import { pct } from './sections/pct.js';
import { profile } from './sections/profile.js';
import { scaling, warmScaling } from './sections/scaling.js';
import { schedulers } from './sections/schedulers.js';
import { startup } from './sections/startup.js';
import { BASELINE_NAMES, steps } from './sections/steps.js';

const SECTIONS: Record<string, Section> = {
  steps,
  scaling,
  'warm-scaling': warmScaling,
  memory,
  schedulers,
  profile,
  check,
  verify,
  explore,
  startup,
  pct,
  faults,
  campaign,
};
const QUICK_SCALE = 0.02;

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

const command = new Command('npm run bench --')
  .description('Runs the benchmarks, and marks each figure that misses its target.')
  .addArgument(new Argument('[sections...]', 'all, if none is named').choices(Object.keys(SECTIONS)))
  .option('--scale <part>', 'the part of the full sizes to run', positive, 1)
  .addOption(new Option('--quick', `the same as --scale ${QUICK_SCALE}`).implies({ scale: QUICK_SCALE }))
  .addOption(new Option('--workloads <names...>', 'only these').choices(Object.keys(SIZES)))
  .addOption(new Option('--skip <baselines...>', 'leave these out').choices(BASELINE_NAMES))
  .addHelpText('after', '\nExample:\n  npm run bench -- steps --workloads loop fanout --skip maude redex')
  .parse();

const options = command.opts<{ scale: number; workloads?: Workload[]; skip?: string[] }>();
const { scale, workloads = Object.keys(SIZES) as Workload[], skip = [] } = options;

const machine = `${cpus().length} × ${cpus().at(0)?.model ?? 'CPU'}, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`Node ${process.version} on ${machine}.`);
console.log(scale === 1 ? '' : `At ${scale} of the full sizes, for which the targets are meant.\n`);
for (const name of command.args.length > 0 ? command.args : Object.keys(SECTIONS)) {
  await SECTIONS[name]({ scale, workloads, skip });
}
