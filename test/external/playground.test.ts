import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { raylab, scratch } from '../cli/support.js';
import { ENDLESS, RECURSING, served } from '../playground/support.js';
import { visit } from './playground-support.js';

let address: string;
beforeAll(async () => {
  address = await served();
});

test('a missing await rule goes from stuck to done, and a link carries the mended rule', async () => {
  const { page, act, press, pick, text, rules, marbles } = await visit(address);
  await pick('Example', 'witnesses/await-done.ray');
  expect(await text('#modules-summary')).toBe('−await-done');
  await press('Run');
  expect(await text('#status .badge')).toBe('stuck');
  expect(await text('#why')).toMatch(/Thread reader is stuck[^]*E-Await3[^]*needed a queue with something in it/);
  expect(await text('#program .stuck mark')).toBe('await(source)');

  await press('New rule from E-Await3');
  const copied = await rules.inputValue();
  expect(copied).toMatch(/^rule E-Await4\n/);
  expect(await page.locator('#why .failed').first().isVisible()).toBe(true);
  const half = copied
    .replace('q :: v', '[]')
    .replace('Some(v)', 'None')
    .replace(/ *observe.*/, '');
  await act(rules.fill(half));
  expect(await text('#patch .problem')).toMatch(/^7:\d+ .*\bq\b/);
  expect(await page.locator('#patch .fault').count()).toBe(1);
  await rules.fill(half.replace('⟨o, q⟩', '⟨o, []⟩'));
  await press('Run');
  expect(await text('#status .badge')).toBe('done');
  expect(await marbles()).toEqual(['source publishes 1', 'reader publishes true']);

  await page.getByRole('tab', { name: 'Trace' }).click();
  await act(page.locator('#trace button', { hasText: 'E-Await4' }).first().click());
  await page.getByRole('tab', { name: 'Rule fired' }).click();
  expect(await text('#rule .line')).toMatch(/E-Await4[^]*from your rules/);
  expect(await page.locator('#rule .figure .mfrac').count()).toBe(1);
  expect(await text('#rule .bindings')).toContain('source');

  await page.getByRole('button', { name: 'Copy link' }).click();
  const other = await visit(await page.getByLabel('Link').inputValue());
  await other.press('Run');
  expect(await other.text('#status .badge')).toBe('done');
  expect(await other.text('#modules-summary')).toBe('−await-done');
  expect(await other.rules.inputValue()).toBe(await rules.inputValue());
});

test('stepping back restores the state, and a click chooses the thread', async () => {
  const { page, act, press, pick, text, marbles } = await visit(address);
  await pick('Example', 'fan-out.ray');
  await press('Run');
  await act(page.locator('.marble').nth(1).click());
  const state = async () => [await text('#threads'), await text('#shared'), await text('#rule'), await marbles()];
  const before = await state();
  expect(await page.locator('#shared .cells > .changed').allInnerTexts()).toEqual(['9', '9', '9']);
  await press('Step');
  expect(await state()).not.toEqual(before);
  await press('Back');
  expect(await state()).toEqual(before);
  for (let i = 0; i < 2; i++) {
    await act(page.getByRole('heading', { name: 'total' }).click());
    expect(await text('.thread.stepped h3')).toBe('total');
  }
  await press('Reset');
  expect(await text('#counter')).toBe('step 0');
});

test('each outcome that is found replays', async () => {
  const { page, act, press, pick, text, marbles } = await visit(address);
  await pick('Example', 'race.ray');
  await press('Explore');
  expect(await text('#outcomes .description')).toMatch(/^3 outcomes .* Every schedule is covered/);
  for (const balance of [20, 10, 30]) {
    await act(page.locator('.outcome', { hasText: `audit: ${balance}` }).click());
    expect(await marbles()).toEqual([`audit publishes ${balance}`]);
  }
});

test('an endless program and an endless rule leave the page responsive', async () => {
  const { page, act, press, pick, text, shows, program, rules } = await visit(address);
  await act(program.fill(ENDLESS));
  await press('Run');
  expect(await text('#status .badge')).toBe('limit');
  await press('Back');
  expect(await text('#counter')).toBe('step 199,999 of 200,000');

  // Verifying makes it slow enough to be caught running.
  await act(page.getByLabel('Verify').check());
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await shows('#counter', /step [1-9]/);
  await press('Stop');
  expect(await text('#status .badge')).toBe('paused');

  await act(page.getByLabel('Verify').uncheck());
  await act(rules.fill(RECURSING));
  expect((await text('#why')) + (await text('#notices'))).toMatch(/gave up|without an answer/);

  // A load that is broken off in the middle does not hold up the next.
  await rules.fill(`${RECURSING}\n`);
  await shows('#status', 'loading');
  await rules.fill('');
  await pick('Example', 'zip.ray');
  await press('Run');
  expect(await text('#status .badge')).toBe('done');
});

test('a reload loses no edit, and neither a link nor a damaged one touches it', async () => {
  const { page, act, pick, text, shows, program, rules } = await visit(address);
  await act(program.fill('40 + 2'));
  await page.getByRole('button', { name: 'Copy link' }).click();
  const link = await page.getByLabel('Link').inputValue();
  await pick('Scheduler', 'random');
  await program.fill('1 +');
  await rules.fill('// mine');
  await act(page.reload());
  const shown = async () => [
    await program.inputValue(),
    await rules.inputValue(),
    await page.getByLabel('Scheduler').inputValue(),
  ];
  const mine = ['1 +', '// mine', 'random'];
  expect(await shown()).toEqual(mine);
  expect(await text('#program .problem')).toMatch(/^1:\d/);

  await page.goto(link);
  await shows('#notices', 'came from a link');
  expect(await shown()).toEqual(['40 + 2', '', 'round-robin']);
  await program.fill('40 + 3');
  await act(page.reload());
  expect(await program.inputValue()).toBe('40 + 3');

  await page.goto(link.slice(0, -9));
  await shows('#notices', 'This link is damaged');
  expect(await shown()).toEqual(mine);
  await pick('Example', 'zip.ray');
  await pick('Example', 'relay.ray');
  expect(await shown()).toEqual(mine);
});

test('it works by keyboard, and every control has a name', async () => {
  const { page, act, text } = await visit(address);
  const key = (name: string) => act(page.keyboard.press(name));
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 100; presses++) {
      if ((await page.locator(`${selector}:focus-visible`).count()) > 0) return;
      await page.keyboard.press('Tab');
    }
    throw new Error(`Tab does not reach ${selector}`);
  };
  await key('ArrowRight');
  await key('ArrowRight');
  await key('ArrowLeft');
  expect(await text('#counter')).toBe('step 1 of 2');
  await tabTo('.move');
  await key('Enter');
  await key('Enter');
  expect(await text('#counter')).toBe('step 3');
  expect(await page.locator(':focus').evaluate((focused) => getComputedStyle(focused).outlineStyle)).toBe('solid');

  await tabTo('#modules-button');
  await key('Enter');
  await tabTo('[aria-label=resubscribe]');
  await key('Space');
  await key('Escape');
  await key('Control+Enter');
  expect(await text('#status .badge')).toBe('stuck');
  await tabTo('#explore');
  await key('Enter');
  await tabTo('.outcome');
  await key('Enter');
  expect(await page.locator('.outcome[aria-pressed=true]').count()).toBe(1);
  await tabTo('#outcomes-tab');
  await key('ArrowLeft');
  expect(await page.locator('#trace').isVisible()).toBe(true);
  expect(await page.locator('body').ariaSnapshot()).not.toMatch(
    /- (button|combobox|textbox|checkbox|slider|spinbutton|tab)(?! ")\b/,
  );
});

test("a written folder works from disk and under a sub-path, with a user's rules, whose text stays text", async () => {
  const hostile = '<img src=x onerror=alert(1)> & \\href{x}{y} </script>';
  const rule = `replace rule E-Add\n  ${hostile}\n\n  k = i * j\n  ---\n  S, i + j ↠ S, k, ∅\n`;
  const folder = scratch({ 'times.rule': rule, 'sum.lam': `// ${hostile}\n6 + 7` });
  const flags = ['--rules', 'lambda', '--with', 'times.rule', '--out', 'deep/site'];
  expect(raylab(['playground', 'sum.lam', ...flags], { cwd: folder }).status).toBe(0);
  const types = new Map([
    ['.html', 'text/html'],
    ['.css', 'text/css'],
    ['.svg', 'image/svg+xml'],
  ]);
  const host = createServer(({ url = '' }, response) => {
    const path = join(folder, url);
    if (existsSync(path))
      response.setHeader('Content-Type', types.get(extname(path)) ?? 'text/javascript').end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void host.close());
  const hosted = `http://127.0.0.1:${(host.address() as AddressInfo).port}`;
  for (const root of [pathToFileURL(folder).href, hosted]) {
    const { page, press, text } = await visit(`${root}/deep/site/index.html`);
    await press('Step');
    expect(await text('#rule .description')).toBe(hostile);
    expect(await page.locator('main img, main a').count()).toBe(0);
    await press('Run');
    expect(await text('#status')).toMatch(/done\s+result 42/);
  }
});
