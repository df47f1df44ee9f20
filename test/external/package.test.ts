import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT, execute, scratch } from '../cli/support.js';

const PROGRAM = `
import { type Scheduler, type Thread, loadRules, readSource, run } from 'raylab';

function oldestFirst(): Scheduler {
  const threads: Thread[] = [];
  return { add: (thread) => void threads.push(thread), remove: () => void threads.shift(), next: () => threads[0] };
}

const rules = loadRules({ without: ['await-done'], with: [readSource('my rules/E-Await4.rule')] });
const status: string = run(rules, readSource('stuck.ray'), { scheduler: oldestFirst }).status;
console.log(status);
`;

const copyOf = (path: string) => readFileSync(join(ROOT, path));

describe('the packed package, installed elsewhere', () => {
  const cwd = scratch({
    'package.json': '{ "name": "user", "private": true, "type": "module" }',
    'stuck.ray': copyOf('examples/witnesses/await-done.ray'),
    'race.ray': copyOf('examples/race.ray'),
    'my rules/E-Await4.rule': copyOf('rules/repairs/await-done/E-Await4.rule'),
    'newest.mjs': copyOf('examples/schedulers/newest-first.mjs'),
    'main.ts': PROGRAM,
  });
  const bin = join(cwd, 'node_modules/.bin/raylab');
  const raylab = (...args: string[]) => execute(bin, args, { cwd });

  beforeAll(() => {
    expect(execute('npm', ['pack', '--pack-destination', cwd])).toMatchObject({ status: 0 });
    const [archive] = readdirSync(cwd).filter((name) => name.endsWith('.tgz'));
    const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
    expect(execute('npm', ['install', `./${archive}`, ...flags], { cwd })).toMatchObject({ status: 0 });
  });

  it('tells the E-Await4 story', () => {
    const stuck = raylab('run', 'stuck.ray', '--without', 'await-done');
    expect(stuck).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/E-Await3[^]*needed a queue[^]*status: stuck/),
    });
    const mended = raylab('run', 'stuck.ray', '--without', 'await-done', '--with', 'my rules/E-Await4.rule');
    expect(mended).toMatchObject({ status: 0, stdout: expect.stringContaining('status: done') });
  });

  it.each([
    ['run race.ray --verify --scheduler ./newest.mjs', 'audit published 30'],
    ['check race.ray --latex typing.tex', 'well typed'],
    ['explore race.ray --json', '"complete":true'],
    ['explore stuck.ray --graph graph.svg', '', 'graph.svg'],
    ['fuzz --programs 40 --seed 1 --jobs 2', '40'],
    ['compare race.ray --seeds 2 --time 10 --out report.html', '', 'report.html'],
    ['rules lint', '0 findings'],
    ['docs --rules paper --out site', 'index.html', 'site/katex/katex.min.css'],
    ['playground --out page', '', 'page/index.html'],
  ])('raylab %s', (line, printed, written = '.') => {
    expect(raylab(...line.split(' '))).toMatchObject({ status: 0, stdout: expect.stringContaining(printed) });
    expect(existsSync(join(cwd, written))).toBe(true);
  });

  it('lets a strict TypeScript program add a rule and a scheduler', () => {
    const tsc = join(ROOT, 'node_modules/.bin/tsc');
    const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
    expect(execute(tsc, ['main.ts', ...flags], { cwd })).toMatchObject({ status: 0, stdout: '' });
    expect(execute(process.execPath, ['main.js'], { cwd })).toMatchObject({ stdout: 'done\n', stderr: '' });
  });
});
