import { placeOf } from '../../engine/explain/index.js';
import { threadPosition } from '../../engine/plan/thread-view.js';
import { renderText } from '../../engine/print/text.js';
import type { Program } from '../../engine/program.js';
import type { LiveThread } from '../../engine/run/live-thread.js';
import { statusOf } from '../../engine/run/outcome.js';
import type { Value } from '../../engine/terms/value.js';
import { explainEnd } from '../../library/findings.js';
import { MOST_STEPS, type ThreadView, type View } from '../protocol.js';
import { Drawer } from './draw.js';
import { firedIn } from './fired.js';
import type { Timeline } from './timeline.js';
import { abridged } from './tokens.js';

const SHOWN = { threads: 24, moves: 16, steps: 80, marbles: 48, channels: 12 };

/** So many items, most of them before the one at `index`. */
function around<T>(items: readonly T[], index: number, size: number): { from: number; items: T[] } {
  const from = Math.max(0, Math.min(index - (size * 3) / 4, items.length - size));
  return { from, items: items.slice(from, from + size) };
}

type Prospects = Pick<View, 'status' | 'errors' | 'stuck'> & { readonly moves: readonly (readonly string[])[] };

/** What can happen next. To find out is to try the rules, which may refuse. */
function prospectsOf(timeline: Timeline, threads: readonly LiveThread[], program: Program): Prospects {
  const { machine, halt } = timeline;
  const none = { errors: [], stuck: [], moves: [] };
  if (halt?.fault !== undefined) return { ...none, status: 'fault' };
  try {
    if (machine.hasEnded) {
      const { status, errors = [] } = statusOf(machine.semantics, machine.state);
      return {
        status: halt && status === 'done' ? 'violation' : status,
        errors,
        stuck: explainEnd(machine, program),
        moves: [],
      };
    }
    if (halt !== undefined || machine.steps >= MOST_STEPS) return { ...none, status: halt ? 'violation' : 'limit' };
    const moves = threads.map((thread) =>
      machine
        .successors(thread)
        .slice(0, SHOWN.moves)
        .map(({ rule }) => rule),
    );
    return { ...none, status: 'paused', moves };
  } catch (error) {
    timeline.fail(error);
    return { ...none, status: 'fault' };
  }
}

function eventsOf({ machine, sightings }: Timeline): Pick<View, 'channels' | 'marbles' | 'marbleCount'> {
  const published = sightings.filter(({ value }) => value !== undefined);
  const { items } = around(
    published,
    published.findLastIndex(({ step }) => step <= machine.steps),
    SHOWN.marbles,
  );
  const lanes = new Set(items.map(({ channel }) => channel));
  const all = new Set(sightings.map(({ channel }) => channel));
  for (const channel of all) if (lanes.size < SHOWN.channels) lanes.add(channel);
  const text = (value: Value): string => renderText(abridged(machine.semantics.ruleSet, value, 24));
  return {
    channels: [...all].filter((channel) => lanes.has(channel)),
    marbles: items.map(({ step, channel, value }) => ({ step, channel, value: text(value as Value) })),
    marbleCount: published.length,
  };
}

export function viewOf(timeline: Timeline, program: Program): View {
  const { machine, last, log } = timeline;
  const { semantics, threads: all, journal, steps } = machine;
  const { signature, ruleSet, plans } = semantics;
  const { notation, argSorts } = plans.configurationConstructor();
  const parts = notation.filter((part) => 'sort' in part);
  const [pool] = parts.splice(threadPosition(signature, argSorts), 1);
  const { item: threadSort } = signature.sort(pool.sort) as { item: string };
  const drawer = new Drawer(ruleSet, journal);

  const started = new Set(last?.spawned.slice(0, SHOWN.threads));
  const shown = all.filter((thread, i) => i < SHOWN.threads || thread === last?.thread || started.has(thread));
  const { moves, ...prospects } = prospectsOf(timeline, shown, program);
  const threads = shown.map((thread, i): ThreadView => {
    const { id, name, term } = thread;
    const hasStepped = thread === last?.thread;
    const drawing = drawer.draw(term, hasStepped ? last.before.thread : term, threadSort);
    return {
      id,
      name,
      last: hasStepped ? 'stepped' : started.has(thread) ? 'started' : undefined,
      moves: moves.at(i) ?? [],
      drawing,
    };
  });
  if (last && last.successor.thread === undefined)
    threads.push({ id: last.thread.id, name: last.thread.name, last: 'ended', moves: [] });

  const trace = around(log, steps, SHOWN.steps);
  return {
    step: steps,
    furthest: log.length,
    chosen: timeline.chosen.length,
    ...prospects,
    result: journal.result === undefined ? undefined : renderText(abridged(ruleSet, journal.result, 40)),
    threads: threads.sort((a, b) => a.id - b.id),
    threadCount: all.length,
    shared: parts.map(({ meta, sort }, i) =>
      drawer.field({ meta, sort, value: machine.shared[i], was: (last?.before ?? machine).shared[i] }),
    ),
    fired: last ? firedIn(machine, last) : [],
    place: last && placeOf(semantics, last.before.thread, program),
    trace: trace.items.map(({ name, rule }, i) => ({ step: trace.from + i + 1, thread: name, rule })),
    ...eventsOf(timeline),
    violation: timeline.halt?.violation,
    fault: timeline.halt?.fault,
  };
}
