import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { RaylabError } from '../engine/diagnostic.js';
import type { Program } from '../engine/program.js';
import type { Semantics } from '../engine/semantics.js';
import type { OutputFile } from '../engine/typeset/index.js';
import { readProgram } from '../library/prepare.js';
import { packageRoot } from './modules.js';
import { readSource } from './text.js';

/** What the HTML pages need to work offline. Every current browser takes WOFF2, which the style sheet lists first. */
export function katexAssets(): OutputFile[] {
  const folder = dirname(createRequire(import.meta.url).resolve('katex/dist/katex.min.css'));
  const fonts = readdirSync(join(folder, 'fonts')).filter((name) => name.endsWith('.woff2'));
  return [
    ...['katex.min.css', ...fonts.map((name) => `fonts/${name}`)].map((path) => ({
      path: `katex/${path}`,
      content: readFileSync(join(folder, path)),
    })),
    { path: 'katex/LICENSE', content: readFileSync(join(folder, '..', 'LICENSE')) },
  ];
}

/** The shipped example programs that this rule set can read. */
export function samplePrograms(semantics: Semantics): Program[] {
  const folder = join(packageRoot(), 'examples');
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  return paths
    .filter((path) => /\.(ray|lam)$/.test(path))
    .sort()
    .flatMap((path) => {
      try {
        return [readProgram(semantics, readSource(join(folder, path)))];
      } catch (error) {
        if (error instanceof RaylabError) return [];
        throw error;
      }
    });
}
