import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, builtCli, raylab, scratch, shell } from '../cli/support.js';

const LAMBDA = ['fuzz', '--rules', 'lambda', '--seed', '2'];

describe('raylab fuzz', () => {
  it('finds the missing await rule, and prints a command that shows it again', () => {
    const cwd = scratch({ "it's here.rule": 'remove property no-deadlock\n' });
    const flags = ['--without', 'await-done', '--with', "it's here.rule", '--save', '-$found here'];
    const { status, stdout } = raylab(['fuzz', '--seed', '1', ...flags], { cwd });
    expect(status).toBe(1);
    expect(stdout).toMatch(/shrunk to [1-3] lines?/);
    const again = shell(/^ {2}raylab .*/m.exec(stdout)?.[0] ?? '', { cwd });
    expect(again).toMatchObject({
      status: 1,
      stderr: '',
      stdout: expect.stringContaining('property progress is violated'),
    });
  });

  it('overwrites nothing', () => {
    const cwd = scratch();
    const saved = () => JSON.parse(raylab([...LAMBDA, '--without', 'E-Add', '--json'], { cwd }).stdout).files.program;
    const first = saved();
    writeFileSync(join(cwd, first), 'my notes');
    expect(readFileSync(join(cwd, saved()), 'utf8')).toBe('0 + 0\n');
    expect(readFileSync(join(cwd, first), 'utf8')).toBe('my notes');
  });

  it('shows a difference from a set at a path by two commands', () => {
    const cwd = scratch();
    cpSync(join(ROOT, 'rules/lambda'), join(cwd, 'my set'), { recursive: true });
    const rule = join(cwd, 'my set/reduction/E-Add.rule');
    writeFileSync(rule, readFileSync(rule, 'utf8').replace('= i + j', '= i - j'));
    const { finding, commands } = JSON.parse(raylab([...LAMBDA, '--against', 'my set', '--json'], { cwd }).stdout);
    const [replayed, explored] = commands.map((line: string) => JSON.parse(shell(`${line} --json`, { cwd }).stdout));
    expect(replayed).toMatchObject(finding.outcome);
    expect(explored.outcomes).toEqual(finding.otherOutcomes);
    expect(explored.outcomes).not.toContainEqual(finding.outcome);
  });

  it('gives the same result with workers as without', () => {
    const [alone, shared] = ['1', '3'].map((jobs) =>
      raylab(['fuzz', '--seed', '4', '--programs', '36', '--jobs', jobs, '--json']),
    );
    expect(JSON.parse(alone.stdout)).toMatchObject({ status: 'passed', programs: 36 });
    expect(shared).toEqual({ ...alone, status: 0 });
  });

  it('fails if its shard is empty, and refuses one that does not exist', () => {
    const empty = raylab([...LAMBDA, '--programs', '2', '--shard', '3/3']);
    expect(empty).toMatchObject({ status: 1, stdout: expect.stringContaining('nothing was tested') });
    expect(raylab([...LAMBDA, '--shard', '0/3']).status).toBe(2);
  });

  it('reports what it has on Ctrl-C', async () => {
    // Says when the command has begun to listen.
    const hook =
      "process.on('newListener', (name) => name === 'SIGINT' && setImmediate(() => console.error('listening')))";
    const args = [...LAMBDA, '--programs', '1e9', '--json'];
    const child = spawn(process.execPath, ['--import', `data:text/javascript,${hook}`, builtCli(), ...args]);
    const output = child.stdout.toArray();
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'close')).toEqual([1, null]);
    const { status, programs } = JSON.parse((await output).join(''));
    expect(status).toBe('interrupted');
    expect(programs).toBeGreaterThan(0);
  });
});
