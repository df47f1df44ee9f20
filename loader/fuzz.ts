import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { refuse } from '../engine/diagnostic.js';
import { LIMITS } from '../engine/limits.js';
import { ruleSetToData } from '../engine/rules/rule-set-data.js';
import type { Report } from '../library/fuzz/hunt.js';
import { type Campaign, type FuzzOptions as CampaignOptions, type Workers, fuzzWith } from '../library/fuzz/index.js';
import type { FuzzResult } from '../library/fuzz/result.js';
import type { Rules } from '../library/rules.js';
import type { WorkerData } from './fuzz-worker.js';

export interface FuzzOptions extends CampaignOptions {
  /** Worker threads; the default is one for each core. With 1, all is done on the calling thread. */
  readonly jobs?: number;
}

/** Only the build makes it. Code that runs from source does without workers. */
const WORKER = new URL('fuzz-worker.js', import.meta.url);

/** Its threads start with the first batch. */
class Pool implements Workers {
  private started: Promise<Piscina<readonly number[], Report[]>> | undefined = undefined;

  constructor(readonly count: number) {}

  async test(campaign: Campaign, indices: readonly number[]): Promise<Report[]> {
    return (await (this.started ??= this.start(campaign))).run(indices);
  }

  async close(): Promise<void> {
    await (await this.started)?.destroy();
  }

  private async start({ rules, against, seed }: Campaign): Promise<Piscina<readonly number[], Report[]>> {
    const { Piscina } = await import('piscina');
    const workerData: WorkerData = {
      rules: ruleSetToData(rules.ruleSet),
      against: against && ruleSetToData(against.ruleSet),
      seed,
    };
    return new Piscina({ filename: WORKER.href, minThreads: this.count, maxThreads: this.count, workerData });
  }
}

/** Hunts for a counterexample with generated programs, on all cores. The result is the same however many there are. */
export async function fuzz(rules: Rules, options: FuzzOptions = {}): Promise<FuzzResult> {
  const { jobs = Math.min(availableParallelism(), LIMITS.jobs) } = options;
  if (!Number.isInteger(jobs) || jobs < 1 || jobs > LIMITS.jobs) {
    refuse('option', `the number of jobs must be a whole number from 1 to ${LIMITS.jobs}, not ${jobs}`);
  }
  const pool = jobs > 1 && existsSync(WORKER) ? new Pool(jobs) : undefined;
  try {
    return await fuzzWith(rules, options, pool);
  } finally {
    await pool?.close();
  }
}
