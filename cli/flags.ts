import { type Command, InvalidArgumentError } from 'commander';
import type { RuleSelection, Rules } from '../library/rules.js';
import { loadRules } from '../loader/load-rules.js';
import { warn } from './terminal.js';

/** The exit code of an outcome that is not `done`, a violated property or a counterexample. */
export const FINDING = 1;
export const REFUSED = 2;

export interface RuleFlags extends RuleSelection {
  readonly rules?: string;
  readonly with?: readonly string[];
}

/** Parses a flag that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Makes the parser of a whole-number flag. */
export function integer(least = 0, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^-?\d+(_\d+)*(e\d+)?$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number ${range}.`);
  };
}

export function withRuleFlags(command: Command): Command {
  return command
    .option('--rules <name|path>', 'the rule set: ray (the default), paper, lambda, or a folder')
    .option('--without <name>', 'leave out a repair, a rule or a property (repeatable)', repeated)
    .option('--with <name|path>', 'then apply a variant, a rule file or a folder (repeatable)', repeated);
}

/** Loads what the rule flags ask for, and shows its notices. */
export function rulesFrom({ rules, without, with: additions }: RuleFlags): Rules {
  const loaded = loadRules({ rules, without, with: additions });
  for (const notice of loaded.notices) warn(`note: ${notice}`);
  return loaded;
}

/** Ends the command's help with command lines, each given without the leading `raylab`. */
export function withExamples(command: Command, ...examples: string[]): Command {
  const heading = examples.length === 1 ? 'Example:' : 'Examples:';
  return command.addHelpText('after', ['', heading, ...examples.map((example) => `  raylab ${example}`)].join('\n'));
}
