import { Command, CommanderError } from 'commander';
import { RaylabError } from '../engine/diagnostic.js';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from './commands/index.js';
import { REFUSED, withExamples } from './flags.js';
import { clearProgress, warn, write } from './terminal.js';

/** sysexits' EX_SOFTWARE: neither a finding nor the input's fault. */
const DEFECT = 70;

async function dispatch(args: readonly string[]): Promise<void> {
  const program = new Command('raylab')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)')
    .configureOutput({ writeOut: write, writeErr: (text) => warn(text.trimEnd()) });
  withExamples(program, 'run examples/relay.ray', 'run --help');
  const wanted = args.find((arg) => arg !== 'help' && !arg.startsWith('-'));
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name === wanted) (await load()).define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : REFUSED;
  } else if (error instanceof RaylabError) {
    warn(error.diagnostic.at === undefined ? `error: ${error.message}` : error.message);
    process.exitCode = REFUSED;
  } else if (error instanceof Error && 'syscall' in error) {
    warn(`error: ${error.message}`);
    process.exitCode = REFUSED;
  } else {
    const detail = error instanceof Error && process.env.RAYLAB_DEBUG ? error.stack : undefined;
    warn(`raylab has a defect: ${detail ?? `${String(error)}\n  RAYLAB_DEBUG=1 shows where.`}`);
    process.exitCode = DEFECT;
  }
}

process.on('uncaughtException', (error) => {
  fail(error);
  process.exit();
});
void dispatch(process.argv.slice(2)).catch(fail).finally(clearProgress);
