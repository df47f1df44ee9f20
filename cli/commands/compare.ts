import { type Command, Option } from 'commander';
import { MAX_SEED } from '../../engine/random.js';
import type { Comparison } from '../../library/compare/comparison.js';
import { COMPARE_DEFAULTS, type CompareOptions, compare } from '../../library/compare/index.js';
import { comparisonCsv, comparisonTable } from '../../library/compare/text.js';
import { readSource } from '../../loader/text.js';
import { checkOutput, writeFile } from '../files.js';
import { FINDING, type RuleFlags, integer, repeated, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { type TuningFlags, schedulerFrom, withTuningFlags } from '../scheduler-flags.js';
import { progress, warn, write } from '../terminal.js';

const RENDERERS = {
  table: comparisonTable,
  json: (comparison: Comparison): string => `${JSON.stringify(comparison)}\n`,
  csv: comparisonCsv,
  html: async (comparison: Comparison): Promise<string> =>
    (await import('../../library/compare/report.js')).comparisonReport(comparison),
};
type Format = keyof typeof RENDERERS;
const FORMATS = Object.keys(RENDERERS) as Format[];

interface Flags extends RuleFlags, TuningFlags, Pick<CompareOptions, 'seeds' | 'seed' | 'maxSteps' | 'time'> {
  readonly scheduler?: readonly string[];
  readonly unchecked?: boolean;
  readonly format?: Format;
  readonly json?: boolean;
  readonly out?: string;
}

async function contender(name: string): Promise<NonNullable<CompareOptions['schedulers']>[number]> {
  const kind = await schedulerFrom(name);
  return typeof kind === 'string' ? kind : { name, factory: kind };
}

async function execute(files: readonly string[], flags: Flags): Promise<void> {
  const { out, scheduler } = flags;
  const rules = rulesFrom(flags);
  const sources = [...new Set(files)].map((file) => readSource(file));
  if (out !== undefined) checkOutput(out, [...files, ...(flags.with ?? []), ...(scheduler ?? [])]);
  const comparison = await compare(rules, sources, {
    ...flags,
    schedulers: scheduler && (await Promise.all(scheduler.map(contender))),
    priorities: flags.priority,
    onProgress: progress,
  });
  if (comparison.results.some(({ failures }) => failures > 0)) process.exitCode = FINDING;
  const format = flags.format ?? FORMATS.find((ending) => out?.toLowerCase().endsWith(`.${ending}`));
  if (out !== undefined) writeFile(out, await RENDERERS[format ?? 'table'](comparison));
  const shown = flags.json ? 'json' : out === undefined ? format : undefined;
  write(await RENDERERS[shown ?? 'table'](comparison));
  for (const notice of comparison.notices ?? []) warn(`note: ${notice}`);
  if (flags.maxSteps === undefined && comparison.results.some(({ firstFailure }) => firstFailure?.status === 'limit')) {
    warn('note: some runs reached the step limit; --max-steps raises it');
  }
}

export function define(command: Command): void {
  const { seeds, seed, maxSteps, time } = COMPARE_DEFAULTS;
  command
    .description('Run programs under several schedulers and many seeds, and measure how the schedulers behave.')
    .argument('<files...>', 'programs or written configurations');
  withRuleFlags(command)
    .option('--scheduler <name|path>', 'a built-in one or a module (repeatable; default: all built in)', repeated)
    .option('--seeds <n>', `runs of each scheduler (default: ${seeds})`, integer(1))
    .option('--seed <n>', `the first seed (default: ${seed})`, integer(0, MAX_SEED));
  withTuningFlags(command)
    .option('--max-steps <n>', `end a run in "limit" after this many steps (default: ${maxSteps})`, integer(1))
    .option('--time <ms>', `time each scheduler for at least this long (default: ${time})`, integer(0))
    .option('--unchecked', 'run programs even if they are ill typed')
    .addOption(new Option('--format <format>', 'by default, what --out ends in, or else table').choices(FORMATS))
    .option('--out <file>', 'write that format to a file')
    .option('--json', 'print the comparison as one JSON value')
    .action(execute);
  withExamples(
    command,
    'compare examples/race.ray examples/fan-out.ray --seeds 100',
    'compare examples/zip.ray --scheduler random --scheduler examples/schedulers/newest-first.mjs --out report.html',
  );
}
