import type { Name } from '../../engine/terms/value.js';
import type { Text } from './text.js';

interface Deferred {
  readonly name: Name;
  readonly value: Text;
  readonly declaration: () => string;
}

/**
 * The statements of one block. A value with a single use waits on a stack, to be folded into that use. Only the top
 * can be taken, and any statement first declares all that waits, so folding keeps the order of evaluation.
 */
export class Lines {
  private readonly lines: string[] = [];
  private readonly deferred: Deferred[] = [];

  defer(deferred: Deferred): void {
    this.deferred.push(deferred);
  }

  /** The value of `name`, if it is the last to have been computed. */
  peek(name: Name): Text | undefined {
    const top = this.deferred.at(-1);
    return top?.name === name ? top.value : undefined;
  }

  take(name: Name): Text | undefined {
    return this.peek(name) === undefined ? undefined : this.deferred.pop()?.value;
  }

  add(line: string): void {
    this.finish().push(line);
  }

  finish(): string[] {
    for (const { declaration } of this.deferred.splice(0)) this.lines.push(declaration());
    return this.lines;
  }
}
