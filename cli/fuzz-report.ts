import { formatDiagnostic } from '../engine/diagnostic.js';
import { formatStuck } from '../engine/explain/index.js';
import type { Outcome } from '../engine/run/outcome.js';
import { linesOf } from '../library/fuzz/index.js';
import type { Finding, Found, FuzzResult, RuleUses, Side } from '../library/fuzz/result.js';
import { formatViolation, summaryOf } from './report.js';
import { count, marked, paint } from './terminal.js';

const OUTCOMES_SHOWN = 5;

/** How each set is called in a sentence. */
export type SetNames = Readonly<Record<Side, string>>;

export function otherSide(side: Side): Side {
  return side === 'rules' ? 'against' : 'rules';
}

function formatOutcome(outcome: Outcome): string {
  const { status, errors } = outcome;
  return `  ${[errors === undefined ? status : `${status} (${errors.join(', ')})`, ...summaryOf(outcome)].join('; ')}`;
}

function explain(finding: Finding, names: SetNames, file: string): string[] {
  if (finding.kind === 'violation') {
    const stuck = finding.stuck.map((thread) => formatStuck(thread).replaceAll('<program>', () => file));
    return [formatViolation(finding.violation), ...stuck].map(marked);
  }
  const [one, other] = [names[finding.side], names[otherSide(finding.side)]];
  if (finding.kind === 'refusal') {
    const { at } = finding.diagnostic;
    return [
      `${other} accepts it, and ${one} refuses it:`,
      formatDiagnostic({ ...finding.diagnostic, at: at && { ...at, file } }),
    ];
  }
  const { outcome, otherOutcomes } = finding;
  const hidden = otherOutcomes.length - OUTCOMES_SHOWN;
  return [
    `under ${one} it can end in`,
    formatOutcome(outcome),
    otherOutcomes.length === 0 ? `under ${other} it never ends` : `under ${other} it ends only in`,
    ...otherOutcomes.slice(0, OUTCOMES_SHOWN).map(formatOutcome),
    ...(hidden > 0 ? [`  and ${count(hidden, 'other outcome')}`] : []),
  ];
}

export function formatFinding(finding: Found, names: SetNames, file: string): string {
  const { index, program, shrunk } = finding;
  return [
    `program ${index}, ${shrunk ? 'shrunk' : 'partly shrunk'} to ${count(linesOf(program), 'line')}:\n`,
    `${program.trimEnd().replace(/^/gm, '  ')}\n`,
    ...explain(finding, names, file),
    '',
  ].join('\n');
}

function formatUses(kind: string, uses: RuleUses): string[] {
  const rules = Object.entries(uses).sort(([, a], [, b]) => a - b);
  if (rules.length === 0) return [];
  const unused = rules.filter(([, programs]) => programs === 0).map(([rule]) => rule);
  const [[rarest, programs]] = rules;
  const rest =
    unused.length > 0 ? `not ${unused.join(', ')}` : `the rarest, ${rarest}, in ${count(programs, 'program')}`;
  return [`${kind} rules used: ${rules.length - unused.length} of ${rules.length}; ${rest}`];
}

const VERDICTS = {
  passed: 'nothing found',
  failed: 'counterexample',
  empty: 'nothing was tested',
  interrupted: 'interrupted',
} as const;

/** The coverage, the counts, and last the status. */
export function formatCampaign(result: FuzzResult): string {
  const { status, seed, programs, undecided, missing, runs, steps, coverage } = result;
  const endings = Object.entries(runs).map(([ending, times]) => `${times} ${ending}`);
  const verdict = paint(status === 'passed' ? 'green' : 'red', VERDICTS[status]);
  return [
    ...(status === 'failed'
      ? []
      : [...formatUses('reduction', coverage.reduction), ...formatUses('typing', coverage.typing)]),
    ...(endings.length === 0 ? [] : [`runs: ${endings.join(', ')}; ${count(steps, 'step')}`]),
    ...(undecided === 0 ? [] : [`not counted: ${count(undecided, 'program')} with too many states to compare`]),
    ...(missing === 0 ? [] : [`not counted: ${count(missing, 'time')}, no well-typed program could be generated`]),
    `status: ${verdict} after ${count(programs, 'program')} (seed ${seed})`,
  ].join('\n');
}
