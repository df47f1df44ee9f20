import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { infer } from '../engine/check/infer.js';
import { typeError } from '../engine/explain/index.js';
import { createScheduler } from '../schedulers/index.js';
import { parse, programsIn, ray, refusal, run } from './language/support.js';

const expected = JSON.parse(readFileSync(new URL('conformance/expected.json', import.meta.url), 'utf8'));
const programs = programsIn('test/conformance');

const UNEQUAL = new Map(Object.entries({ waiter: 3, source: 2, a: 2, reader: 1, left: -1, main: -2 }));
const SCHEDULERS = [
  ['round-robin', {}],
  ['round-robin', { quantum: 7 }],
  ['random', { seed: 1 }],
  ['random', { seed: 2 }],
  ['priority', {}],
  ['priority', { priorities: UNEQUAL }],
] as const;

function expectOneOf(text: string, outcomes: unknown[], { busyWaits = false } = {}) {
  for (const [kind, options] of SCHEDULERS) {
    const starves = busyWaits && 'priorities' in options;
    const { typed, violation, outcome } = run(text, { scheduler: createScheduler(kind, options), verify: !starves });
    expect({ typed, violation }).toEqual({ typed: true, violation: undefined });
    if (starves) expect(outcome.status).toBe('limit');
    else expect(outcomes, `${kind} ${JSON.stringify(options)}`).toContainEqual(outcome);
  }
}

test('every program has an expectation', () => {
  expect(programs.map(({ file }) => file).sort()).toEqual(Object.keys(expected).sort());
});

describe('is well typed, verifies and ends as expected under every scheduler', () => {
  test.each(programs.filter(({ file }) => expected[file] !== 'rejected'))('$file', ({ file, text }) => {
    expectOneOf(text, expected[file], { busyWaits: file === 'race-spin-wait.ray' });
  });

  const EXAMPLES: Record<string, object[]> = {
    'fan-out.ray': [{ readings: [4, 9, 2, 7], total: [22], records: [4, 9], first: [4] }],
    'futures.ray': [{ width: [6], height: [7], area: [42] }],
    'late-subscriber.ray': [0, 1, 2].map((count) => ({ ticks: [1, 2, 3], early: [3], late: [count] })),
    'race.ray': [10, 20, 30].map((balance) => ({ audit: [balance] })),
    'relay.ray': [{ numbers: [1, 2, 3], doubled: [2, 4, 6] }],
    'take.ray': [{ squares: [1, 4, 9, 16, 25, 36], taken: [1, 4, 9] }],
    'zip.ray': [
      {
        prices: [3, 5, 8],
        amounts: [10, 20],
        pairs: [
          [3, 10],
          [5, 20],
        ],
      },
    ],
  };
  test.each(programsIn('examples'))('examples/$file', ({ file, text }) => {
    expectOneOf(
      text,
      EXAMPLES[file].map((events) => ({ status: 'done', result: true, events })),
    );
  });
});

/** The front end's code or the typing rule, the line, and the text under the caret. */
const REASONS: Record<string, [string, number, string]> = {
  'reject-assign-captured.ray': ['not-assignable', 2, 'x'],
  'reject-await-in-main.ray': ['T-Await', 1, 'await(start)'],
  'reject-await-is-option.ray': ['T-Yield', 2, 'await(source)'],
  'reject-branch-types.ray': ['T-Cond', 1, 'false'],
  'reject-null-int.ray': ['T-New', 2, 'null'],
  'reject-syntax.ray': ['syntax', 1, ';'],
  'reject-unbound.ray': ['unbound', 2, 'x'],
  'reject-yield-in-method.ray': ['T-Yield', 1, 'yield(x)'],
  'reject-yield-type.ray': ['T-Yield', 1, 'true'],
};

function typeFault(text: string) {
  const program = parse(text);
  const inference = infer(ray, program);
  if (inference.holds) throw new Error('accepted');
  const fault = typeError(ray, program, inference.attempts);
  return { ...fault, code: fault.nearest[0].rule };
}

test.each(programs.filter(({ file }) => expected[file] === 'rejected'))('$file is refused', ({ file, text }) => {
  const { code, at, excerpt } = REASONS[file][0].startsWith('T-') ? typeFault(text) : refusal(text);
  const marked = at && excerpt?.slice(at.column - 1, at.column - 1 + (at.length ?? 1));
  expect([code, at?.line, marked]).toEqual(REASONS[file]);
});
