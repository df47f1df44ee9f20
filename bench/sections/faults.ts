import { fuzzWith, linesOf } from '../../library/fuzz/index.js';
import type { Finding } from '../../library/fuzz/result.js';
import { fuzz } from '../../loader/fuzz.js';
import { loadRules } from '../../loader/load-rules.js';
import { FAULTS, type Fault, plant } from '../faults.js';
import { type Settings, figure, judged, printTable } from '../section.js';

const SEED = 1;
const TARGET = { seconds: 60, lines: 12 };
const CAMPAIGN = 10_000;

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function shownBy(finding: Finding): string {
  return finding.kind === 'violation' ? finding.violation.property : `${finding.kind} differs`;
}

async function rowFor(fault: Fault): Promise<(string | number)[]> {
  const rules = plant(fault);
  const against = fault.isTypeSafe ? loadRules() : undefined;
  const timeout = new AbortController();
  const began = cpuSeconds();
  let foundAt: number | undefined;
  const { finding, programs, undecided } = await fuzzWith(rules, {
    seed: SEED,
    programs: CAMPAIGN,
    against,
    signal: timeout.signal,
    onProgress: ({ lines }) => {
      if (lines !== undefined) foundAt ??= cpuSeconds();
      else if (cpuSeconds() - began > TARGET.seconds) timeout.abort();
    },
  });
  const seconds = cpuSeconds() - began;
  const start = [fault.name, fault.kind, programs + undecided];
  if (finding === undefined) return [...start, judged('not found', false), '-', '-', '-'];
  const lines = linesOf(finding.program);
  const toFind = foundAt === undefined ? seconds : foundAt - began;
  const total = judged(seconds.toFixed(1), seconds <= TARGET.seconds);
  return [...start, shownBy(finding), toFind.toFixed(1), total, judged(String(lines), lines <= TARGET.lines)];
}

/** A smaller scale takes fewer of the faults, evenly spread. */
export async function faults({ scale }: Settings): Promise<void> {
  const rows = [];
  const stride = Math.max(1, Math.round(1 / scale));
  for (const fault of FAULTS.filter((_, i) => i % stride === 0)) rows.push(await rowFor(fault));
  printTable(
    `Faults planted in ray, fuzzed on one core with seed ${SEED}`,
    [['fault', 'in', 'programs', 'shown by', 'CPU s to find', 'with shrinking', 'lines'], ...rows],
    `Target: each is found within ${TARGET.seconds} s and shrunk to ${TARGET.lines} lines.`,
    'One that breaks no property is fuzzed against ray.',
  );
}

export async function campaign({ scale }: Settings): Promise<void> {
  const began = cpuSeconds();
  const { status, programs, steps, coverage } = await fuzz(loadRules(), {
    seed: SEED,
    programs: Math.ceil(CAMPAIGN * scale),
  });
  const [[rarest, uses]] = Object.entries(coverage.reduction).sort(([, a], [, b]) => a - b);
  printTable(
    `Fuzzing ray with seed ${SEED}`,
    [
      ['programs', 'steps checked', 'CPU s', 'status', 'rarest reduction rule'],
      [
        programs,
        steps,
        cpuSeconds() - began,
        judged(status, status === 'passed'),
        judged(`${rarest}, in ${figure(uses)}`, uses > 0),
      ],
    ],
    'Target: nothing is found, and each reduction rule fires.',
  );
}
