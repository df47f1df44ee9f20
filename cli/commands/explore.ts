import { type Command, InvalidArgumentError } from 'commander';
import { totalmem } from 'node:os';
import { extname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { refuse } from '../../engine/diagnostic.js';
import { svgOf } from '../../engine/explore/dot.js';
import { LIMITS } from '../../engine/limits.js';
import { type ExploreOptions, type ExploreResult, type Exploring, startExploring } from '../../library/explore.js';
import { readSource } from '../../loader/text.js';
import { formatExploration } from '../explore-report.js';
import { checkOutput, writeFile, writeFolder } from '../files.js';
import { FINDING, type RuleFlags, integer, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { isMemoryLow } from '../memory.js';
import { count, print, printJson, progress, warn } from '../terminal.js';

interface Flags extends RuleFlags, Omit<ExploreOptions, 'graph'> {
  readonly maxMemory?: number;
  readonly graph?: string;
  readonly save?: string;
  readonly json?: boolean;
}

const MEGABYTE = 2 ** 20;
const GRAPH_EXTENSIONS = ['.svg', '.dot', '.gv'];

function graphFile(path: string): string {
  if (GRAPH_EXTENSIONS.includes(extname(path).toLowerCase())) return path;
  throw new InvalidArgumentError(`Expected a name that ends in one of ${GRAPH_EXTENSIONS.join(', ')}.`);
}

/** The first Ctrl-C ends the search, and a second one the process. */
async function search(exploring: Exploring): Promise<ExploreResult> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once('SIGINT', interrupt);
  while (!interruption.signal.aborted && exploring.advance()) {
    const { states, waiting, outcomes, rechecked } = exploring.progress;
    const doing =
      rechecked === undefined ? `${count(waiting, 'state')} to go` : `${count(rechecked, 'state')} checked unreduced`;
    progress(`${count(outcomes, 'outcome')} in ${count(states, 'state')}, ${doing}`);
    await setImmediate();
  }
  process.off('SIGINT', interrupt);
  return exploring.finish();
}

/** In JSON a schedule is a value, not the text of one. */
function jsonOf({ schedules, violation, ...rest }: ExploreResult): object {
  return {
    ...rest,
    graph: undefined,
    violation: violation && { ...violation, schedule: JSON.parse(violation.schedule) as unknown },
    schedules: schedules?.map((text) => JSON.parse(text ?? 'null') as unknown),
  };
}

function save(folder: string, { schedules = [], violation }: ExploreResult): void {
  const files = schedules.flatMap((text, i) =>
    text === null ? [] : [[`outcome-${i + 1}.json`, text] as [string, string]],
  );
  if (violation) files.unshift(['counterexample.json', violation.schedule]);
  if (files.length === 0) {
    warn('note: there is no schedule to save');
    return;
  }
  writeFolder(folder, files);
  warn(`note: saved ${count(files.length, 'schedule')}; run takes them as in --replay ${join(folder, files[0][0])}`);
}

async function draw(path: string, { graph }: ExploreResult): Promise<void> {
  const most = LIMITS.graphStates;
  if (graph === undefined) {
    refuse('graph-too-large', `${path} was not written: a graph has at most ${most} states`, undefined, [
      `--max-states ${most} draws the first ${most}.`,
    ]);
  }
  writeFile(path, extname(path).toLowerCase() === '.svg' ? await svgOf(graph) : graph);
}

async function execute(file: string, flags: Flags): Promise<void> {
  const rules = rulesFrom(flags);
  const source = readSource(file);
  if (flags.graph !== undefined) checkOutput(flags.graph, [file]);
  if (flags.save !== undefined) checkOutput(join(flags.save, 'outcome-1.json'), [file]);
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const maxBytes = flags.maxMemory === undefined ? available / 2 : flags.maxMemory * MEGABYTE;
  const result = await search(
    startExploring(rules, source, {
      ...flags,
      graph: flags.graph !== undefined,
      schedules: flags.json === true || flags.save !== undefined,
      stop: () => (process.memoryUsage.rss() > maxBytes || isMemoryLow() ? 'memory' : undefined),
    }),
  );
  const { outcomes, complete, violation, schedules = [] } = result;
  const isWell =
    complete && violation === undefined && outcomes.length > 0 && outcomes.every(({ status }) => status === 'done');
  if (!isWell) process.exitCode = FINDING;
  if (flags.json) printJson(jsonOf(result));
  else print(formatExploration(result));
  const missing = schedules.filter((text) => text === null).length;
  if (missing > 0) warn(`note: the schedules are too long together, so the last ${count(missing, 'outcome')} got none`);
  if (flags.save !== undefined) save(flags.save, result);
  else if (violation && !flags.json) warn('note: --save FOLDER writes the counterexample for run --replay');
  if (flags.graph !== undefined) await draw(flags.graph, result);
}

export function define(command: Command): void {
  const steps = `default: ${LIMITS.steps}, or ${LIMITS.watchedSteps} with --verify`;
  command
    .description('Type-check a program, and list the outcome of every schedule that ends.')
    .argument('<file>', 'a program, a written configuration (.config, .json), or - for standard input');
  withRuleFlags(command)
    .option('--verify', "check the rule set's properties, and stop at the first violation")
    .option('--no-reduce', 'also interleave the steps that touch nothing shared')
    .option('--max-states <n>', `stop after this many states (default: ${LIMITS.states})`, integer(1))
    .option('--max-outcomes <n>', `stop after this many outcomes (default: ${LIMITS.outcomes})`, integer(1))
    .option('--max-steps <n>', `the steps that threads may take in long runs alone (${steps})`, integer(0))
    .option('--max-memory <mb>', "stop at this much memory (default: half of the machine's)", integer(1))
    .option('--save <folder>', 'write a schedule for each outcome and for any counterexample')
    .option('--graph <file>', `draw up to ${LIMITS.graphStates} states, as .svg or .dot`, graphFile)
    .option('--unchecked', 'explore it even if it is ill typed')
    .option('--json', 'print the outcomes and their schedules as one JSON value')
    .action(execute);
  withExamples(
    command,
    'explore examples/race.ray --verify --save schedules',
    'explore examples/race.ray --graph race.svg',
  );
}
