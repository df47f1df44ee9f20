// `npm start` runs an example, and `npm start -- ARGS` is `raylab ARGS`.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DIST } from './dist.mjs';

if (process.argv.length > 2) {
  // npm runs scripts from the package's root, but the user's paths start from where they stand.
  process.chdir(process.env.INIT_CWD ?? '.');
} else {
  process.argv.push('run', 'examples/relay.ray');
  console.log(`$ raylab ${process.argv.slice(2).join(' ')}`);
}
await import(pathToFileURL(join(DIST, 'cli.cjs')).href);
