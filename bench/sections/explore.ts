import { coreOf } from '../baselines/core.js';
import { type MaudeReport, runMaude } from '../baselines/maude.js';
import { outcomeDigest } from '../baselines/outcome.js';
import { prepared, ray, workloadSource } from '../programs.js';
import { type Settings, figure, judged, printTable } from '../section.js';
import { isolated } from '../timed/isolate.js';
import { medianOfThree } from '../timed/timing.js';
import { isUsed } from './steps.js';

const TARGETS = { overMaude: 2, megabytes: 1024 };
const FULL_N = 4;

function searchWithMaude(n: number, ours: readonly string[]): MaudeReport {
  const program = coreOf(ray().signature, prepared(workloadSource('race', { n })));
  const report = medianOfThree(() => runMaude(program, 'search'));
  const theirs = new Set(report.outcomes.map(outcomeDigest));
  if (theirs.size === ours.length && ours.every((outcome) => theirs.has(outcome))) return report;
  throw new Error(`race at n = ${n}: Maude finds other outcomes`);
}

export function explore(settings: Settings): void {
  // The states grow by about the fourth power of n.
  const n = Math.max(1, Math.round(FULL_N * settings.scale ** (1 / 4)));
  const { ms, cpuMs, states, peakBytes, outcomes } = medianOfThree(() => isolated('timeExplore', n));
  const maude = isUsed('maude', settings) ? searchWithMaude(n, outcomes) : undefined;
  const [overMaude, megabytes] = [(maude?.ms ?? NaN) / ms, peakBytes / 2 ** 20];
  printTable(
    `Every schedule of race at n = ${n} (median of three${maude ? '; both find the same outcomes' : ''})`,
    [
      ['search', 'outcomes', 'states', 'ms', 'CPU ms', 'peak MB', 'Maude/explore'],
      [
        'explore',
        outcomes.length,
        states,
        ms,
        cpuMs,
        judged(figure(megabytes), megabytes < TARGETS.megabytes),
        judged(figure(overMaude), !(overMaude < TARGETS.overMaude)),
      ],
      ...(maude ? [['Maude', outcomes.length, maude.states ?? NaN, maude.ms, maude.cpuMs, '', '']] : []),
    ],
    `Targets: ${TARGETS.overMaude} times Maude, in under ${figure(TARGETS.megabytes)} MB.`,
  );
}
