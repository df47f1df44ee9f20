import { type Command, Option } from 'commander';
import { join } from 'node:path';
import { FORMATS, LATEX_STYLES } from '../../engine/typeset/index.js';
import { type DocsOptions, renderDocs } from '../../loader/docs.js';
import { writeFolder } from '../files.js';
import { type RuleFlags, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { count, print, printJson } from '../terminal.js';

interface Flags extends RuleFlags, Omit<DocsOptions, 'against'> {
  readonly against?: string;
  readonly out: string;
  readonly json?: boolean;
}

async function execute(flags: Flags): Promise<void> {
  const against = flags.against === undefined ? undefined : rulesFrom({ rules: flags.against });
  const files = await renderDocs(rulesFrom(flags), { ...flags, against });
  writeFolder(
    flags.out,
    files.map(({ path, content }) => [path, content]),
  );
  const paths = files.map(({ path }) => join(flags.out, path));
  if (flags.json) printJson({ files: paths });
  else print(`wrote ${paths[0]}${paths.length > 1 ? ` and ${count(paths.length - 1, 'more file')}` : ''}`);
}

export function define(command: Command): void {
  withRuleFlags(command.description('Typeset a rule set, or how it differs from another.'))
    .addOption(new Option('--format <format>', 'what to write').choices(FORMATS).default('html'))
    .addOption(new Option('--style <package>', 'latex: the package that sets the rules').choices(LATEX_STYLES))
    .option('--against <name|path>', 'show only the differences from this rule set, side by side')
    .option('--out <folder>', 'where to write; only what raylab wrote there before is replaced', 'raylab-docs')
    .option('--json', 'print the written paths as one JSON value')
    .action(execute);
  withExamples(command, 'docs --rules paper --format latex --out figures', 'docs --against paper --out repairs');
}
