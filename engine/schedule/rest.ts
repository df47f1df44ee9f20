import { type Choices, MAX_NUMBER, type RepeatedChoice } from './choices.js';
import { checkLength } from './schedule.js';

const WORDS_IN_A_LINE = 16;
const WORD = /(\d+)(?::(\d+))?(?:\*(\d+))?(?: +|$)/y;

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

/** Adds the line's words to `choices`, and gives the offset of the first that is not well formed. */
export function readRestLine(line: string, choices: Choices): number | undefined {
  for (let offset = 0; offset < line.length; offset = WORD.lastIndex) {
    WORD.lastIndex = offset;
    const word: (string | undefined)[] | null = WORD.exec(line);
    if (word === null) return offset;
    const [thread, alternative, times] = [Number(word[1]), Number(word[2] ?? 0), Number(word[3] ?? 1)];
    if (times === 0 || Math.max(thread, alternative, times) > MAX_NUMBER) return offset;
    choices.add(thread, alternative, undefined, times);
    checkLength(choices);
  }
  return undefined;
}
