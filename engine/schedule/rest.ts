import { type Choices, MAX_NUMBER, type RepeatedChoice } from './choices.js';
import { checkLength } from './schedule.js';

const WORDS_IN_A_LINE = 16;
const ZERO = '0'.charCodeAt(0);

function wordOf({ thread, alternative, times }: RepeatedChoice): string {
  return `${thread}${alternative === 0 ? '' : `:${alternative}`}${times === 1 ? '' : `*${times}`}`;
}

/** The long end of a schedule, which names no rule, as lines of words such as `3`, `3*12` and `3:1`. */
export function restLines(choices: Choices, from: number): string[] {
  const lines: string[] = [];
  for (let start = from; start < choices.length; start += WORDS_IN_A_LINE) {
    const words: string[] = [];
    for (let at = start; at < choices.length && words.length < WORDS_IN_A_LINE; at++)
      words.push(wordOf(choices.at(at)));
    lines.push(words.join(' '));
  }
  return lines;
}

/** Reads by character, because a regular expression would make several objects for each of millions of words. */
class LineReader {
  offset = 0;

  constructor(private readonly line: string) {}

  get isAtEnd(): boolean {
    return this.offset >= this.line.length;
  }

  take(character: string): boolean {
    const found = !this.isAtEnd && this.line[this.offset] === character;
    if (found) this.offset++;
    return found;
  }

  /** Gives −1 for no number, or one that is too large. */
  number(): number {
    const start = this.offset;
    let value = 0;
    for (; !this.isAtEnd; this.offset++) {
      const digit = this.line.charCodeAt(this.offset) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    return this.offset === start || value > MAX_NUMBER ? -1 : value;
  }
}

/** Adds the line's words to `choices`, and gives the offset of the first that is not well formed. */
export function readRestLine(line: string, choices: Choices): number | undefined {
  const reader = new LineReader(line);
  while (!reader.isAtEnd) {
    const { offset } = reader;
    const thread = reader.number();
    const alternative = reader.take(':') ? reader.number() : 0;
    const times = reader.take('*') ? reader.number() : 1;
    let isWhole: boolean = reader.isAtEnd;
    while (reader.take(' ')) isWhole = true;
    if (thread < 0 || alternative < 0 || times < 1 || !isWhole) return offset;
    choices.add(thread, alternative, undefined, times);
    checkLength(choices);
  }
  return undefined;
}
