import type { Constant } from '../plan/plan.js';
import { BOOL, FIELDS, INT } from '../terms/value.js';

/**
 * A pure JavaScript expression. Equal ones are one object, so rules share their work; and each is written out only
 * where it is first needed, so a match that fails has built nothing.
 */
export interface Expr {
  readonly id: number;
  readonly args: readonly Expr[];
  readonly render: (...args: string[]) => string;
  /** Cheap enough to write wherever it is used. */
  readonly isInline?: boolean;
  /** It may be state that threads share. */
  readonly isShared?: boolean;
  /** It is a map that a loop changes in place. */
  readonly isDraft?: boolean;
  /** It only looks something up in its first argument, and keeps no hold on it. */
  readonly isRead?: boolean;
  /**
   * It is its first argument, a map, with a change. The second is the key to `set` or `remove`; for `setAll` it is
   * an array of indices and values by turns.
   */
  readonly change?: 'set' | 'remove' | 'setAll';
  readonly tag?: number;
  readonly isMade?: boolean;
  readonly field?: number;
  readonly constant?: Constant;
}

/** The only way that a user's text enters generated code. */
export function literal(text: string): string {
  return JSON.stringify(text);
}

export class Graph {
  /** Statements that run once, before any rule. */
  readonly prelude: string[] = [];
  private readonly known = new Map<string, Expr>();
  private count = 0;

  name(prefix: string): string {
    return `${prefix}${this.count++}`;
  }

  /** `key` and `args` must determine the value. */
  pure(key: string, args: readonly Expr[], render: Expr['render'], traits: Partial<Expr> = {}): Expr {
    const fullKey = `${key}(${args.map(({ id }) => id).join()})`;
    let expr = this.known.get(fullKey);
    if (expr === undefined) this.known.set(fullKey, (expr = { id: this.count++, args, render, ...traits }));
    return expr;
  }

  text(code: string, traits: Partial<Expr> = {}): Expr {
    return this.pure(`text ${code}`, [], () => code, { isInline: true, ...traits });
  }

  /** A variable that the generated code declares itself. */
  variable(isShared = false): Expr {
    return this.text(this.name('x'), { isShared });
  }

  hoisted(code: string, traits: Partial<Expr> = {}): Expr {
    const key = `hoisted ${code}`;
    let expr = this.known.get(key);
    if (expr === undefined) {
      const name = this.name('k');
      this.prelude.push(`const ${name} = ${code};`);
      this.known.set(key, (expr = this.text(name, traits)));
    }
    return expr;
  }

  constant(constant: Constant): Expr {
    if (constant.kind === 'literal') {
      const { value } = constant;
      const isInt = typeof value === 'number';
      return this.text(isInt ? `(${value | 0})` : JSON.stringify(value), { constant, tag: isInt ? INT : BOOL });
    }
    const tag = constant.kind === 'nullary' ? constant.tag : undefined;
    return this.hoisted(`constantValue(signature, ${JSON.stringify(constant)})`, { constant, tag });
  }

  make(tag: number, args: readonly Expr[]): Expr {
    const render = (...fields: string[]): string =>
      `new Node(${[tag, ...FIELDS.map((_, i) => fields[i] ?? 'undefined')].join(', ')})`;
    return this.pure(`make ${tag}`, args, render, { tag, isMade: true });
  }

  field(from: Expr, field: number): Expr {
    // A field that is not there is only asked for after a test that cannot pass.
    if (from.isMade) return from.args.at(field) ?? from;
    return this.pure(`field ${field}`, [from], (node) => `${node}.${FIELDS[field]}`, { field });
  }
}
