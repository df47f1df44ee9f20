import { COLUMNS } from './columns.js';
import type { Comparison, Measurements } from './comparison.js';

export function byProgram({ results }: Comparison): [string, Measurements[]][] {
  const programs = new Set(results.map(({ program }) => program));
  return [...programs].map((name) => [name, results.filter(({ program }) => program === name)]);
}

export function describeRuns({ rules, seeds }: Comparison): string {
  const range = seeds.length === 1 ? `seed ${seeds[0]}` : `${seeds.length} seeds from ${seeds[0]}`;
  return `rules ${rules}, ${range}`;
}

/** Lines in which the first column is set to the left, and the others to the right. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  '),
  );
}

/** A table for each program, with a column for each scheduler. */
export function comparisonTable(comparison: Comparison): string {
  const tables = byProgram(comparison).map(([program, results]) => {
    const rows = COLUMNS.map(({ heading, text }) => [heading, ...results.map(text)]);
    const table = aligned([['', ...results.map(({ scheduler }) => scheduler)], ...rows]);
    return `${program} (${describeRuns(comparison)})\n${table.join('\n')}\n`;
  });
  return tables.join('\n');
}

type Cell = string | number | null | undefined;

const CSV_COLUMNS: Readonly<Record<string, (result: Measurements) => Cell>> = {
  program: ({ program }) => program,
  scheduler: ({ scheduler }) => scheduler,
  steps: ({ steps }) => steps,
  steps_per_second: ({ stepsPerSecond }) => stepsPerSecond.mean,
  steps_per_second_low: ({ stepsPerSecond }) => stepsPerSecond.low,
  steps_per_second_high: ({ stepsPerSecond }) => stepsPerSecond.high,
  context_switches: ({ contextSwitches }) => contextSwitches,
  longest_wait: ({ longestWait }) => longestWait,
  fairness: ({ fairness }) => fairness,
  latency_median: ({ latency }) => latency?.median,
  latency_p99: ({ latency }) => latency?.p99,
  longest_queue: ({ longestQueue }) => longestQueue,
  distinct_outcomes: ({ distinctOutcomes }) => distinctOutcomes,
  failures: ({ failures }) => failures,
  runs_to_first_failure: ({ firstFailure }) => firstFailure?.run,
  first_failing_seed: ({ firstFailure }) => firstFailure?.seed,
};

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet would run text that starts like a formula.
  const text = /^(\s*[=+\-@]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function comparisonCsv({ results }: Comparison): string {
  const rows = results.map((result) => Object.values(CSV_COLUMNS).map((column) => csvCell(column(result))));
  return [Object.keys(CSV_COLUMNS), ...rows].map((row) => `${row.join(',')}\n`).join('');
}
