import { refuse } from '../../engine/diagnostic.js';
import { MAX_SEED } from '../../engine/random.js';
import type { Semantics } from '../../engine/semantics.js';
import { type Rules, semanticsOf } from '../rules.js';
import { differenceHunt } from './differences.js';
import { type Hunt, type Report, shrinkFailure } from './hunt.js';
import type { Found, FuzzResult } from './result.js';
import { Tally } from './tally.js';
import { violationHunt } from './violations.js';

export const DEFAULT_PROGRAMS = 1000;
const DRAWN_SEEDS = 1_000_000;
/** A failure among the first few programs is found before a worker could have started. */
const TESTED_BEFORE_WORKERS = 24;
const BATCH = 8;
const BATCHES_PER_WORKER = 4;
const SLICE_MS = 50;

export interface FuzzProgress {
  readonly tested: number;
  readonly total: number;
  /** Once a failure is being shrunk: the lines that are left of it. */
  readonly lines?: number;
}

export interface FuzzOptions {
  /** If there is none, one is drawn, and the result tells which. */
  readonly seed?: number;
  /** In the whole campaign, of all shards. */
  readonly programs?: number;
  /** Look for a program that this set treats differently, and check no properties. */
  readonly against?: Rules;
  /** Test only every `count`th program, from the `index`th on. `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Ends the campaign with what it has. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: FuzzProgress) => void;
}

/** All that decides what becomes of a program's index. */
export interface Campaign {
  readonly rules: Semantics;
  readonly against?: Semantics;
  readonly seed: number;
}

/** Tests programs elsewhere. A batch's reports may stop after the first failure. */
export interface Workers {
  readonly count: number;
  test(campaign: Campaign, indices: readonly number[]): Promise<readonly Report[]>;
}

export function huntFor({ rules, against, seed }: Campaign): Hunt {
  return against === undefined ? violationHunt(rules, seed) : differenceHunt({ rules, against }, seed);
}

export function linesOf(text: string): number {
  return text.trimEnd().split('\n').length;
}

function whole(what: string, value: number, least: number, most: number = MAX_SEED): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse('option', `${what} must be a whole number from ${least} to ${most}, not ${value}`);
}

/** Gives a function that lets timers and signals be heard now and then, and says whether to stop. */
function interruption(signal: AbortSignal | undefined): () => Promise<boolean> {
  let heardAt = performance.now();
  return async () => {
    if (performance.now() - heardAt > SLICE_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      heardAt = performance.now();
    }
    return signal?.aborted === true;
  };
}

/** In order of position, however the workers are timed. */
async function* reportsOf(
  campaign: Campaign,
  { total, indexAt }: { total: number; indexAt: (position: number) => number },
  workers: Workers | undefined,
): AsyncGenerator<Report> {
  const hunt = huntFor(campaign);
  let next = 0;
  while (next < total && (workers === undefined || next < TESTED_BEFORE_WORKERS)) yield hunt(indexAt(next++)).report;
  const pending: Promise<readonly Report[]>[] = [];
  while (workers !== undefined && (next < total || pending.length > 0)) {
    while (next < total && pending.length < workers.count * BATCHES_PER_WORKER) {
      const batch = workers.test(
        campaign,
        Array.from({ length: Math.min(BATCH, total - next) }, () => indexAt(next++)),
      );
      // One that comes after a failure is never awaited.
      batch.catch(() => undefined);
      pending.push(batch);
    }
    yield* await (pending.shift() as Promise<readonly Report[]>);
  }
}

/** Tests generated programs until one fails, and shrinks that one. The result does not depend on the workers. */
export async function fuzzWith(rules: Rules, options: FuzzOptions = {}, workers?: Workers): Promise<FuzzResult> {
  const { shard = { index: 1, count: 1 }, onProgress } = options;
  const seed = whole('the seed', options.seed ?? Math.floor(Math.random() * DRAWN_SEEDS), 0);
  const programs = whole('the number of programs', options.programs ?? DEFAULT_PROGRAMS, 0);
  const first = whole('the shard', shard.index, 1, whole('the number of shards', shard.count, 1)) - 1;
  const total = Math.max(0, Math.ceil((programs - first) / shard.count));
  const indexAt = (position: number): number => first + position * shard.count;
  const campaign = { rules: semanticsOf(rules), against: options.against && semanticsOf(options.against), seed };
  const isInterrupted = interruption(options.signal);
  const tally = new Tally(campaign.rules.ruleSet);

  const shrunk = async (index: number, tested: number): Promise<Found> => {
    let best = huntFor(campaign)(index).failure;
    if (best === undefined) throw new Error(`program ${index} of seed ${seed} failed once and then passed`);
    for (const smaller of shrinkFailure(best)) {
      best = smaller;
      onProgress?.({ tested, total, lines: linesOf(best.specimen.text) });
      if (await isInterrupted()) return { ...best.finish(), index, shrunk: false };
    }
    return { ...best.finish(), index, shrunk: true };
  };

  let tested = 0;
  for await (const report of reportsOf(campaign, { total, indexAt }, workers)) {
    tally.add(report);
    const index = indexAt(tested++);
    if (report.verdict === 'failed') {
      return { status: 'failed', seed, ...tally.counts(), finding: await shrunk(index, tested) };
    }
    onProgress?.({ tested, total });
    if (tested < total && (await isInterrupted())) return { status: 'interrupted', seed, ...tally.counts() };
  }
  const counts = tally.counts();
  return { status: counts.programs > 0 && counts.steps > 0 ? 'passed' : 'empty', seed, ...counts };
}
