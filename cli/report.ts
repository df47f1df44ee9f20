import { formatBreach, formatStuck, formatVerdict } from '../engine/explain/index.js';
import type { Json } from '../engine/run/outcome.js';
import type { PropertyViolation, WhyAnswer } from '../library/findings.js';
import type { RunResult } from '../library/run.js';
import { count, marked, paint } from './terminal.js';

const ITEMS_SHOWN = 200;
const LEVELS_SHOWN = 30;

function showAll(values: readonly Json[], depth: number): string {
  const shown = values.slice(0, ITEMS_SHOWN).map((value) => showValue(value, depth));
  return [...shown, ...(values.length > ITEMS_SHOWN ? [`… (${count(values.length, 'value')})`] : [])].join(', ');
}

/** A value of an outcome, for people. Long ones are cut short; `--json` has all. */
function showValue(value: Json, depth = 0): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth >= LEVELS_SHOWN) return '…';
  if (Array.isArray(value)) return `[${showAll(value, depth + 1)}]`;
  return Object.entries(value)
    .map(([name, content]) => `${name}(${showValue(content, depth + 1)})`)
    .join(', ');
}

export function formatViolation(violation: PropertyViolation): string {
  const { step, rule, thread, before, after } = violation;
  const cause = rule === undefined ? '' : `, in which ${thread ?? 'a thread'} fired ${rule}`;
  return [
    step === 0 ? 'in the first state:' : `after step ${step}${cause}:`,
    formatBreach(violation),
    ...(before === undefined ? [`  state: ${after}`] : [`  before: ${before}`, `  after:  ${after}`]),
  ].join('\n');
}

function formatWhy({ rule, step, threads }: WhyAnswer, steps: number): string[] {
  if (threads.length === 0) {
    return [`no thread is left after step ${steps}; ask about an earlier step with --why ${rule}@STEP`];
  }
  const when = step > steps ? 'at the end' : `before step ${step}`;
  return threads.map((verdict) => `${when}, in thread ${verdict.thread}:\n${formatVerdict(verdict)}`);
}

/** What each channel published, and the result. */
export function summaryOf({ events, result }: Pick<RunResult, 'events' | 'result'>): string[] {
  return [
    ...Object.entries(events).map(([name, values]) => `${paint('bold', name)} published ${showAll(values, 0)}`),
    ...(result === undefined ? [] : [`result: ${showValue(result)}`]),
  ];
}

/** What each channel published, the result, any explanations, and last the status. */
export function formatRun(run: RunResult): string {
  const { status, errors, steps, scheduler, seed, stuck = [], violation, why } = run;
  const explanations = [
    ...stuck.map(formatStuck),
    ...(violation ? [formatViolation(violation)] : []),
    ...(why ? formatWhy(why, steps) : []),
  ];
  const word = paint(status === 'done' && violation === undefined ? 'green' : 'red', status);
  const kinds = errors === undefined ? '' : ` (${errors.join(', ')})`;
  const how = seed === undefined ? scheduler : `${scheduler}, seed ${seed}`;
  return [
    ...explanations.map((explanation) => `${marked(explanation)}\n`),
    ...summaryOf(run),
    `status: ${word}${kinds} after ${count(steps, 'step')} (${how})`,
  ].join('\n');
}
