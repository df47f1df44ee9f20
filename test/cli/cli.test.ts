import { cpSync, existsSync, readFileSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../cli/commands/index.js';
import { stringify } from '../../engine/stringify.js';
import { ROOT, builtCli, execute, raylab, scratch, shell, writeInto } from './support.js';

const RACE = join(ROOT, 'examples/race.ray');
const ENDLESS = 'var i = 0; while (true) { i = i + 1 }';
const json = (args: string[], options = {}) => JSON.parse(raylab([...args, '--json'], options).stdout);

describe('usage', () => {
  const subcommands = ['list', 'show', 'diff', 'coverage', 'lint'].map((name) => `rules ${name}`);
  const page = readFileSync(join(ROOT, 'docs/commands.md'), 'utf8');

  it.each([...Object.keys(COMMANDS), ...subcommands])(
    '%s has help with an example, and its flags are documented',
    (name) => {
      const { status, stdout } = raylab([...name.split(' '), '--help']);
      expect(status).toBe(0);
      expect(stdout).toMatch(new RegExp(`Examples?:\n  raylab ${name}`));
      const flags = [...stdout.matchAll(/^ {2}(--[\w-]+)/gm)].map(([, flag]) => flag);
      expect(flags.filter((flag) => !page.includes(`\`${flag}`))).toEqual([]);
    },
  );

  it.each([
    [[], 'Usage: raylab'],
    [['constructor'], "unknown command 'constructor'"],
    [['run'], "missing required argument 'file'"],
    [['run', RACE, '--seed', '1.5'], 'whole number'],
    [['run', RACE, '--priority', 'main'], 'NAME=N'],
    [['run', RACE, '--scheduler', 'fair'], 'no scheduler fair'],
    [['run', RACE, '--json', '--record', RACE], 'which is an input'],
    [['run', RACE, '--record', '-'], 'an output needs a name'],
    [['run', '-', '--replay', '-'], 'only one - may be given'],
    [['run', 'rules/repairs/tail/E-Tail.rule'], 'is a rule file, not a program'],
    [['run', RACE, '--with', 'close', '--without', 'E-Close'], '--with is applied after --without'],
    [['run', 'no such.ray'], 'cannot read no such.ray'],
    [['rules', 'show', 'E-Yeild'], 'did you mean E-Yield?'],
  ])('refuses %j', (args, cause) => {
    const { status, stdout, stderr } = raylab(args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe('run', () => {
  it('points at a fault in standard input', () => {
    const { status, stderr } = raylab(['run', '-'], { input: 'val a = 1\na + b' });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^<stdin>:2:5: .*\n {2}a \+ b\n {6}\^/);
  });

  it('exits 1 for an outcome that is not done', () => {
    const { status, stdout } = raylab(['run', '-', '--json'], { input: '1 / 0' });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ errors: ['division-by-zero'], stuck: [{ error: 'division-by-zero' }] });
  });

  it('keeps the trace off standard output with --json', () => {
    const { stdout, stderr } = raylab(['run', RACE, '--json', '--trace', '--scheduler', 'random']);
    expect(JSON.parse(stdout).seed).toEqual(expect.any(Number));
    expect(stderr.match(/^\d+\. /gm)).toHaveLength(JSON.parse(stdout).steps);
  });

  it('records, replays and typesets, with spaces in paths', () => {
    const cwd = scratch({ 'my race.ray': readFileSync(RACE) });
    const flags = ['--scheduler', 'random', '--record', 'my schedule', '--latex', 'my trace.tex'];
    const { events, steps } = json(['run', 'my race.ray', ...flags], { cwd });
    expect(json(['run', 'my race.ray', '--replay', 'my schedule'], { cwd })).toMatchObject({ events, steps });
    raylab(['check', 'my race.ray', '--latex', 'typing.tex'], { cwd });
    expect(readdirSync(cwd).sort()).toEqual(['my race.ray', 'my schedule', 'my trace.tex', 'typing.tex']);
    expect(readFileSync(join(cwd, 'my trace.tex'), 'utf8')).toContain('E-Assign');
    expect(readFileSync(join(cwd, 'typing.tex'), 'utf8')).toContain('T-Assign');
  });

  it("takes a user's scheduler, and blames it for its faults", () => {
    expect(json(['run', RACE, '--scheduler', 'examples/schedulers/newest-first.mjs']).events).toEqual({ audit: [30] });
    const cwd = scratch({
      'throws.mjs': 'export default () => ({ add() {}, remove() {}, next() { throw new Error("no idea"); } });',
      'partial.mjs': 'export default () => ({ add() {} });',
      'broken.mjs': 'export default (',
    });
    for (const [name, cause] of [
      ['throws', 'failed: no idea'],
      ['partial', 'no method remove'],
      ['broken', 'cannot load'],
    ]) {
      const result = raylab(['run', RACE, '--scheduler', `./${name}.mjs`], { cwd });
      expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    }
  });

  it('ends an endless program in limit, also one that would fill the memory', () => {
    expect(json(['run', '-'], { input: ENDLESS })).toMatchObject({ status: 'limit', steps: 30_000_000 });
    const input = 'class A { def f(n: Int): Int = this.f(n + 1) + 1 }\nnew A().f(0)';
    const { status, stdout, stderr } = raylab(['run', '-'], {
      input,
      env: { NODE_OPTIONS: '--max-old-space-size=200' },
    });
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining('status: limit'),
      expect.stringContaining('memory'),
    ]);
  });
});

describe('output', () => {
  it('ends quietly when the reader has had enough', () => {
    const { stdout, stderr } = shell('raylab run - --trace --max-steps 1e12 | head -1', { input: ENDLESS });
    expect({ stdout, stderr }).toEqual({ stdout: '1. main: E-Const\n', stderr: '' });
  });

  it('is whole, however slow the reader', () => {
    const input = 'val s = rasync[Int]() { var i = 0; while (i < 100000) { yield(i); i = i + 1 }; yield(i) }; 0';
    const { stdout } = shell('raylab run - --json | (sleep 1; cat)', { input });
    expect(JSON.parse(stdout).events.s).toHaveLength(100_001);
  });

  it('has colour only on a terminal, and not with NO_COLOR', () => {
    const onTerminal = (env: Record<string, string>) =>
      execute('script', ['-qec', '"$TEST_NODE" "$TEST_CLI" run examples/race.ray', '/dev/null'], {
        env: { TEST_NODE: process.execPath, TEST_CLI: builtCli(), TERM: 'xterm', ...env },
      }).stdout;
    expect(raylab(['run', RACE], { env: { NO_COLOR: '' } }).stdout).toContain('status: done');
    if (process.platform !== 'linux') return;
    expect(onTerminal({ NO_COLOR: '' })).toContain('status: \x1b[32mdone');
    expect(onTerminal({ NO_COLOR: '1' })).toContain('status: done');
  });

  it('writes JSON of any depth', () => {
    let deep: unknown = { a: [1, 'x', null], b: undefined };
    for (let i = 0; i < 50_000; i++) deep = [deep];
    expect(stringify(deep)).toBe(`${'['.repeat(50_000)}{"a":[1,"x",null]}${']'.repeat(50_000)}`);
  });
});

describe('docs --out', () => {
  const docs = (cwd: string, ...flags: string[]) =>
    raylab(['docs', '--format', 'latex', '--out', 'out', ...flags], { cwd });

  it('replaces its own files and keeps all others', () => {
    const cwd = scratch({ 'out/notes.txt': 'mine' });
    expect([docs(cwd).status, docs(cwd, '--rules', 'lambda').status]).toEqual([0, 0]);
    expect(readFileSync(join(cwd, 'out/rule-macros.tex'), 'utf8')).toContain('E-Beta');
    expect(readFileSync(join(cwd, 'out/notes.txt'), 'utf8')).toBe('mine');
  });

  it("writes nothing if one of its names is the user's", () => {
    const cwd = scratch({ 'out/rule-macros.tex': 'mine' });
    expect(docs(cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining('did not write') });
    expect(readdirSync(join(cwd, 'out'))).toEqual(['rule-macros.tex']);
  });
});

describe('the built package', () => {
  it('sees an edited, an added and a deleted rule file at once, and needs none of its caches', () => {
    builtCli();
    const root = scratch();
    for (const name of ['dist', 'rules', 'package.json'])
      cpSync(join(ROOT, name), join(root, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
    const outcome = () =>
      JSON.parse(execute(process.execPath, [join(root, 'dist/cli.cjs'), 'run', '-', '--json'], { input: '1' }).stdout);
    const file = 'rules/repairs/constants/E-Const.rule';
    const text = readFileSync(join(root, file), 'utf8');

    writeInto(root, { [file]: text.replace('x ↦ c', 'x ↦ 7') });
    expect(outcome().result).toBe(7);
    writeInto(root, { [file]: text, 'rules/repairs/errors/new/extra.rule': 'remove rule E-Const\n' });
    expect(outcome().status).toBe('stuck');
    rmSync(join(root, 'rules/repairs/errors/new'), { recursive: true });
    rmSync(join(root, 'rules/paper/reduction/E-Exit.rule'));
    writeInto(root, {
      'rules/paper/module.rule': readFileSync(join(root, 'rules/paper/module.rule'), 'utf8').replace(' E-Exit', ''),
    });
    expect(outcome().status).toBe('stuck');

    cpSync(join(ROOT, 'rules'), join(root, 'rules'), { recursive: true });
    expect(existsSync(join(root, 'dist/default-rules.json'))).toBe(true);
    const caches = readdirSync(join(root, 'dist')).filter((name) => /\.(cache|json)$/.test(name));
    writeInto(join(root, 'dist'), Object.fromEntries(caches.map((name) => [name, 'damaged'])));
    expect(outcome().result).toBe(1);
  });
});

describe('what would pass unnoticed or go on without end', () => {
  it.each([['run'], ['compare', '--seeds', '1', '--time', '0']])(
    '%s notes a priority that no thread had',
    (...args) => {
      const { status, stderr } = raylab([...args, RACE, '--priority', 'smal=1', '--priority', 'main=2']);
      expect(status).toBe(0);
      expect(stderr).toMatch(/^note: no thread was named smal, .*there were: main, .*small.*\n$/);
    },
  );

  it('notes priorities under a scheduler that has none', () => {
    const { stderr } = raylab(['run', RACE, '--priority', 'main=1', '--scheduler', 'random']);
    expect(stderr).toContain('no effect without the priority scheduler');
  });

  it('ends a verified run when its time is up, unless it was given a number of steps', () => {
    const cwd = scratch({ 'clock.cjs': 'let now = 0; Date.now = () => (now += 10_000);' });
    const options = { cwd, input: ENDLESS, env: { NODE_OPTIONS: '--require ./clock.cjs' } };
    const { stdout, stderr } = raylab(['run', '-', '--verify'], options);
    expect(stdout).toMatch(/^status: limit after \d{2,3} steps/);
    expect(stderr).toContain('--verify stops after 60 s');
    expect(json(['run', '-', '--verify', '--max-steps', '2000'], options).steps).toBe(2000);
  });

  it('names colour codes as the cause, even in a comment', () => {
    expect(raylab(['run', '-'], { input: '1 // \x1b[31mred' }).stderr).toContain(
      "<stdin>:1:6: this is a terminal's escape",
    );
  });

  it('knows a JSON configuration on standard input', () => {
    const configuration = { kind: 'Configuration', H: {}, P: [{ kind: 'EmptyStack' }] };
    const input = JSON.stringify({ format: 'raylab configuration', version: 1, configuration });
    expect(json(['run', '-'], { input })).toMatchObject({ status: 'done', steps: 1 });
  });
});
