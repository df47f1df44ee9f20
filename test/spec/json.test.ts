import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Json, JsonDocument } from '../../engine/json.js';

const read = (text: string) => new JsonDocument({ file: 'f.json', text });

function plain(json: Json): unknown {
  if (json.kind === 'array') return json.items.map(plain);
  if (json.kind === 'object')
    return Object.fromEntries([...json.members].map(([key, { value }]) => [key, plain(value)]));
  return json.kind === 'null' ? null : json.value;
}

test('reads what JSON.parse reads', () => {
  const property = fc.property(fc.json({ stringUnit: 'binary' }), (text) => {
    expect(JSON.stringify(plain(read(text).root))).toBe(JSON.stringify(JSON.parse(text)));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ['', '1:1: expected a JSON value, found the end of the file'],
  ['[1,]', '1:4: expected a JSON value, found "]"'],
  ['{\n  "a": 1\n  "b": 2\n}', `3:3: expected ',' or '}'`],
  ['{"a": 1,}', '1:9: expected a key in double quotes'],
  ['{"a" 1}', `1:6: expected ':'`],
  ['{"a": 1, "a": 2}', '1:10: the key "a" is repeated'],
  ['"a\\x"', '1:3: expected an escape that JSON has'],
  ['"a\n"', `1:3: expected the closing '"'`],
  ['01', '1:2: expected the end of the file'],
])('refuses %j with its place', (text, message) => {
  expect(() => read(text)).toThrow(`f.json:${message}`);
});

test('knows where a value is, at any depth', () => {
  const document = read(`${'['.repeat(100_000)}\n  true${']'.repeat(100_000)}`);
  let json = document.root;
  while (json.kind === 'array') json = json.items[0];
  expect(document.span(json)).toEqual({ file: 'f.json', line: 2, column: 3, length: 4 });
});
