import { BOOL, INT } from '../terms/value.js';
import type { Expr } from './graph.js';

interface Conventions {
  /** The statement that comes before any look at shared state. */
  readonly touch: string;
  /** Writes code as a function of its own, and gives the statement that calls it. */
  readonly outline?: (write: (writer: Writer) => void) => string;
}

/** One block of generated code. It knows which expressions already have a variable. */
export class Writer {
  private readonly written = new Set<Expr>();
  /** What any block of this function has handed on so far, and so may have copied. */
  private readonly passed: Set<Expr>;
  private hasTouched = false;

  constructor(
    private readonly lines: string[],
    private readonly conventions: Conventions,
    private readonly outer?: Writer,
  ) {
    this.passed = outer?.passed ?? new Set();
  }

  line(text: string): void {
    this.lines.push(text);
  }

  block(opening: string, write: (inner: Writer) => void): void {
    this.line(`${opening} {`);
    write(new Writer(this.lines, this.conventions, this));
    this.line('}');
  }

  /** For code that needs no variable of this block, and can be moved out of a large function. */
  apart(write: (writer: Writer) => void): void {
    const { outline } = this.conventions;
    if (outline === undefined) write(this);
    else this.line(outline(write));
  }

  /** Whether the value has been computed already. */
  has(expr: Expr): boolean {
    return this.inScope((writer) => writer.written.has(expr));
  }

  hasPassed(expr: Expr): boolean {
    return this.passed.has(expr);
  }

  /** Code for a value that is about to be looked into or stored. */
  use(expr: Expr): string {
    this.touch(expr);
    return this.pass(expr);
  }

  /** Code for a value that is only handed on, to or from a judgment. */
  pass(expr: Expr): string {
    const code = this.peek(expr);
    this.passed.add(expr);
    if (expr.isDraft) this.line(`${code}.freeze();`);
    return code;
  }

  /** Code for a value that nothing will keep. */
  peek(expr: Expr): string {
    const name = `v${expr.id}`;
    if (this.has(expr)) return name;
    if (expr.isRead) this.touch(expr.args[0]);
    const code = expr.render(...expr.args.map((arg, i) => (expr.isRead && i === 0 ? this.peek(arg) : this.use(arg))));
    if (expr.isInline) return code;
    this.line(`const ${name} = ${code};`);
    this.written.add(expr);
    return name;
  }

  touch(expr: Expr): void {
    if (!expr.isShared || this.inScope((writer) => writer.hasTouched)) return;
    this.line(this.conventions.touch);
    this.hasTouched = true;
  }

  private inScope(holds: (writer: Writer) => boolean): boolean {
    return holds(this) || (this.outer?.inScope(holds) ?? false);
  }
}

/** Reading `tag` off a number or a boolean gives undefined, so only a test for those needs more. */
export function tagCode(value: string, tags: Iterable<number>): string {
  if (![...tags].some((tag) => tag === INT || tag === BOOL)) return `${value}.tag`;
  return `(typeof ${value} === 'number' ? ${INT} : ${value} === true || ${value} === false ? ${BOOL} : ${value}.tag)`;
}

export function tagTest(value: string, tags: ReadonlySet<number>): string {
  const test = (tag: number): string =>
    tag === INT
      ? `typeof ${value} === 'number'`
      : tag === BOOL
        ? `typeof ${value} === 'boolean'`
        : `${value}.tag === ${tag}`;
  return [...tags].map(test).join(' || ') || 'false';
}
