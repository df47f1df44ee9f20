import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { typesetRules } from '../../engine/typeset/index.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { katexAssets } from '../../loader/typesetting.js';
import { writeAll } from '../typeset/support.js';

test('the HTML reference works from a folder: fonts, links and search', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'raylab-html-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeAll(folder, await typesetRules(loadRuleSet(), { format: 'html', assets: katexAssets() }));
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const root = pathToFileURL(folder).href;
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('requestfailed', (request) => faults.push(request.url()));
  page.on('request', (request) => request.url().startsWith(root) || faults.push(request.url()));

  await page.goto(`${root}/index.html`, { timeout: 120_000 });
  const fonts = await page.evaluate(async () =>
    [...(await document.fonts.ready)].filter(({ status }) => status === 'loaded').map(({ family }) => family),
  );
  expect(fonts).toContain('KaTeX_Math');
  expect(
    await page.$$eval('.formula', (all) => all.filter((one) => one.scrollWidth > one.clientWidth + 1).length),
  ).toBe(0);

  await page.keyboard.press('/');
  await page.keyboard.type('e-await4');
  expect(await page.locator('article:visible h3 a').allTextContents()).toEqual(['E-Await4']);
  await page.click('nav a[href="#rule-E-Await4"]');
  expect(await page.locator('article:target').textContent()).toContain('Defined by the repair await-done');
  expect(faults).toEqual([]);
});
