import type { Command } from 'commander';
import { RaylabError, formatDiagnostic } from '../../engine/diagnostic.js';
import { LIMITS } from '../../engine/limits.js';
import { MAX_SEED } from '../../engine/random.js';
import { diffRuleSets, formatDifferences } from '../../engine/rules/diff.js';
import { type CoverageOptions, coverage } from '../../library/coverage.js';
import { type Definition, diffRules, lintRules, listRules } from '../../library/inspect.js';
import { semanticsOf } from '../../library/rules.js';
import { readSource } from '../../loader/text.js';
import { FINDING, type RuleFlags, integer, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { schedulerFrom } from '../scheduler-flags.js';
import { count, paint, print, printJson, warn } from '../terminal.js';

interface Flags extends RuleFlags {
  readonly json?: boolean;
}

const LISTED = new Map([
  ['helper', 'helpers'],
  ['property', 'properties'],
]);

const widest = (texts: readonly string[]): number => Math.max(0, ...texts.map(({ length }) => length));

function list(flags: Flags): void {
  const all = listRules(rulesFrom(flags));
  if (flags.json) {
    printJson(all);
    return;
  }
  const groupOf = ({ judgment, kind }: Definition): string | undefined => judgment ?? LISTED.get(kind);
  const listed = all.filter((definition) => groupOf(definition) !== undefined);
  const [nameWidth, moduleWidth] = [
    widest(listed.map(({ name }) => name)),
    widest(listed.map(({ module = '' }) => module)),
  ];
  for (const group of new Set(listed.map(groupOf))) {
    print(paint('bold', group ?? ''));
    for (const { name, module = '', description } of listed.filter((definition) => groupOf(definition) === group)) {
      const sentence = description.replace(/\s+/g, ' ').replace(/(?<=\.) .*/, '');
      print(`  ${name.padEnd(nameWidth)}  ${paint('dim', module.padEnd(moduleWidth))}  ${sentence}`);
    }
  }
}

function show(names: string[], flags: Flags): void {
  const definitions = listRules(rulesFrom(flags), names);
  if (flags.json) {
    printJson(definitions);
    return;
  }
  const blocks = definitions.map(({ text, at, module, replaces }) => {
    const origin = [
      at && `${at.file}:${at.line}`,
      module && `from ${module}`,
      replaces && `replacing that of ${replaces}`,
    ];
    return `${paint('dim', `// ${origin.filter(Boolean).join(', ')}`)}\n${text}`;
  });
  print(blocks.join('\n\n'));
}

function diff(first: string | undefined, second: string | undefined, flags: Flags): void {
  const before = rulesFrom({ rules: first ?? flags.rules });
  const after = rulesFrom({ ...flags, rules: second ?? flags.rules });
  if (flags.json) {
    printJson(diffRules(before, after));
    return;
  }
  const text = formatDifferences(diffRuleSets(semanticsOf(before).ruleSet, semanticsOf(after).ruleSet));
  print(text.replace(/^[-+] .*/gm, (line) => paint(line.startsWith('+') ? 'green' : 'red', line)) || 'no differences');
}

function lint(flags: Flags): void {
  const rules = rulesFrom(flags);
  const findings = lintRules(rules);
  if (findings.length > 0) process.exitCode = FINDING;
  if (flags.json) {
    printJson(findings);
    return;
  }
  for (const finding of findings) print(formatDiagnostic({ ...finding, excerpt: undefined }));
  print(`${rules.name}: ${count(findings.length, 'finding')}`);
}

async function cover(files: string[], flags: Flags & CoverageOptions & { scheduler?: string }): Promise<void> {
  const scheduler = await schedulerFrom(flags.scheduler ?? 'round-robin');
  const result = coverage(
    rulesFrom(flags),
    files.map((file) => readSource(file)),
    { ...flags, scheduler },
  );
  const refusals = result.programs.flatMap((program) => (program.status === 'refused' ? [program.diagnostic] : []));
  if (refusals.length === files.length) throw new RaylabError(refusals[0]);
  for (const { message, at } of refusals) warn(`note: left out: ${formatDiagnostic({ code: 'refused', message, at })}`);
  if (flags.json) {
    printJson(result);
    return;
  }
  const all = result.judgments.flatMap(({ rules }) => rules);
  const unfired = all.filter(({ run, check, verify }) => run + check + verify === 0).map(({ rule }) => rule);
  const width = widest([...all.map(({ rule }) => `  ${rule}`), ...result.judgments.map(({ judgment }) => judgment)]);
  const row = (head: string, cells: readonly (string | number)[]): string =>
    head.padEnd(width) + cells.map((cell) => String(cell || '-').padStart(9)).join('');
  for (const { judgment, rules } of result.judgments) {
    print(paint('bold', row(judgment, ['run', 'check', 'verify'])));
    for (const { rule, run, check, verify } of rules) print(row(`  ${rule}`, [run, check, verify]));
  }
  print(
    `${all.length - unfired.length} of ${count(all.length, 'rule')} fired in ${count(files.length - refusals.length, 'program')}`,
  );
  if (unfired.length > 0) print(`never fired: ${unfired.join(', ')}`);
}

export function define(command: Command): void {
  withExamples(command.description('Inspect a rule set.'), 'rules show E-Await4', 'rules lint --rules paper');
  const add = (usage: string, description: string, ...examples: string[]): Command =>
    withExamples(withRuleFlags(command.command(usage).description(description)), ...examples).option(
      '--json',
      'print one JSON value',
    );
  add('list', 'list the rules, helpers and properties', 'rules list --with bounded').action(list);
  add('show <names...>', 'print rules, helpers, properties, judgments or sorts', 'rules show E-Yield resume').action(
    show,
  );
  add(
    'diff [a] [b]',
    'compare two sets premise by premise; --without and --with apply to the second',
    'rules diff paper ray',
    'rules diff --with spawn',
  ).action(diff);
  add('coverage <files...>', 'count how often each rule fires in these programs', 'rules coverage examples/*.ray')
    .option('--scheduler <name|path>', 'as for run')
    .option('--seed <n>', 'for random and pct (default: 0)', integer(0, MAX_SEED))
    .option('--max-steps <n>', `for each program (default: ${LIMITS.countedSteps})`, integer(0))
    .option('--unchecked', 'also run programs that are ill typed')
    .action(cover);
  add('lint', 'find rules that overlap or never fire, and forms without a rule', 'rules lint --rules paper').action(
    lint,
  );
}
