import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const PATIENCE_MS = 90_000;

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (found === undefined) throw new Error('these tests need chromium on the PATH');
  return found;
}

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
});
afterAll(() => browser?.close());

/** A new visitor. The test fails if the page logs an error, or asks for anything that is not under `address`'s folder. */
export async function visit(address: string) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults: string[] = [];
  const folder = new URL('.', address).href;
  context.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('request', (request) => {
    const url = request.url();
    if (!url.startsWith(folder) && !(folder.startsWith('file:') && url.startsWith('blob:')))
      faults.push(`requested ${url}`);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  const idle = () => page.waitForSelector('main[aria-busy=false]');
  const then = async (action: Promise<unknown>) => {
    await action;
    await idle();
  };
  await then(page.goto(address));
  return {
    page,
    /** Does something, and waits for the engine. */
    act: then,
    press: (name: string) => then(page.getByRole('button', { name, exact: true }).click()),
    pick: (label: string, value: string) => then(page.getByRole('combobox', { name: label }).selectOption(value)),
    text: (selector: string) => page.locator(selector).innerText(),
    shows: (selector: string, text: string | RegExp) =>
      page.locator(selector).filter({ hasText: text }).first().waitFor(),
    program: page.getByLabel('Program text'),
    rules: page.getByLabel('Text of your rules'),
    marbles: () =>
      page.locator('.marble:not(.future)').evaluateAll((all) => all.map((one) => one.title.split(' at ')[0])),
  };
}
