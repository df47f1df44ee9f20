import { beforeAll, describe, expect, test } from 'vitest';
import { run } from '../../library/run.js';
import type { Site } from '../../library/site.js';
import { loadRules } from '../../loader/load-rules.js';
import { loadSite } from '../../loader/site.js';
import { firstSetup, selectionFor } from '../../playground/page/setup.js';
import { newRule, replacementOf, templateFor } from '../../playground/page/rule-text.js';
import { type Drawing, MOST_STEPS, type Setup, type View } from '../../playground/protocol.js';
import { Session } from '../../playground/worker/session.js';
import { builtCli } from '../cli/support.js';
import { ENDLESS, RECURSING } from './support.js';

const session = new Session();
let site: Site;
beforeAll(() => {
  builtCli();
  session.open((site = loadSite({})));
});

const textOf = (file: string) => site.examples.find((example) => example.file === file)?.text ?? '';
const load = (changes: Partial<Setup>) => session.load({ ...firstSetup(site), ...changes });

function runTo(step = Infinity) {
  let view = session.seek(step);
  while (view.step < step && view.status === 'paused') view = session.seek(step);
  return view;
}

const stateOf = ({ threads, shared, fired, status }: View) => ({ threads, shared, fired, status });

/** The changed leaves, each with the labels and keys that lead to it. */
function changesIn(drawing: Drawing, path = ''): string[] {
  if (drawing.kind === 'record')
    return drawing.fields.flatMap(({ label, value }) => changesIn(value, `${path}/${label}`));
  if (drawing.kind === 'map')
    return drawing.entries.flatMap(({ key, alias, value }) => changesIn(value, `${path}/${alias ?? key}`));
  if (drawing.kind === 'list') return drawing.items.flatMap((item, i) => changesIn(item, `${path}/${i}`));
  return drawing.changed ? [path] : [];
}

describe('a run on the page', () => {
  test.each(['round-robin', 'random', 'priority', 'pct'])('is the one that `run` makes under %s', (scheduler) => {
    const program = textOf('late-subscriber.ray');
    const steps: string[] = [];
    run(loadRules(), program, { scheduler, seed: 5, trace: ({ thread, rule }) => steps.push(`${thread} ${rule}`) });
    load({ program, scheduler, seed: 5 });
    const { trace, step } = runTo();
    expect(step).toBe(steps.length);
    expect(trace.map(({ thread, rule }) => `${thread} ${rule}`)).toEqual(steps.slice(-trace.length));
  });

  test('shows the same going back as it did going forward, choices by hand included', () => {
    const views = [load({ program: textOf('race.ray'), scheduler: 'random' }).view as View];
    for (let view = views[0]; view.status === 'paused'; views.push(view)) {
      const movable = view.threads.findLast(({ moves }) => moves.length > 0)?.id as number;
      view = view.step % 7 < 2 ? session.choose(movable, 0) : session.seek(view.step + 1);
    }
    expect(views.at(-1)?.status).toBe('done');
    for (const view of views.toReversed()) expect(stateOf(session.seek(view.step))).toEqual(stateOf(view));
    expect(stateOf(runTo())).toEqual(stateOf(views.at(-1) as View));
  });

  test('offers each rule that applies, and forgets the steps after a different choice', () => {
    const patch = 'rule E-Minus\n  Or subtract.\n\n  k = i - j\n  ---\n  S, i + j ↠ S, k, ∅';
    expect(load({ rules: 'lambda', program: '5 + 3', patch }).view?.threads[0].moves).toEqual(['E-Add', 'E-Minus']);
    expect(runTo().result).toBe('8');
    session.seek(0);
    const { fired, furthest } = session.choose(0, 1);
    expect([fired.at(-1)?.name, furthest, runTo().result]).toEqual(['E-Minus', 1, '2']);
  });

  test('marks just what a step changed', () => {
    load({ program: textOf('fan-out.ray') });
    const { shared } = runTo(runTo().marbles[1].step);
    expect(changesIn(shared[0].value)).toEqual(
      ['total', 'records', 'first'].map((name) => `/readings/subscribers/${name}/0`),
    );
  });

  test('ends at the step limit, and its view stays small', () => {
    load({ program: `rasync[Int]() { while (true) { yield(1) } }\n${ENDLESS}` });
    const view = runTo();
    expect([view.status, view.step]).toEqual(['limit', MOST_STEPS]);
    expect(JSON.stringify(view).length).toBeLessThan(50_000);
  });

  test.each([
    ['recurses', RECURSING, /nested rules and calls/],
    [
      'doubles a collection',
      RECURSING.replace(/deeper\(c\) :[^]*\+ 1/, 'deeper(q) : Int\n  deeper(q) = deeper(q ++ q)').replace(
        '(c)',
        '([c])',
      ),
      /joins/,
    ],
  ])('stops at a rule that %s without end', (_, patch, message) => {
    load({ program: ENDLESS, patch });
    expect(runTo()).toMatchObject({ status: 'fault', fault: { message: expect.stringMatching(message) } });
  });

  test('replays the counterexample that a verifying search finds', () => {
    load({ program: textOf('witnesses/heap-evolution.ray'), without: ['heap-evolution'], verify: true });
    let explored = session.explore('start');
    while (explored.outcomes === undefined) explored = session.explore('continue');
    session.follow(explored.outcomes.length - 1);
    expect(runTo()).toMatchObject({ status: 'violation', violation: { property: explored.outcomes.at(-1)?.summary } });
  });
});

test('every example can be picked, and only a witness of a typing repair is refused', () => {
  let setup = firstSetup(site);
  const refused = site.examples.filter((example) => {
    setup = { ...setup, ...selectionFor(site, setup, example), file: example.file, program: example.text };
    expect([setup.without, setup.with]).toEqual([example.without, example.with]);
    return session.load(setup).view === undefined;
  });
  const names = refused.map(({ file }) => file.replace(/witnesses\/|\.ray/g, ''));
  expect(names).toEqual(['await-type-unsound', 'await-type', 'primitives', 'typing-gaps', 'value-types']);
});

test.each(['ray', 'lambda'])('the text of every definition of %s can replace it', (rules) => {
  const { definitions, conclusion } = load({ rules, program: '1' });
  expect(load({ rules, program: '1', patch: definitions.map(replacementOf).join('\n\n') }).problem).toBeUndefined();
  const unfinished = load({ rules, program: '1', patch: newRule('Mine', templateFor(conclusion), '', definitions) });
  expect(unfinished.problem).toMatchObject({ in: 'rules', at: { line: 6 } });
  expect(unfinished.definitions).toEqual(definitions);
});
