import type { Span } from '../spec/rule.generated.js';

export interface Source {
  readonly file: string;
  readonly text: string;
}

export interface Diagnostic {
  /** Stable, for tests and tools: `unknown-helper`, `syntax`, `limit`. */
  readonly code: string;
  readonly message: string;
  readonly at?: Span;
  /** The line that `at` points into. */
  readonly excerpt?: string;
  readonly notes?: readonly string[];
}

/** Refused input. Anything else that is thrown is a defect of raylab. */
export class RaylabError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(formatDiagnostic(diagnostic));
    this.name = 'RaylabError';
  }
}

export function refuse(code: string, message: string, at?: Span, notes?: readonly string[]): never {
  throw new RaylabError({ code, message, at, notes });
}

export function withExcerpt(diagnostic: Diagnostic, sources: readonly Source[]): Diagnostic {
  const { at } = diagnostic;
  if (at === undefined || diagnostic.excerpt !== undefined) return diagnostic;
  const source = sources.find(({ file }) => file === at.file);
  return { ...diagnostic, excerpt: source?.text.split('\n', at.line)[at.line - 1] };
}

/** Runs `work`, and gives any refusal the line that it points into. */
export function quoting<T>(sources: readonly Source[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RaylabError ? new RaylabError(withExcerpt(error.diagnostic, sources)) : error;
  }
}

const EXCERPT_WIDTH = 120;

function underline(excerpt: string, at: Span): string[] {
  const from = at.column > EXCERPT_WIDTH ? at.column - EXCERPT_WIDTH / 2 : 0;
  // eslint-disable-next-line no-control-regex -- a file's control characters must not reach the terminal
  const shown = excerpt.slice(from, from + EXCERPT_WIDTH * 1.5).replace(/[\0-\x1f\x7f-\x9f]/g, ' ');
  const before = shown.slice(0, at.column - 1 - from);
  const indent = [...before.replace(/\p{M}/gu, '')].length;
  const width = Math.max(1, Math.min(at.length ?? 1, shown.length - before.length));
  return [`  ${shown}`, `  ${' '.repeat(indent)}${'^'.repeat(width)}`];
}

export function formatDiagnostic({ message, at, excerpt, notes = [] }: Diagnostic): string {
  const place = at === undefined ? '' : `${at.file}:${at.line}:${at.column}: `;
  const quoted = at === undefined || excerpt === undefined ? [] : underline(excerpt, at);
  return [place + message, ...quoted, ...notes.map((note) => `  ${note}`)].join('\n');
}
