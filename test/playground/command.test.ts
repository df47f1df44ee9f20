import { readFileSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { firstSetup } from '../../playground/page/setup.js';
import { Session } from '../../playground/worker/session.js';
import { raylab, scratch } from '../cli/support.js';
import { served } from './support.js';

test('the server gives its own files and nothing else, to its own host names', async () => {
  const { hostname, port } = new URL(await served());
  const statusOf = (path: string, options = {}) =>
    new Promise((resolve) => {
      request({ hostname, port, path, ...options }, (response: IncomingMessage) =>
        resolve(response.resume().statusCode),
      ).end();
    });
  expect(hostname).toBe('127.0.0.1');
  for (const path of ['/', '/?x', '/site.js', '/fonts/KaTeX_Main-Regular.woff2'])
    expect(await statusOf(path)).toBe(200);
  for (const path of ['/../cli.cjs', '/%2e%2e/cli.cjs', '/fonts', '/%']) expect(await statusOf(path)).toBe(404);
  expect(await statusOf('/', { method: 'POST' })).toBe(405);
  expect(await statusOf('/', { headers: { host: 'elsewhere.test' } })).toBe(403);
  expect(raylab(['playground', '--port', port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is in use'),
  });
});

test.each([
  [['--without', 'await-dne'], 'await-done'],
  [['--port', '70000'], 'from 0 to 65535'],
  [['--port', '1', '--out', 'site'], 'cannot be used with'],
  [['missing.ray'], 'missing.ray'],
])('%j is refused', (args, message) => {
  expect(raylab(['playground', ...args], { cwd: scratch() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("a folder holds a user's set and what it is built on, without their place on disk", () => {
  const folder = scratch({
    'mine/module.rule': 'set mine\n  Mine.\n\n  base ../under\n',
    'under/module.rule': 'set under\n  Beneath.\n\n  base lambda\n',
    'under/E-Add.rule': 'replace rule E-Add\n  Multiplies.\n\n  k = i * j\n  ---\n  S, i + j ↠ S, k, ∅\n',
  });
  expect(raylab(['playground', '--rules', join(folder, 'mine'), '--out', join(folder, 'site')]).status).toBe(0);
  const script = readFileSync(join(folder, 'site', 'site.js'), 'utf8');
  expect(script).not.toContain(folder);
  const site = JSON.parse(JSON.parse(script.slice(script.indexOf('"'), script.lastIndexOf(';'))));
  const session = new Session();
  session.open(site);
  expect(firstSetup(site).file).toMatch(/^lambda\//);
  session.load({ ...firstSetup(site), program: '6 + 7' });
  expect(session.seek(10).result).toBe('42');
});
