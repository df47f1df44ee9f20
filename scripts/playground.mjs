import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT, emit } from './dist.mjs';

/** Classic scripts, since a browser loads no module into a page that is opened from disk. */
const FOR_BROWSER = {
  absWorkingDir: ROOT,
  bundle: true,
  write: false,
  minify: true,
  format: 'iife',
  target: 'es2022',
  outdir: join(DIST, 'playground'),
};

/** Every browser that runs the page reads WOFF2, so KaTeX's other formats are left out. */
const onlyWoff2 = {
  name: 'only-woff2',
  setup(plugin) {
    plugin.onLoad({ filter: /katex\.min\.css$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, ''),
      loader: 'css',
    }));
  },
};

/** Writes dist/playground/: all of the page but site.js, which depends on the command line. */
export async function buildPlayground() {
  const builds = await Promise.all([
    build({
      ...FOR_BROWSER,
      entryPoints: { page: 'playground/page/main.ts', style: 'playground/style/index.css' },
      loader: { '.woff2': 'file' },
      assetNames: 'fonts/[name]',
      plugins: [onlyWoff2],
    }),
    // Nor does it start a worker from disk. There the page loads this as a script, and makes one of the function's text.
    build({
      ...FOR_BROWSER,
      entryPoints: { worker: 'playground/worker/main.ts' },
      banner: { js: 'function raylabWorker() {' },
      footer: { js: "}\nif (typeof document === 'undefined') raylabWorker();" },
    }),
  ]);
  for (const { path, contents } of builds.flatMap(({ outputFiles }) => outputFiles)) emit(path, contents);
  for (const name of ['index.html', 'icon.svg'])
    emit(`playground/${name}`, readFileSync(join(ROOT, 'playground', name)));
  const licence = (name) => `${name}\n\n${readFileSync(join(ROOT, 'node_modules', name, LICENCES[name]), 'utf8')}`;
  emit('playground/licences.txt', Object.keys(LICENCES).map(licence).join('\n\n'));
}

/** Of the packages that are bundled. */
const LICENCES = { katex: 'LICENSE', lodash: 'LICENSE', moo: 'LICENSE', nearley: 'LICENSE.txt' };
