import { refuse, type Source } from '../../engine/diagnostic.js';
import type { Span } from '../../spec/rule.generated.js';
import type { Place } from './tree.js';

/** Turns offsets into lines and columns. */
export class Locator {
  private readonly lineStarts = [0];
  /** A term and its parts often stand for the same text, so they share the span last made for its start. */
  private readonly recent = new Map<number, Span>();

  constructor(readonly source: Source) {
    const { text } = source;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  span({ start, end }: Place): Span {
    const length = Math.max(1, end - start);
    const recent = this.recent.get(start);
    if (recent?.length === length) return recent;
    let low = 0;
    for (let high = this.lineStarts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= start) low = middle;
      else high = middle;
    }
    const span = { file: this.source.file, line: low + 1, column: start - this.lineStarts[low] + 1, length };
    this.recent.set(start, span);
    return span;
  }

  inWords(place: Place): string {
    const { line, column } = this.span(place);
    return `line ${line}, column ${column}`;
  }

  refuse(code: string, message: string, place: Place, notes?: readonly string[]): never {
    return refuse(code, message, this.span(place), notes);
  }
}
