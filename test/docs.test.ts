import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, builtCli, execute, scratch, shell, writeInto } from './cli/support.js';

// Runs the manual's examples. Each page gets a scratch folder in which the repository's folders are linked.
//   ```console            `$ command` lines, each followed by all that it prints; `...` stands for any lines, or,
//                         within a line, for any text
//   ```LANG file=NAME     is written to the scratch folder; TypeScript is also type-checked and run, and must print
//                         what a following ```text output block holds
//   ```rule from=PATH     is an excerpt of that file

const LINKED = ['bench', 'examples', 'rules', 'spec', 'test'];
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(join(ROOT, page)),
);
const FENCE = /^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm;

function blocksOf(text: string) {
  return [...text.matchAll(FENCE)].map(({ 1: indent, 3: info, 4: body, index }) => ({
    language: info.split(' ')[0],
    file: /\bfile=(\S+)/.exec(info)?.[1],
    from: /\bfrom=(\S+)/.exec(info)?.[1],
    isOutput: / output\b/.test(info),
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: text.slice(0, index).split('\n').length,
  }));
}

function commandsOf(body: string) {
  return body
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [, command, expected] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(part) ?? [];
      return { command, expected };
    });
}

const tidy = (text: string) => text.replace(/[ \t]+$/gm, '').trimEnd();

function matches(actual: string, expected: string) {
  const literal = (text: string) => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const lines = tidy(expected)
    .split('\n')
    .map((line) => (line.trim() === '...' ? '(?:.*\n)*?' : `${line.split('...').map(literal).join('.*')}\n`));
  return new RegExp(`^${lines.join('')}$`).test(`${tidy(actual)}\n`);
}

function expectOutput(actual: string, expected: string) {
  if (!matches(actual, expected)) expect(tidy(actual)).toBe(tidy(expected));
}

function pageFolder() {
  const folder = scratch({ 'package.json': '{ "type": "module" }' });
  for (const name of LINKED) symlinkSync(join(ROOT, name), join(folder, name));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'raylab'));
  return folder;
}

function typeCheck(folder: string, files: Record<string, string>) {
  const compilerOptions = {
    paths: { raylab: [join(ROOT, 'index.ts')] },
    typeRoots: [join(ROOT, 'node_modules/@types')],
  };
  const project = { extends: join(ROOT, 'tsconfig.json'), compilerOptions, files: Object.keys(files) };
  writeInto(folder, { ...files, 'typed.json': JSON.stringify(project) });
  return execute(join(ROOT, 'node_modules/.bin/tsc'), ['--project', 'typed.json'], { cwd: folder });
}

describe('the comparison of outputs', () => {
  it('is exact but for `...`', () => {
    expect(matches('a\nb (1)\nc\n', 'a\n...\nc')).toBe(true);
    expect(matches('a\nb (1)\n', '...\nb (...)\n...')).toBe(true);
    expect(matches('a\nb\n', 'a')).toBe(false);
    expect(matches('a\nb\n', '...\na')).toBe(false);
    expect(matches('a\n', '')).toBe(false);
  });
});

describe.each(PAGES)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = blocksOf(text);
  let made: string | undefined;
  const folder = () => (made ??= pageFolder());

  it('links only to files that exist', () => {
    const prose = text.replace(FENCE, '').replace(/`[^`\n]*`/g, '');
    const targets = [...prose.matchAll(/\]\((?!\w+:|#)([^)#\s]+)[^)]*\)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });

  const programs = blocks.filter(({ language, file }) => language === 'ts' && file !== undefined);
  if (programs.length > 0) {
    it('has TypeScript that is well typed', () => {
      const files = Object.fromEntries(programs.map(({ file, body }) => [file, body]));
      expect(typeCheck(folder(), files)).toMatchObject({ stdout: '', status: 0 });
    });
  }

  for (const [i, { language, file, from, body, line }] of blocks.entries()) {
    // Files are written by the tests that follow them, so that a page may show two versions of one.
    const cwd = () => {
      const written = blocks.slice(0, i + 1).filter((block) => block.file !== undefined);
      writeInto(folder(), Object.fromEntries(written.map((block) => [block.file, block.body])));
      return folder();
    };
    if (from !== undefined) {
      it(`line ${line} quotes ${from}`, () => {
        const flat = (rule: string) => rule.replace(/^ +| +$/gm, '').trim();
        expect(flat(readFileSync(join(ROOT, from), 'utf8'))).toContain(flat(body));
      });
    }
    if (language === 'ts' && file !== undefined) {
      it(`line ${line} runs as ${file}`, () => {
        builtCli();
        const { status, stdout, stderr } = execute(join(ROOT, 'node_modules/.bin/tsx'), [file], { cwd: cwd() });
        expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
        if (blocks.at(i + 1)?.isOutput) expectOutput(stdout, blocks[i + 1].body);
      });
    }
    for (const { command, expected } of language === 'console' ? commandsOf(body) : []) {
      it(`line ${line}: ${command}`, () => {
        const { status, stdout } = shell(`exec 2>&1\n${command}`, { cwd: cwd() });
        expectOutput(stdout, expected);
        expect([0, 1, 2]).toContain(status);
      });
    }
  }
});
