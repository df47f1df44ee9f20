import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RaylabError } from '../../engine/diagnostic.js';
import { LIMITS } from '../../engine/limits.js';
import { readSchedule, writeSchedule } from '../../engine/schedule/file.js';
import { NAMED_STEPS, choicesOf, scheduleOf } from '../../engine/schedule/schedule.js';

const prints = { program: 'aa', rules: 'bb' };
const read = (text) => readSchedule({ file: 's.json', text });

const SAMPLE = `{
  "format": "raylab schedule",
  "version": 1,
  "program": "aa",
  "rules": "bb",
  "note": "by hand",
  "turns": [
    [0, "A", {"rule":"B","times":2}],
    [1, 3, {"rule":"C","alternative":1}]
  ]
}
`;

it('reads and writes version 1', () => {
  const schedule = read(SAMPLE);
  expect(
    [...choicesOf(schedule)].map(({ thread, rule = '?', alternative }) => `${thread}${rule}${alternative}`).join(' '),
  ).toBe('0A0 0B0 0B0 1?0 1?0 1?0 1C1');
  expect(writeSchedule(schedule)).toBe(SAMPLE);
});

it('gives back any choices', () => {
  const rule = fc.constantFrom(undefined, 'A', '"q`', '7', '__proto__');
  const choices = fc.array(fc.record({ thread: fc.nat(1), alternative: fc.nat(1), rule }), { size: 'medium' });
  fc.assert(
    fc.property(choices, (made) => {
      expect([...choicesOf(read(writeSchedule(scheduleOf(made, prints))))]).toEqual(made);
    }),
    { seed: 3 },
  );
});

it('keeps the rest of a long turn as one entry', () => {
  const choices = Array.from({ length: 2 * NAMED_STEPS }, (_, step) => ({
    thread: 0,
    alternative: 0,
    rule: 'AB'[step % 2],
  }));
  const schedule = scheduleOf(choices, prints);
  expect([schedule.choices.steps, schedule.choices.length]).toEqual([2 * NAMED_STEPS, NAMED_STEPS + 1]);
});

it('does not write a file that is too large to be read', () => {
  const rule = 'R'.repeat(2 ** 20);
  const choices = Array.from({ length: 128 }, (_, thread) => ({ thread, alternative: 0, rule }));
  expect(() => writeSchedule(scheduleOf(choices, prints))).toThrow(/limit of 128 MB/);
});

const LONG_SAMPLE = SAMPLE.replace('"version": 1', '"version": 2').replace(
  '  ]\n}',
  '  ],\n  "rest": [\n    "0 12*2 3:1",\n    "4:2*2"\n  ]\n}',
);

it('reads version 2', () => {
  const rest = [...choicesOf(read(LONG_SAMPLE))].slice(7);
  expect(rest.map(({ thread, alternative }) => `${thread}:${alternative}`).join(' ')).toBe('0:0 12:0 12:0 3:1 4:2 4:2');
});

it('reads version 1 of any length, and writes a long schedule in version 2', () => {
  const turns = Array.from({ length: 2 * NAMED_STEPS + 50 }, (_, i) => [i % 7, 1 + (i % 3)]);
  turns.push([9, { alternative: 1, times: 2 }]);
  const stored = read(JSON.stringify({ format: 'raylab schedule', version: 1, ...prints, turns }));
  const text = writeSchedule(stored);
  expect(JSON.parse(text)).toMatchObject({ version: 2, rest: { length: 4 } });
  const entries = [...read(text).choices].map(({ thread, alternative, times }) => [
    thread,
    alternative ? { alternative, times } : times,
  ]);
  expect(JSON.stringify(entries) === JSON.stringify(turns)).toBe(true);
});

it.each([
  ['"version": 2', '"version": 1', '11:3: expected one of the keys'],
  ['12*2', '12*0', '12:8: expected THREAD, THREAD*STEPS or THREAD:ALTERNATIVE'],
  ['3:1', '3:x', '12:13: expected THREAD'],
  ['3:1', '2147483648', '12:13: expected THREAD'],
  ['"4:2*2"', '4', '13:5: expected a line of choices as a string'],
])('refuses %j changed to %j in version 2', (before, after, message) => {
  expect(() => read(LONG_SAMPLE.replace(before, after))).toThrow(`s.json:${message}`);
});

it('refuses a file of more lines than a reader can hold', () => {
  expect(() => read('\n'.repeat(LIMITS.jsonItems) + SAMPLE)).toThrow(/s.json has more than the limit/);
});

it.each([
  ['"raylab schedule"', '"other"', '2:13: this is not a schedule'],
  [
    '"version": 1',
    '"version": 3, "more": 0',
    '3:14: this raylab reads schedules of versions 1 and 2, and the version is the number 3',
  ],
  ['  "program": "aa",\n', '', '1:1: the schedule has no "program"'],
  ['"note"', '"nite"', '6:3: expected one of the keys'],
  ['[0, "A"', '[-1, "A"', "8:6: expected a thread's id"],
  ['"A"', 'true', "8:9: expected a rule's name, a count of steps or an object, found the boolean true"],
  ['"A"', '"\\u001b[2J"', "8:9: expected a rule's name"],
  ['"times":2', '"times":0', '8:34: expected a count of steps'],
  ['1, 3,', '1, 1e99,', '9:9: expected a count of steps'],
  ['[1, 3', '[1], [1, 3', "9:5: a turn has a thread's id and then at least one step"],
  ['  ]\n}\n', '', "10:1: expected ',' or ']', found the end of the file"],
])('refuses %j changed to %j', (before, after, message) => {
  expect(() => read(SAMPLE.replace(before, after))).toThrow(`s.json:${message}`);
});

it.each([SAMPLE, LONG_SAMPLE])('reads a mutated file, or refuses it at a place: %#', (sample) => {
  const insertion = fc.constantFrom(
    '',
    '[',
    ']',
    '{}',
    '[]',
    ',',
    '"',
    '-1',
    '0.5',
    'null',
    '"turns"',
    '\n',
    '\0',
    '9'.repeat(30),
  );
  const edits = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(6), insertion), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(edits, (made) => {
      const text = made.reduce((now, [at, cut, added]) => now.slice(0, at) + added + now.slice(at + cut), sample);
      let schedule;
      try {
        schedule = read(text);
      } catch (error) {
        expect(error).toBeInstanceOf(RaylabError);
        expect(error.message).toMatch(/^s\.json:\d+:\d+: /);
        return;
      }
      expect(read(writeSchedule(schedule))).toEqual(schedule);
    }),
    { seed: 4, numRuns: 3000 },
  );
});
