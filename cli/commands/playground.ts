import { type Command, Option } from 'commander';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { refuse } from '../../engine/diagnostic.js';
import { packageRoot } from '../../loader/modules.js';
import { loadSite } from '../../loader/site.js';
import { type Content, writeFolder } from '../files.js';
import { type RuleFlags, integer, rulesFrom, withExamples, withRuleFlags } from '../flags.js';
import { LOOPBACK, serve } from '../serve.js';
import { count, print, warn } from '../terminal.js';

interface Flags extends RuleFlags {
  readonly port?: number;
  readonly out?: string;
}

/** A browser keeps edits by address, so the port is the same every time if it can be. */
const USUAL_PORT = 7297;

function pageFiles(): Map<string, Content> {
  const folder = join(packageRoot(), 'dist', 'playground');
  if (!existsSync(folder)) refuse('missing-file', 'the playground is not built: run `npm run build`');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(?!tmp$)\w+$/.test(name),
  );
  return new Map(names.map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name))]));
}

async function listen(files: ReadonlyMap<string, Content>, wanted: number | undefined): Promise<number> {
  const port = await serve(files, wanted ?? USUAL_PORT);
  if (port !== undefined) return port;
  if (wanted !== undefined) refuse('port', `port ${wanted} is in use`, undefined, ['--port 0 takes any free one.']);
  warn(`note: port ${USUAL_PORT} is in use, so the page will not see edits that were saved there`);
  return listen(files, 0);
}

async function execute(programs: string[], flags: Flags): Promise<void> {
  if ([flags.rules, ...(flags.with ?? [])].includes('-')) {
    refuse('option', 'the playground cannot take rules from standard input', undefined, ['Name a file.']);
  }
  rulesFrom(flags);
  // A script, unlike a JSON file, can be loaded by a page that is opened from disk.
  const site = `globalThis.raylabSite = ${JSON.stringify(JSON.stringify(loadSite({ ...flags, programs })))};\n`;
  const files = pageFiles().set('site.js', site);
  if (flags.out === undefined) {
    print(`The playground is at http://${LOOPBACK}:${await listen(files, flags.port)}/ (Ctrl-C stops it)`);
  } else {
    writeFolder(flags.out, files);
    print(`wrote ${count(files.size, 'file')}; open or host ${join(flags.out, 'index.html')}`);
  }
}

export function define(command: Command): void {
  command
    .description('Serve a page on which programs are stepped and rules are edited, or write it as a folder.')
    .argument('[files...]', 'programs to offer beside the examples; the first is opened');
  withRuleFlags(command)
    .option('--port <number>', `on ${LOOPBACK}; 0 takes any free one (default: ${USUAL_PORT})`, integer(0, 65535))
    .addOption(new Option('--out <folder>', 'write the page there, and serve nothing').conflicts('port'))
    .action(execute);
  withExamples(
    command,
    'playground',
    'playground examples/witnesses/await-done.ray --without await-done',
    'playground --out site',
  );
}
