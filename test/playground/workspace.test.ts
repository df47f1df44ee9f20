import { deflateSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Site } from '../../library/site.js';
import { loadSite } from '../../loader/site.js';
import { readLink, writeLink } from '../../playground/page/link.js';
import { firstSetup } from '../../playground/page/setup.js';
import { Workspace } from '../../playground/page/workspace.js';
import { builtCli } from '../cli/support.js';

let site: Site;
beforeAll(() => {
  builtCli();
  site = loadSite({});
});

function shelf() {
  const items = new Map<string, string>();
  return {
    read: (name: string) => JSON.parse(items.get(name) ?? 'null'),
    write: (name: string, value: unknown) => Boolean(items.set(name, JSON.stringify(value ?? null))),
  };
}

describe('a link', () => {
  const packed = (text: string) => `v1.${deflateSync(text).toString('base64url')}`;

  test('gives back what it was made from', async () => {
    const setup = { ...firstSetup(site), program: '⟨😀⟩\0 #%', patch: '// __proto__', without: ['tail'] };
    expect(await readLink(await writeLink(setup))).toEqual(setup);
  });

  test('of version 1 stays readable', async () => {
    const json =
      '{"rules":"ray","without":[],"with":["close"],"file":"a.ray","program":"1","patch":"","scheduler":"pct","seed":3,"unchecked":false,"verify":true}';
    expect(await readLink(packed(json))).toEqual(JSON.parse(json));
  });

  test('is refused if it is cut short, altered, not a setup, too large or newer', async () => {
    const link = await writeLink(firstSetup(site));
    const altered = `${link.slice(0, 60)}${link[60] === 'A' ? 'B' : 'A'}${link.slice(61)}`;
    for (const damaged of [link.slice(0, -3), altered, 'section', 'v1.%', packed('null'), packed('{"program":1}')]) {
      await expect(readLink(damaged)).rejects.toThrow('damaged');
    }
    await expect(readLink(packed(' '.repeat(3_000_000)))).rejects.toThrow('limit');
    await expect(readLink(link.replace('v1', 'v2'))).rejects.toThrow('newer');
  });
});

describe('a workspace', () => {
  test('keeps an edited program through changes of example, rule set and command line', () => {
    const store = shelf();
    const first = new Workspace(site, store);
    first.change({ program: 'mine', patch: '// mine' });
    first.pickSet('lambda');
    expect(first.setup.file).toMatch(/^lambda\//);
    const later = new Workspace({ ...site, selection: { rules: 'ray', without: ['tail'], with: [] } }, store);
    expect(later.setup).toMatchObject({ rules: 'ray', without: ['tail'], program: 'mine', patch: '// mine' });
  });

  test("keeps the edits to a link apart from the visitor's own", () => {
    const store = shelf();
    new Workspace(site, store).change({ program: 'mine' });
    const link = { fragment: 'v1.x', setup: { ...firstSetup(site), program: 'theirs' } };
    const opened = new Workspace(site, store, link);
    opened.change({ program: 'ours' });
    const programs = () => [undefined, link].map((from) => new Workspace(site, store, from).setup.program);
    expect(programs()).toEqual(['mine', 'ours']);
    opened.discardEdits();
    expect(programs()).toEqual(['mine', 'theirs']);
  });

  test('works on when storage is damaged or full', () => {
    const workspace = new Workspace(site, { read: () => ({ setup: 3 }), write: () => false });
    workspace.change({ program: '1' });
    expect([workspace.setup.program, workspace.isUnsaved]).toEqual(['1', true]);
  });
});
