import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { LIMITS } from '../../engine/limits.js';
import { formulaParser } from '../../engine/notation/parser.js';
import { assemble } from '../../engine/rules/assemble.js';
import { builtinCatalogue, builtinParseCache, loadRuleSet } from '../../loader/rule-sets.js';
import { readSource } from '../../loader/text.js';
import { omitting, refusalOf, ruleText, shippedSelections } from '../notation/support.js';

const folder = mkdtempSync(join(tmpdir(), 'raylab-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, content: string | Uint8Array) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

describe('text', () => {
  const text = 'rule É\n  ⟨L, e⟩ ↦ x and some more\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  it.each([
    ['a byte order mark', `\ufeff${text}`],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16LE without a mark', utf16(text)],
    ['UTF-16BE without a mark', utf16(text).swap16()],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['no-break spaces', text.replaceAll(' ', '\u00a0')],
    ['split accents', text.normalize('NFD')],
  ])('is the same with %s', (_, content) => {
    expect(readSource(write('text', content)).text).toBe(text);
  });

  it('is Latin-1 if it is not UTF-8', () => {
    expect(readSource(write('text', Buffer.from('café ¬', 'latin1'))).text).toBe('café ¬');
  });

  it('is refused at a stray byte in UTF-8', () => {
    const damaged = write('text', Buffer.concat([Buffer.from('⟨L, e⟩\ncaf'), Buffer.from([0xe9])]));
    expect(refusalOf(() => readSource(damaged))).toMatchObject({ code: 'bad-encoding', at: { line: 2, column: 4 } });
  });

  it('is refused, with the cause', () => {
    expect(() => readSource(join(folder, 'absent'))).toThrow('there is no such file');
    expect(() => readSource(folder)).toThrow('it is a folder');
    expect(() => readSource(write('image', Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 1])))).toThrow(
      'is not a text file',
    );
    truncateSync(write('huge', ''), LIMITS.sourceBytes + 1);
    expect(() => readSource(join(folder, 'huge'))).toThrow('larger than the limit');
  });
});

describe('a rule set', () => {
  const original = readFileSync('rules/repairs/await-done/E-Await4.rule', 'utf8');
  const await4 = (additions?: string[]) => {
    const { rules } = loadRuleSet(additions && { without: ['E-Await4'], with: additions });
    return omitting(
      ['at', 'module'],
      rules.find(({ name }) => name === 'E-Await4'),
    );
  };

  it('is ray by default, and names built-in files from the package', () => {
    const { name, language, rules } = loadRuleSet();
    expect([name, language, rules[0].at?.file]).toEqual(['ray', 'ray', 'rules/paper/reduction/E-Var.rule']);
  });

  it('takes a rule from a file anywhere, with tabs or spaces', () => {
    expect(await4([write('copy.rule', original)])).toEqual(await4());
    expect(
      await4([
        write(
          'tabs.rule',
          original.replace(/^ +/gm, (margin) => '\t'.repeat(margin.length / 2)),
        ),
      ]),
    ).toEqual(await4());
  });

  it('takes rule data from a JSON file', () => {
    expect(
      await4([write('data.json', JSON.stringify({ version: 1, items: [{ action: 'add', item: await4() }] }))]),
    ).toEqual(await4());
    expect(refusalOf(() => await4([write('bad.json', '{\n"version": 1,\n}')])).at).toMatchObject({
      line: 3,
      column: 1,
    });
  });

  it('may be a folder that builds on another by path', () => {
    write('sets/first/module.rule', 'set first\n  First.\n\n  base paper\n');
    write('sets/second/module.rule', 'set second\n  Second.\n\n  base ../first\n  with await-done\n');
    write('sets/second/deep/mine.rule', ruleText([]));
    write('sets/second/.mine.rule', 'an editor left this');
    symlinkSync(join(folder, 'sets/second'), join(folder, 'sets/second/deep/loop'), 'junction');
    const { modules, rules, language } = loadRuleSet({ rules: join(folder, 'sets/second') });
    expect(modules.map(({ name }) => name)).toEqual(['paper', 'first', 'await-done', 'second']);
    expect([rules.at(-1)?.name, language]).toEqual(['Mine', 'ray']);
  });

  it('is refused, with the cause', () => {
    write('ring/module.rule', 'set ring\n  A ring.\n\n  base ../ring\n');
    expect(() => loadRuleSet({ rules: join(folder, 'ring') })).toThrow('ring is built on itself');
    expect(() => loadRuleSet({ with: [dirname(write('empty/notes.txt', ''))] })).toThrow('holds no .rule files');
    expect(() => loadRuleSet({ with: [write('blank.rule', '// nothing yet\n')] })).toThrow('holds no rules');
    expect(() => loadRuleSet({ with: ['absent.rule'] })).toThrow('cannot read absent.rule');
    expect(() => loadRuleSet({ with: ['spwan'] })).toThrow('did you mean spawn?');
  });

  it("needs no parser with the build's cache, if it is built in", () => {
    const cache = JSON.parse(JSON.stringify(builtinParseCache()));
    const parser = vi.fn(formulaParser);
    const repairs = loadRuleSet().modules.filter(({ kind }) => kind === 'repair');
    for (const selection of [...shippedSelections(), ...repairs.map(({ name }) => ({ without: [name] }))]) {
      assemble(builtinCatalogue(), selection, { cache, parser });
    }
    expect(parser).not.toHaveBeenCalled();
  });
});
