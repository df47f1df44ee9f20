import type { Command } from 'commander';

interface Entry {
  readonly summary: string;
  /** Only the command that is asked for is loaded. Its `define` adds the arguments, flags, examples and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

export const COMMANDS: Readonly<Record<string, Entry>> = {
  run: { summary: 'run a program', load: () => import('./run.js') },
  check: { summary: 'type-check a program', load: () => import('./check.js') },
  explore: { summary: 'list the outcomes of every schedule', load: () => import('./explore.js') },
  fuzz: { summary: 'hunt counterexamples with generated programs', load: () => import('./fuzz.js') },
  compare: { summary: 'benchmark schedulers', load: () => import('./compare.js') },
  rules: { summary: 'list, show, compare, lint and cover rules', load: () => import('./rules.js') },
  docs: { summary: 'typeset the rules as HTML, LaTeX or Markdown', load: () => import('./docs.js') },
  playground: { summary: 'step programs and edit rules in a browser', load: () => import('./playground.js') },
};
