import type { Span } from '../spec/rule.generated.js';
import { type Source, refuse } from './diagnostic.js';
import { LIMITS } from './limits.js';

/** A JSON value and the offsets of its text. */
export type Json = { readonly start: number; end: number } & (
  | { readonly kind: 'null' }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'array'; readonly items: Json[] }
  | { readonly kind: 'object'; readonly members: Map<string, { readonly key: Json; readonly value: Json }> }
);
export type JsonOf<Kind extends Json['kind']> = Extract<Json, { kind: Kind }>;

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// eslint-disable-next-line no-control-regex -- JSON forbids these in a string
const PLAIN = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Reads JSON of any depth, and knows the line and column of every value. A repeated key is refused. */
export class JsonDocument {
  readonly root: Json;
  private readonly lineStarts = [0];
  private offset: number;
  private items = 0;

  constructor(readonly source: Source) {
    for (const { index } of source.text.matchAll(/\n/g)) {
      this.count();
      this.lineStarts.push(index + 1);
    }
    this.offset = source.text.startsWith('\uFEFF') ? 1 : 0;
    this.root = this.read();
  }

  span({ start, end }: Pick<Json, 'start' | 'end'>): Span {
    let low = 0;
    for (let high = this.lineStarts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle] <= start) low = middle;
      else high = middle - 1;
    }
    return { file: this.source.file, line: low + 1, column: start - this.lineStarts[low] + 1, length: end - start };
  }

  private count(): void {
    if (++this.items > LIMITS.jsonItems)
      refuse('limit', `${this.source.file} has more than the limit of ${LIMITS.jsonItems} values and lines`);
  }

  private read(): Json {
    const root = this.value();
    const open: JsonOf<'array' | 'object'>[] = root.kind === 'array' || root.kind === 'object' ? [root] : [];
    for (let parent = open.at(-1); parent !== undefined; parent = open.at(-1)) {
      const close = parent.kind === 'array' ? ']' : '}';
      if (this.take(close)) {
        parent.end = this.offset;
        open.pop();
        continue;
      }
      const isFirst = (parent.kind === 'array' ? parent.items.length : parent.members.size) === 0;
      if (!isFirst && !this.take(',')) this.expected(`',' or '${close}'`);
      const child = parent.kind === 'array' ? this.value() : this.member(parent);
      if (parent.kind === 'array') parent.items.push(child);
      if (child.kind === 'array' || child.kind === 'object') open.push(child);
    }
    this.match(SPACE);
    if (this.offset < this.source.text.length) this.expected('the end of the file');
    return root;
  }

  private member({ members }: JsonOf<'object'>): Json {
    if (!this.take('"')) this.expected('a key in double quotes');
    const key = this.string();
    if (members.has(key.value))
      refuse('json-syntax', `the key ${JSON.stringify(key.value)} is repeated`, this.span(key));
    if (!this.take(':')) this.expected("':'");
    const value = this.value();
    members.set(key.value, { key, value });
    return value;
  }

  /** Of an array or object, only the opening bracket is read. */
  private value(): Json {
    this.count();
    if (this.take('"')) return this.string();
    const start = this.offset;
    if (this.take('[')) return { kind: 'array', items: [], start, end: start };
    if (this.take('{')) return { kind: 'object', members: new Map(), start, end: start };
    const text = this.match(LITERAL) ?? this.expected('a JSON value');
    const place = { start, end: this.offset };
    if (text === 'null') return { kind: 'null', ...place };
    if (text === 'true' || text === 'false') return { kind: 'boolean', value: text === 'true', ...place };
    return { kind: 'number', value: Number(text), ...place };
  }

  private string(): JsonOf<'string'> {
    const { text } = this.source;
    const start = this.offset - 1;
    do this.match(PLAIN);
    while (this.match(ESCAPE) !== undefined);
    if (text[this.offset] !== '"')
      this.expected(text[this.offset] === '\\' ? 'an escape that JSON has' : `the closing '"'`);
    this.offset++;
    return { kind: 'string', value: JSON.parse(text.slice(start, this.offset)) as string, start, end: this.offset };
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const text = pattern.exec(this.source.text)?.[0];
    this.offset += text?.length ?? 0;
    return text;
  }

  private take(character: string): boolean {
    this.match(SPACE);
    const found = this.source.text[this.offset] === character;
    if (found) this.offset++;
    return found;
  }

  private expected(what: string): never {
    const { offset, source } = this;
    const code = source.text.codePointAt(offset);
    const found = code === undefined ? 'the end of the file' : JSON.stringify(String.fromCodePoint(code));
    return refuse('json-syntax', `expected ${what}, found ${found}`, this.span({ start: offset, end: offset + 1 }));
  }
}

/** For messages: `an object`, `the string "x"`. */
export function describeJson(json: Json): string {
  if (json.kind === 'null') return 'null';
  if (json.kind === 'array' || json.kind === 'object') return `an ${json.kind}`;
  const text = json.kind === 'string' ? JSON.stringify(json.value) : String(json.value);
  return `the ${json.kind} ${text.length > 40 ? `${text.slice(0, 40)}…` : text}`;
}
