import { type CoreProgram, coreOf } from '../baselines/core.js';
import { runMaude } from '../baselines/maude.js';
import { outcomeDigest } from '../baselines/outcome.js';
import { isInstalled } from '../baselines/peer.js';
import { runRedex } from '../baselines/redex.js';
import { type Workload, prepared, ray, workloadSource } from '../programs.js';
import { type Settings, figure, geometricMean, judged, printTable, sizeOf } from '../section.js';
import { isolated } from '../timed/isolate.js';
import type { Timing } from '../timed/runs.js';
import { medianOfThree } from '../timed/timing.js';

const TARGETS = { stepsPerSecond: 1e6, overMaude: 1.5, overMaudeMean: 4, underDirectMean: 3 };
/** The matcher and Redex run this part of n. */
const SLOW_SCALE = 0.01;

const core = (workload: Workload, n: number): CoreProgram =>
  coreOf(ray().signature, prepared(workloadSource(workload, { n })));

function timeMaude(workload: Workload, n: number): Timing {
  const program = core(workload, n);
  const median = medianOfThree(() => runMaude(program, 'rewrite'));
  return { ms: median.ms, outcome: outcomeDigest(median.outcomes[0]) };
}

/** Without its steps, because it wakes several waiters in another order than the rules do. */
function timeRedex(workload: Workload, n: number): Timing {
  const { ms, outcomes } = runRedex(core(workload, n));
  return { ms, outcome: outcomeDigest(outcomes[0]) };
}

const BASELINES = {
  direct: (workload: Workload, n: number): Timing => isolated('timeDirect', workload, n),
  matcher: (workload: Workload, n: number): Timing => isolated('timeEngine', workload, n, 'matcher'),
  maude: timeMaude,
  redex: timeRedex,
};
type Baseline = keyof typeof BASELINES;
export const BASELINE_NAMES = Object.keys(BASELINES);

const TOOLS: Partial<Record<Baseline, 'maude' | 'racket'>> = { maude: 'maude', redex: 'racket' };

export function isUsed(baseline: Baseline, { skip }: Settings): boolean {
  if (skip.includes(baseline)) return false;
  const tool = TOOLS[baseline];
  if (tool === undefined || isInstalled(tool)) return true;
  console.log(`Skipping ${baseline}: ${tool} is not installed.\n`);
  return false;
}

export function checkAgreement(what: string, compiled: Timing, other: Timing): void {
  if (other.outcome !== compiled.outcome || !compiled.outcome.startsWith('done ')) {
    throw new Error(`${what}: the outcome is ${other.outcome}, and that of the compiled rules ${compiled.outcome}`);
  }
  if (other.steps !== undefined && other.steps !== compiled.steps) {
    throw new Error(`${what}: ${other.steps} steps, but the compiled rules take ${compiled.steps}`);
  }
}

interface Row {
  readonly workload: Workload;
  readonly n: number;
  readonly steps: number;
  readonly compiled: number;
  /** The milliseconds of each baseline that was asked for, or NaN if it is not used. */
  readonly others: readonly number[];
}

function measure(settings: Settings, scale: number, baselines: readonly Baseline[]): Row[] {
  const used = baselines.filter((baseline) => isUsed(baseline, settings));
  return settings.workloads.map((workload) => {
    const n = sizeOf(workload, scale);
    const compiled = isolated('timeEngine', workload, n, 'compiled');
    const others = baselines.map((baseline) => {
      if (!used.includes(baseline)) return NaN;
      const timing = BASELINES[baseline](workload, n);
      checkAgreement(`${workload} on ${baseline}`, compiled, timing);
      return timing.ms;
    });
    return { workload, n, steps: compiled.steps ?? NaN, compiled: compiled.ms, others };
  });
}

const ratio = (value: number, misses: boolean): string => judged(figure(value), !misses);

export function steps(settings: Settings): void {
  const rows = measure(settings, settings.scale, ['direct', 'maude']).map((row) => {
    const [direct, maude] = row.others;
    return { ...row, underDirect: row.compiled / direct, overMaude: maude / row.compiled };
  });
  const underDirectMean = geometricMean(rows.map(({ underDirect }) => underDirect));
  const overMaudeMean = geometricMean(rows.map(({ overMaude }) => overMaude));
  printTable(
    'The step loop under round-robin (median ms; all agree on the outcome, and direct on the steps)',
    [
      ['workload', 'n', 'steps', 'M steps/s', 'compiled', 'direct', 'Maude', 'compiled/direct', 'Maude/compiled'],
      ...rows.map(({ workload, n, steps: count, compiled, others, underDirect, overMaude }) => [
        workload,
        n,
        count,
        ratio(count / compiled / 1000, (count / compiled) * 1000 < TARGETS.stepsPerSecond),
        compiled,
        ...others,
        underDirect,
        ratio(overMaude, overMaude < TARGETS.overMaude),
      ]),
      [
        'geometric mean',
        '',
        '',
        '',
        '',
        '',
        '',
        ratio(underDirectMean, underDirectMean > TARGETS.underDirectMean),
        ratio(overMaudeMean, overMaudeMean < TARGETS.overMaudeMean),
      ],
    ],
    `Targets: ${figure(TARGETS.stepsPerSecond)} steps/s and ${TARGETS.overMaude} times Maude on each; ` +
      `by the mean, ${TARGETS.overMaudeMean} times Maude and within ${TARGETS.underDirectMean} times direct.`,
  );
  if (settings.skip.includes('matcher') && settings.skip.includes('redex')) return;
  const slow = measure(settings, settings.scale * SLOW_SCALE, ['matcher', 'redex']);
  const means = [0, 1].map((i) => geometricMean(slow.map(({ compiled, others }) => others[i] / compiled)));
  printTable(`The slow ones, at ${SLOW_SCALE} of n (median ms; one run of Redex; all agree on the outcome)`, [
    ['workload', 'n', 'steps', 'compiled', 'matcher', 'Redex', 'matcher/compiled', 'Redex/compiled'],
    ...slow.map(({ workload, n, steps: count, compiled, others }) => [
      workload,
      n,
      count,
      compiled,
      ...others,
      ...others.map((ms) => ms / compiled),
    ]),
    ['geometric mean', '', '', '', '', '', ...means],
  ]);
}
