import { workerData } from 'piscina';
import { type RuleSetData, ruleSetFromData } from '../engine/rules/rule-set-data.js';
import { Semantics } from '../engine/semantics.js';
import { MISSING, type Report } from '../library/fuzz/hunt.js';
import { huntFor } from '../library/fuzz/index.js';

/** The rules come as data, so a worker has exactly what was loaded, whatever has become of the files. */
export interface WorkerData {
  readonly rules: RuleSetData;
  readonly against?: RuleSetData;
  readonly seed: number;
}

const { rules, against, seed } = workerData as WorkerData;
const hunt = huntFor({
  rules: new Semantics(ruleSetFromData(rules)),
  against: against && new Semantics(ruleSetFromData(against)),
  seed,
});

function reportOn(index: number): Report {
  try {
    return hunt(index).report;
  } catch {
    // The main thread repeats a program that failed, and so meets the same error with its class intact.
    return { ...MISSING.report, verdict: 'failed' };
  }
}

export default function test(indices: readonly number[]): Report[] {
  const reports: Report[] = [];
  for (const index of indices) if (reports.at(-1)?.verdict !== 'failed') reports.push(reportOn(index));
  return reports;
}
