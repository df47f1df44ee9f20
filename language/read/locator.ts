import { refuse, type Source } from '../../engine/diagnostic.js';
import type { Span } from '../../spec/rule.generated.js';
import type { Place } from './tree.js';

/** Turns offsets into lines and columns. */
export class Locator {
  private readonly lineStarts = [0];

  constructor(readonly source: Source) {
    const { text } = source;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  span({ start, end }: Place): Span {
    let low = 0;
    for (let high = this.lineStarts.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= start) low = middle;
      else high = middle;
    }
    const column = start - this.lineStarts[low] + 1;
    return { file: this.source.file, line: low + 1, column, length: Math.max(1, end - start) };
  }

  inWords(place: Place): string {
    const { line, column } = this.span(place);
    return `line ${line}, column ${column}`;
  }

  refuse(code: string, message: string, place: Place, notes?: readonly string[]): never {
    return refuse(code, message, this.span(place), notes);
  }
}
