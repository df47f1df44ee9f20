import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dotOf, svgOf } from '../../engine/explore/dot.js';
import { builtCli, raylab, scratch } from '../cli/support.js';

const ENDLESS = 'class C { var n: Int }\nval c = new C(0)\nwhile (true) { c.n = c.n + 1 }';

describe('raylab explore', { timeout: 120_000 }, () => {
  test('gives schedules, in JSON and in files, that run replays', () => {
    const folder = scratch();
    const { status, stdout } = raylab(['explore', 'examples/race.ray', '--json', '--save', folder]);
    const { outcomes, complete, schedules } = JSON.parse(stdout);
    expect({ status, complete, count: outcomes.length }).toEqual({ status: 0, complete: true, count: 3 });
    writeFileSync(join(folder, 'copied.json'), JSON.stringify(schedules[0]));
    const replay = (file: string) =>
      raylab(['run', 'examples/race.ray', '--json', '--replay', join(folder, file)]).stdout;
    expect(JSON.parse(replay('copied.json'))).toMatchObject(outcomes[0]);
    expect(JSON.parse(replay('outcome-3.json'))).toMatchObject(outcomes[2]);
  });

  test.each([
    ['an error', ['test/conformance/race-null.ray'], '', 'error (null)'],
    ['no schedule that ends', ['-'], 'while (true) { }', 'no schedule ends'],
    ['the state limit', ['-', '--max-states', '50'], ENDLESS, '50 states (incomplete: the state limit'],
    ['the memory limit', ['-', '--max-memory', '1'], ENDLESS, 'incomplete: the memory limit'],
  ])('exits with 1 on %s', (_, args, input, words) => {
    expect(raylab(['explore', ...args], { input })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(words),
    });
  });

  // The memory that it has taken shows that the search is under way.
  test.runIf(process.platform === 'linux')('reports what it has on Ctrl-C', async () => {
    const child = spawn(process.execPath, [builtCli(), 'explore', '-', '--json', '--max-states', '1e9']);
    child.stdin.end(ENDLESS);
    let stdout = '';
    child.stdout.on('data', (chunk) => (stdout += chunk));
    const kilobytes = () => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]);
    try {
      await expect.poll(kilobytes, { timeout: 100_000 }).toBeGreaterThan(170_000);
    } finally {
      child.kill('SIGINT');
    }
    expect(await once(child, 'close')).toEqual([1, null]);
    expect(JSON.parse(stdout)).toMatchObject({ complete: false, reason: 'interrupted' });
  });

  test('draws a small space, and refuses a large one without losing the result', () => {
    const [small, large] = ['small.svg', 'large.dot'].map((name) => join(scratch(), name));
    const { states } = JSON.parse(raylab(['explore', 'examples/race.ray', '--json', '--graph', small]).stdout);
    expect(readFileSync(small, 'utf8').match(/class="node"/g)).toHaveLength(states);
    const refused = raylab(['explore', 'examples/race.ray', '--no-reduce', '--graph', large]);
    expect(refused).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('3 outcomes'),
      stderr: expect.stringContaining('at most 300'),
    });
    expect(existsSync(large)).toBe(false);
    expect(raylab(['explore', 'examples/race.ray', '--graph', 'race.png']).status).toBe(2);
  });
});

test("a user's text stays text in a graph", async () => {
  const name = '"]; <b>&lt;\\N\\';
  const svg = await svgOf(
    dotOf({
      states: [{ configuration: name, isExpanded: true, outcome: { status: 'done', events: { [name]: [1] } } }],
      edges: [{ from: 0, to: 0, thread: name, rule: name, events: [] }],
    }),
  );
  expect(svg).not.toContain('<b>');
  const texts = [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => text);
  expect(texts.filter((text) => text.includes('&quot;]; &lt;b&gt;&amp;lt;\\N\\'))).toHaveLength(3);
});
