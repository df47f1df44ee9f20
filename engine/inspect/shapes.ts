/** What is known of a term without running anything: its head and parts, or only the tags that it may have. */
export type Shape = Known | Unknown;

export interface Known {
  readonly head: string;
  readonly tag: number;
  readonly parts: readonly Shape[];
}

export class Unknown {
  value: Shape | undefined = undefined;

  constructor(readonly tags: ReadonlySet<number>) {}
}

/** A lookup, a call or an operation, of which we know only that equal arguments give equal results. */
interface Application {
  readonly name: string;
  readonly args: readonly Shape[];
  readonly result: Shape;
}

export function settled(shape: Shape): Shape {
  let current = shape;
  while (current instanceof Unknown && current.value !== undefined) current = current.value;
  return current;
}

export function tagsOf(shape: Shape): number[] {
  const current = settled(shape);
  return current instanceof Unknown ? [...current.tags] : [current.tag];
}

/** Whether every term of `shape` fits `pattern`, in which `wildcards` stand for any term of their tags. */
function isInstance(shape: Shape, pattern: Shape, wildcards?: Map<Shape, Shape | undefined>): boolean {
  const [a, b] = [settled(shape), settled(pattern)];
  if (a === b) return true;
  if (b instanceof Unknown) {
    if (wildcards?.has(b) !== true) return false;
    const earlier = wildcards.get(b);
    wildcards.set(b, earlier ?? a);
    return earlier === undefined ? tagsOf(a).every((tag) => b.tags.has(tag)) : isInstance(a, earlier);
  }
  if (a instanceof Unknown) return false;
  return a.head === b.head && a.parts.every((part, i) => isInstance(part, b.parts[i], wildcards));
}

function occurs(unknown: Unknown, shape: Shape): boolean {
  const current = settled(shape);
  return current instanceof Unknown ? current === unknown : current.parts.some((part) => occurs(unknown, part));
}

/** Assumptions about shapes, which can be taken back. It finds plain contradictions, and misses subtle ones. */
export class Facts {
  private readonly applications: Application[] = [];
  private readonly denials: (() => boolean)[] = [];
  private readonly undo: (() => unknown)[] = [];
  private isRefuted = false;

  /** Runs `work`, then forgets what it assumed. */
  supposing<T>(work: () => T): T {
    const [mark, wasRefuted] = [this.undo.length, this.isRefuted];
    const result = work();
    while (this.undo.length > mark) this.undo.pop()?.();
    this.isRefuted = wasRefuted;
    return result;
  }

  equate(left: Shape, right: Shape): void {
    const [a, b] = [settled(left), settled(right)];
    if (a === b || this.isRefuted) return;
    if (a instanceof Unknown) this.bind(a, b);
    else if (b instanceof Unknown) this.bind(b, a);
    else if (a.head !== b.head) this.isRefuted = true;
    else a.parts.forEach((part, i) => this.equate(part, b.parts[i]));
  }

  /** `shape` does not fit `pattern`, whatever stands for the `wildcards`. */
  deny(shape: Shape, pattern: Shape, wildcards: readonly Shape[]): void {
    this.denials.push(() => isInstance(shape, pattern, new Map(wildcards.map((wildcard) => [wildcard, undefined]))));
    this.undo.push(() => this.denials.pop());
  }

  apply(name: string, args: readonly Shape[], result: Shape): Shape {
    this.applications.push({ name, args, result });
    this.undo.push(() => this.applications.pop());
    return result;
  }

  isConsistent(): boolean {
    const { applications } = this;
    for (let known = -1; known < this.undo.length && !this.isRefuted;) {
      known = this.undo.length;
      for (const [i, { name, args, result }] of applications.entries()) {
        const same = applications.find(
          (other) => other.name === name && other.args.every((arg, j) => isInstance(arg, args[j])),
        );
        if (same !== undefined && same !== applications[i]) this.equate(same.result, result);
      }
    }
    return !this.isRefuted && !this.denials.some((isBroken) => isBroken());
  }

  private bind(unknown: Unknown, other: Shape): void {
    const common = tagsOf(other).filter((tag) => unknown.tags.has(tag));
    if (common.length === 0 || occurs(unknown, other)) this.isRefuted = true;
    else if (other instanceof Unknown && common.length < other.tags.size) {
      const narrowed = new Unknown(new Set(common));
      this.set(unknown, narrowed);
      this.set(other, narrowed);
    } else this.set(unknown, other);
  }

  private set(unknown: Unknown, value: Shape): void {
    unknown.value = value;
    this.undo.push(() => (unknown.value = undefined));
  }
}
