import type { Command } from 'commander';
import { type DerivationLine, check } from '../../library/check.js';
import { derivationToLatex } from '../../library/latex.js';
import { readSource } from '../../loader/text.js';
import { checkOutput, writeFile } from '../files.js';
import { type RuleFlags, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { paint, print, printJson } from '../terminal.js';

interface Flags extends RuleFlags {
  readonly derivation?: boolean;
  readonly latex?: string;
  readonly json?: boolean;
}

/** A program's statements nest, so unbounded indentation would make the output quadratic. */
const DEEPEST_INDENT = 24;

function formatLine({ depth, rule, conclusion }: DerivationLine): string {
  const indent = '│ '.repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? `(${depth}) ` : '');
  return `${paint('dim', indent)}${paint('bold', rule)}  ${conclusion}`;
}

async function execute(file: string, flags: Flags): Promise<void> {
  const rules = rulesFrom(flags);
  const source = readSource(file);
  const result = check(rules, source, flags);
  if (flags.latex !== undefined) {
    checkOutput(flags.latex, [file, ...(flags.with ?? [])]);
    writeFile(flags.latex, await derivationToLatex(rules, source));
  }
  if (flags.json) {
    printJson(result);
    return;
  }
  for (const line of result.derivation ?? []) print(formatLine(line));
  const verdict =
    result.type === undefined ? `well formed; ${rules.name} gives it no type` : `well typed: ${result.type}`;
  print(`${source.file} is ${verdict}`);
}

export function define(command: Command): void {
  command
    .description("Type-check a program by the rule set's typing rules.")
    .argument('<file>', 'a program, or - for standard input');
  withRuleFlags(command)
    .option('--derivation', 'print the derivation, each rule above its premises')
    .option('--latex <file>', 'write the derivation as a LaTeX document')
    .option('--json', 'print the result as one JSON value')
    .action(execute);
  withExamples(command, 'check examples/relay.ray --derivation');
}
