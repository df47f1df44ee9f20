import type { Term } from '../../spec/rule.generated.js';
import { threadPosition } from '../plan/thread-view.js';
import { printValue } from '../print/index.js';
import { Layout } from '../print/layout.js';
import { renderText } from '../print/text.js';
import type { Machine, StepEvent } from '../run/machine.js';
import { readObservation } from '../run/observation.js';
import type { Semantics } from '../semantics.js';
import type { Value } from '../terms/value.js';
import { Contrast } from './contrast.js';

/** One part of the configuration, with `…` for what the step left alone. A thread that starts or ends lacks a side. */
export interface Change<T = string> {
  /** `thread`, or the metavariable of a part that threads share. */
  readonly of: string;
  readonly before?: T;
  readonly after?: T;
}

export interface TraceStep {
  /** Counts from 1. */
  readonly step: number;
  readonly thread: string;
  readonly threadId: number;
  /** The rule that did the work. */
  readonly rule: string;
  /** From the rule of the step judgment down to `rule`. */
  readonly rules: readonly string[];
  readonly changes: readonly Change[];
  readonly published: readonly { readonly channel: string; readonly value: string }[];
}

const THREAD = 'thread';

export function changesOf({ signature, plans }: Semantics, { before, successor }: StepEvent): Change<Term>[] {
  const { notation, argSorts } = plans.configurationConstructor();
  const parts = notation.filter((part) => 'sort' in part);
  const [threads] = parts.splice(threadPosition(signature, argSorts), 1);
  const { item: threadSort } = signature.sort(threads.sort) as { item: string };
  const change = (of: string, sort: string, old: Value | undefined, current: Value | undefined): Change<Term> => {
    const contrast = new Contrast(signature, old, current);
    return {
      of,
      ...(old !== undefined && { before: contrast.show(old, sort) }),
      ...(current !== undefined && { after: contrast.show(current, sort) }),
    };
  };
  return [
    change(THREAD, threadSort, before.thread, successor.thread),
    ...successor.spawned.map((thread) => change(THREAD, threadSort, undefined, thread)),
    ...parts.flatMap(({ meta, sort }, i) =>
      before.shared[i] === successor.shared[i] ? [] : [change(meta, sort, before.shared[i], successor.shared[i])],
    ),
  ];
}

/** Describes the step that `machine` has just taken. */
export function traceStep({ semantics, journal }: Machine, event: StepEvent): TraceStep {
  const { ruleSet } = semantics;
  const { step, thread, successor } = event;
  const print = (term: Term): string => renderText(new Layout(ruleSet, { ground: true }).term(term));
  const changes = changesOf(semantics, event).map(({ of, before, after }) => ({
    of,
    ...(before && { before: print(before) }),
    ...(after && { after: print(after) }),
  }));
  const published = successor.observed
    .map(readObservation)
    .filter(({ what }) => what === 'publish')
    .map(({ subject, detail }) => ({
      channel: journal.nameOf(subject),
      value: printValue(ruleSet, detail, { depth: 4, width: 12 }),
    }));
  const { rule, rules } = successor;
  return { step, thread: thread.name, threadId: thread.id, rule, rules: [...rules], changes, published };
}

export function formatStep({ step, thread, rule, changes, published }: TraceStep): string {
  const lines = changes.flatMap(({ of, before, after }) => {
    if (before === undefined) return [`  starts ${after ?? ''}`];
    if (after === undefined) return [`    ends ${before}`];
    if (before === after && of !== THREAD) return [];
    return [`${(of === THREAD ? '' : of).padStart(8)} ${before}`, `       → ${after}`];
  });
  const events = published.map(({ channel, value }) => `         ${channel} publishes ${value}`);
  return [`${step}. ${thread}: ${rule}`, ...lines, ...events].join('\n');
}
