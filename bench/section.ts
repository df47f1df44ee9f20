import { aligned } from '../library/compare/text.js';
import { SIZES, type Workload } from './programs.js';

export interface Settings {
  /** The part of the full sizes to run. The targets are meant for 1. */
  readonly scale: number;
  readonly workloads: readonly Workload[];
  /** Baselines to leave out. */
  readonly skip: readonly string[];
}

export type Section = (settings: Settings) => void | Promise<void>;

export function sizeOf(workload: Workload, scale: number): number {
  return Math.max(2, Math.round(SIZES[workload] * scale));
}

/** Three significant digits, or all of a whole number's. */
export function figure(value: number): string {
  if (!Number.isFinite(value)) return '-';
  return value.toLocaleString(
    'en-US',
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}

export function judged(text: string, meetsTarget: boolean): string {
  return meetsTarget ? text : `MISS ${text}`;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printTable(title: string, rows: readonly (readonly (string | number)[])[], ...notes: string[]): void {
  const lines = aligned(rows.map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : cell))));
  console.log([title, ...[...lines, ...notes].map((line) => `  ${line}`), ''].join('\n'));
}
