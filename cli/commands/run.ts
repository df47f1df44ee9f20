import { type Command, InvalidArgumentError, Option } from 'commander';
import { LIMITS } from '../../engine/limits.js';
import { MAX_SEED } from '../../engine/random.js';
import { type TraceStep, formatStep } from '../../engine/trace/index.js';
import { runToLatex } from '../../library/latex.js';
import { type RunOptions, type RunResult, run } from '../../library/run.js';
import { readScheduleSource, readSource } from '../../loader/text.js';
import { checkOutput, writeFile } from '../files.js';
import { FINDING, type RuleFlags, integer, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { isMemoryLow } from '../memory.js';
import { formatRun } from '../report.js';
import { type TuningFlags, schedulerFrom, withTuningFlags } from '../scheduler-flags.js';
import { count, print, printJson, progress, warn } from '../terminal.js';

interface Flags extends RuleFlags, TuningFlags, Pick<RunOptions, 'seed' | 'maxSteps' | 'verify' | 'unchecked' | 'why'> {
  readonly scheduler?: string;
  readonly trace?: boolean;
  readonly record?: string;
  readonly replay?: string;
  readonly latex?: string;
  readonly json?: boolean;
}

function question(text: string): RunOptions['why'] {
  const [rule, ...steps] = text.split('@');
  if (rule === '' || steps.length > 1) throw new InvalidArgumentError('Expected RULE or RULE@STEP.');
  return { rule, step: steps.map(integer(1)).at(0) };
}

async function execute(file: string, flags: Flags): Promise<void> {
  const rules = rulesFrom(flags);
  const source = readSource(file);
  for (const output of [flags.record, flags.latex]) {
    if (output !== undefined) checkOutput(output, [file, ...(flags.with ?? [])]);
  }
  const show = flags.json ? warn : print;
  let limit = 'the step limit was reached; --max-steps raises it';
  const isTimed = flags.verify === true && flags.maxSteps === undefined && flags.replay === undefined;
  const deadline = isTimed ? Date.now() + LIMITS.verifiedSeconds * 1000 : Infinity;
  const options: RunOptions = {
    ...flags,
    scheduler: await schedulerFrom(flags.scheduler ?? (flags.priority ? 'priority' : 'round-robin')),
    priorities: flags.priority,
    record: flags.record !== undefined,
    replay: flags.replay === undefined ? undefined : readScheduleSource(flags.replay),
    trace: flags.trace ? (step: TraceStep): void => show(formatStep(step)) : undefined,
    shouldStop: (steps) => {
      progress(count(steps, 'step'));
      if (isMemoryLow()) limit = 'the memory limit was reached; NODE_OPTIONS=--max-old-space-size=MB raises it';
      else if (Date.now() > deadline)
        limit = `--verify stops after ${LIMITS.verifiedSeconds} s; --max-steps lifts that`;
      else return false;
      return true;
    },
  };
  const finished: RunResult & { latex?: string } = await (flags.latex === undefined ? run : runToLatex)(
    rules,
    source,
    options,
  );
  const { schedule, latex, ...result } = finished;
  if (result.status !== 'done' || result.violation !== undefined) process.exitCode = FINDING;
  if (flags.record !== undefined && schedule !== undefined) writeFile(flags.record, schedule);
  if (flags.latex !== undefined && latex !== undefined) {
    writeFile(flags.latex, latex);
    if (result.steps > LIMITS.typesetSteps)
      warn(`note: ${flags.latex} has the first ${count(LIMITS.typesetSteps, 'step')}`);
  }
  for (const notice of result.notices ?? []) warn(`note: ${notice}`);
  if (flags.json) printJson(result);
  else print(formatRun(result));
  if (result.status === 'limit' && flags.replay === undefined && result.steps !== flags.maxSteps)
    warn(`note: ${limit}`);
}

export function define(command: Command): void {
  const budget = `default: ${LIMITS.steps}, or ${LIMITS.tracedSteps} with --verify or --trace`;
  command
    .description('Type-check a program, run it, and show what it published.')
    .argument('<file>', 'a program, a written configuration (.config, .json), or - for standard input');
  withRuleFlags(command)
    .option('--scheduler <name|path>', 'round-robin (the default), random, priority, pct, or a JavaScript module')
    .option('--seed <n>', 'for random and pct (default: drawn, and shown)', integer(0, MAX_SEED));
  withTuningFlags(command)
    .option('--max-steps <n>', `end in "limit" after this many steps (${budget})`, integer(0))
    .option('--trace', "show each step's thread, rule and change (on standard error with --json)")
    .option('--latex <file>', 'write the trace as a LaTeX document')
    .option('--verify', "check the rule set's properties after every step")
    .option('--why <rule[@step]>', 'say whether a rule applies before a step, or at the end, and why not', question)
    .option('--record <file>', 'write the schedule')
    .addOption(new Option('--replay <file>', 'follow a recorded schedule').conflicts('scheduler'))
    .option('--unchecked', 'run it even if it is ill typed')
    .option('--json', 'print the outcome as one JSON value')
    .action(execute);
  withExamples(
    command,
    'run examples/race.ray --scheduler random --seed 7 --verify',
    'run examples/witnesses/await-done.ray --without await-done',
  );
}
