import type { Command } from 'commander';

interface Entry {
  readonly summary: string;
  /** Only the command that is asked for is loaded. Its `define` adds the arguments, flags, examples and action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

export const COMMANDS: Readonly<Record<string, Entry>> = {
  run: { summary: 'run a program', load: () => import('./run.js') },
  check: { summary: 'type-check a program', load: () => import('./check.js') },
};
