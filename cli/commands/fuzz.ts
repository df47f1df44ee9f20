import { type Command, InvalidArgumentError } from 'commander';
import { join } from 'node:path';
import { LIMITS } from '../../engine/limits.js';
import { MAX_SEED } from '../../engine/random.js';
import { DEFAULT_PROGRAMS, type FuzzProgress } from '../../library/fuzz/index.js';
import type { Finding, Found, FuzzResult, Side } from '../../library/fuzz/result.js';
import { type Rules, semanticsOf } from '../../library/rules.js';
import { type FuzzOptions, fuzz } from '../../loader/fuzz.js';
import { checkOutput, writeNewFiles } from '../files.js';
import { FINDING, type RuleFlags, integer, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { formatCampaign, formatFinding, otherSide } from '../fuzz-report.js';
import { count, print, printJson, progress } from '../terminal.js';

interface Flags extends RuleFlags, Pick<FuzzOptions, 'seed' | 'programs' | 'shard' | 'jobs'> {
  readonly against?: string;
  readonly save: string;
  readonly json?: boolean;
}

/** Paths. */
interface Saved {
  readonly program: string;
  readonly schedule?: string;
}

function shard(text: string): FuzzOptions['shard'] {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N, with I from 1 to N.');
}

function shellLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
}

function ruleWords({ rules, without = [], with: additions = [] }: RuleFlags): string[] {
  return [
    ...(rules === undefined ? [] : ['--rules', rules]),
    ...without.flatMap((name) => ['--without', name]),
    ...additions.flatMap((name) => ['--with', name]),
  ];
}

function save(folder: string, stem: string, rules: Rules, finding: Finding): Saved {
  const extension = semanticsOf(rules).ruleSet.language ?? 'term';
  const files = new Map([[`.${extension}`, finding.program]]);
  if ('schedule' in finding) files.set('.schedule.json', finding.schedule);
  const [program, schedule] = writeNewFiles(join(folder, stem), files).map((path) => path.replace(/^-/, './-'));
  return { program, schedule };
}

/** The first shows what was found. For a difference, the second shows the other set's side of it. */
function commandsFor(finding: Finding, { program, schedule = '' }: Saved, words: Record<Side, string[]>): string[] {
  const line = (side: Side, ...args: string[]): string => shellLine(['raylab', ...args, ...words[side]]);
  if (finding.kind === 'violation') return [line('rules', 'run', program, '--replay', schedule, '--verify')];
  const { side } = finding;
  if (finding.kind === 'refusal') return [line(side, 'check', program), line(otherSide(side), 'check', program)];
  return [line(side, 'run', program, '--replay', schedule), line(otherSide(side), 'explore', program)];
}

function showProgress({ tested, total, lines }: FuzzProgress): void {
  const testing = `${tested} of ${count(total, 'program')} tested`;
  progress(lines === undefined ? testing : `${testing}; shrinking a failure, now ${count(lines, 'line')}`);
}

/** The first Ctrl-C ends the campaign, and a second one the process. */
async function campaign(rules: Rules, options: FuzzOptions): Promise<FuzzResult> {
  const interruption = new AbortController();
  process.once('SIGINT', () => interruption.abort());
  return fuzz(rules, { ...options, signal: interruption.signal, onProgress: showProgress });
}

function reportFinding(flags: Flags, rules: Rules, result: FuzzResult, finding: Found): void {
  const words = { rules: ruleWords(flags), against: ruleWords({ rules: flags.against }) };
  const files = save(flags.save, `fuzz-${result.seed}-${finding.index}`, rules, finding);
  const commands = commandsFor(finding, files, words);
  if (flags.json) {
    printJson({ ...result, files, commands });
    return;
  }
  const name = [flags.rules ?? rules.name, ...ruleWords({ ...flags, rules: undefined })].join(' ');
  print(formatFinding(finding, { rules: name, against: flags.against ?? '' }, files.program));
  print(`to reproduce it:\n${commands.map((command) => `  ${command}\n`).join('')}`);
  print(formatCampaign(result));
}

async function execute(flags: Flags): Promise<void> {
  const rules = rulesFrom(flags);
  const against = flags.against === undefined ? undefined : rulesFrom({ rules: flags.against });
  checkOutput(join(flags.save, 'fuzz'));
  const result = await campaign(rules, { ...flags, against });
  if (result.status !== 'passed') process.exitCode = FINDING;
  if (result.finding !== undefined) reportFinding(flags, rules, result, result.finding);
  else if (flags.json) printJson(result);
  else print(formatCampaign(result));
}

export function define(command: Command): void {
  command.description(
    "Generate well-typed programs, and look for a run that violates one of the rule set's properties.",
  );
  withRuleFlags(command)
    .option('--seed <n>', 'decides every program and schedule (default: drawn, and shown)', integer(0, MAX_SEED))
    .option('--programs <n>', `how many to test (default: ${DEFAULT_PROGRAMS})`, integer(0, MAX_SEED))
    .option('--against <name|path>', 'look instead for a program that this rule set treats differently')
    .option('--shard <i/n>', 'test only the i-th of n parts of the campaign; give all parts one seed', shard)
    .option('--jobs <n>', 'worker threads (default: one for each core)', integer(1, LIMITS.jobs))
    .option('--save <folder>', 'where a counterexample goes; nothing there is overwritten', 'counterexamples')
    .option('--json', 'print the result as one JSON value')
    .action(execute);
  withExamples(command, 'fuzz --without await-done', 'fuzz --with spawn --against ray --seed 1');
}
