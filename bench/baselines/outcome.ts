import { createHash } from 'node:crypto';

/** An outcome as `raylab run --json` gives it, without the keys that depend on who ran the program. */
export interface PlainOutcome {
  readonly status: string;
  readonly result?: unknown;
  readonly errors?: readonly string[];
  readonly events: Readonly<Record<string, readonly unknown[]>>;
}

/** Equal outcomes have equal digests. */
export function outcomeDigest({ status, result, errors, events }: PlainOutcome): string {
  const published = Object.entries(events).sort(([a], [b]) => (a < b ? -1 : 1));
  return `${status} ${createHash('sha256').update(JSON.stringify({ result, errors, published })).digest('hex')}`;
}

interface Ending {
  readonly result: unknown;
  readonly errors: readonly string[];
  /** In order of creation, without the root. */
  readonly observables: readonly { readonly name: string; readonly events: readonly unknown[] }[];
}

/** The outcome of a well-typed program that has run to its end. */
export function outcomeOf({ result, errors, observables }: Ending): PlainOutcome {
  const counts = new Map<string, number>();
  const named = observables.map(({ name, events }) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return [count === 1 ? name : `${name}#${count}`, events] as const;
  });
  const events = Object.fromEntries(named.filter(([, published]) => published.length > 0));
  if (errors.length === 0) return { status: 'done', result, events };
  return { status: 'error', result, errors: [...new Set(errors)].sort(), events };
}
