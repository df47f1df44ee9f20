import { describe, expect, it, vi } from 'vitest';
import { formulaParser } from '../../engine/notation/parser.js';
import { assemble, emptyParseCache, type Selection } from '../../engine/rules/assemble.js';
import { ruleSetFromData, ruleSetToData } from '../../engine/rules/rule-set-data.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import { builtinCatalogue } from '../../loader/rule-sets.js';
import { builtin, moduleOf, omitting, patched, refusalOf, ruleText } from '../notation/support.js';

const rule = (header: string, formula = 'zero ⇓ 0') => `${header}\n  A rule.\n\n  ---\n  ${formula}\n\n`;
const BASE = `set base
  Numerals.

  order Succ Zero

sort Int i = integer
  Integers.

sort Numeral d
  Numerals.

  Zero: zero
  Succ: succ(d)

judgment Means
  What a numeral means.

  d ⇓ i
  output i

helper twice
  Doubles.

  twice(i) : Int
  twice(i) = i + i

${rule('rule Zero')}${rule('rule Succ', 'succ(zero) ⇓ twice(1) - 1')}`;

const catalogue = new Map(
  Object.entries({
    base: BASE,
    full: 'set full\n  All.\n\n  base base\n  with early one two\n',
    early: `repair early\n${rule('replace rule One when one', 'zero ⇓ 11')}${rule('rule Never when absent', '?!')}`,
    one: `repair one\n  One.\n\n${rule('rule One')}`,
    two: `repair two\n  Two.\n\n  needs one\n\n${rule('rule Two')}`,
    extra: `variant extra\n  Extra.\n\n  needs two\n\n${rule('rule Extra')}`,
    loop: 'set loop\n  A loop.\n\n  base loop\n',
  }).map(([name, text]) => [name, moduleOf(text, name)]),
);

const load = (selection: Selection) => assemble(catalogue, { rules: 'full', ...selection }, { parser: formulaParser });
const withText = (text: string, without: string[] = []) => load({ without, with: [moduleOf(text)] });
const names = ({ rules }: RuleSet) => rules.map(({ name }) => name).join(' ');

describe('modules', () => {
  it('are applied in order, each in its own reading order', () => {
    expect(names(load({ with: ['extra'] }))).toBe('Succ Zero One Two Extra');
  });

  it('apply an item with `when` after the module that it waits for', () => {
    expect(load({}).rules[2]).toMatchObject({ name: 'One', module: 'early', replaces: { module: 'one' } });
  });

  it('go when what they need goes, with a notice', () => {
    const ruleSet = load({ without: ['one'] });
    expect(names(ruleSet)).toBe('Succ Zero');
    expect(ruleSet.notices).toEqual(['two needs one, so it is left out too']);
  });

  it('can be left out and added again', () => {
    expect(names(load({ without: ['two', 'Zero'], with: ['two'] }))).toBe('Succ One Two');
  });

  it.each<[Selection, string]>([
    [{ rules: 'ful' }, 'did you mean full?'],
    [{ rules: 'one' }, 'one is a repair, not a rule set'],
    [{ rules: 'loop' }, 'loop is built on itself'],
    [{ with: ['base'] }, 'base is a whole rule set'],
    [{ with: ['one'] }, 'one is already in the rule set'],
    [{ without: ['base'] }, 'cannot be left out'],
    [{ without: ['Zeor'] }, 'did you mean Zero?'],
    [{ without: ['one'], with: ['extra'] }, 'extra needs two, which was left out'],
    [{ rules: 'base', with: ['two'] }, 'add it first: --with one'],
  ])('refuse %j', (selection, message) => {
    expect(() => load(selection)).toThrow(message);
  });
});

describe('a patch', () => {
  it('replaces a rule in its place, and keeps what stood there', () => {
    const [first] = withText(rule('replace rule Succ')).rules;
    expect(first).toMatchObject({
      name: 'Succ',
      module: 'mine',
      replaces: { module: 'base', at: { file: 'base.rule' } },
    });
  });

  it('cannot replace what was left out, but can add it again', () => {
    expect(() => withText(rule('replace rule Zero'), ['Zero'])).toThrow('left out by --without Zero');
    expect(() => withText(rule('replace rule Two'), ['two'])).toThrow('it belongs to two, which was left out');
    expect(names(withText(rule('rule Zero'), ['Zero']))).toBe('Succ One Two Zero');
  });

  it('puts new clauses of a helper first', () => {
    const { clauses = [] } = withText('extend helper twice\n  Zero.\n\n  twice(0) = 1\n').helpers.get('twice') ?? {};
    expect(clauses.map(({ args }) => args[0].kind)).toEqual(['int', 'meta']);
  });

  it('may use syntax that a later file declares', () => {
    const files = [rule('rule Pred', 'pred(d) ⇓ 0'), 'extend sort Numeral\n  Pred: pred(d)\n'].map((text, i) => ({
      file: `${i}.rule`,
      text,
    }));
    expect(load({ with: [{ name: 'mine', files }] }).rules.at(-1)?.conclusion.args[0]).toMatchObject({ name: 'Pred' });
  });

  it.each([
    ['remove constructor Succ', 'unknown-helper'],
    ['replace constructor Succ\n  Succ: succ(d, i)', 'wrong-arity'],
    ['replace constructor Succ\n  Succ: succ(i)', 'wrong-sort'],
    ['remove helper twice', 'unknown-helper'],
  ])('takes effect inside inherited rules, cached or not: %s', (text, code) => {
    const cache = emptyParseCache();
    assemble(catalogue, { rules: 'full' }, { parser: formulaParser, cache });
    const cached = refusalOf(() =>
      assemble(catalogue, { rules: 'full', with: [moduleOf(text)] }, { parser: formulaParser, cache }),
    );
    expect(cached).toMatchObject({ code, at: { file: 'base.rule' }, excerpt: '  succ(zero) ⇓ twice(1) - 1' });
    expect(refusalOf(() => withText(text))).toEqual(cached);
  });

  it('may remove a constructor with the rules that use it', () => {
    const ruleSet = withText(`remove constructor Succ\n${rule('replace rule Succ')}`);
    expect(ruleSet.signature.findConstructor('Succ')).toBeUndefined();
    expect(ruleSet.rules[0].replaces).toBeUndefined();
  });

  it('does not make inherited rules ambiguous', () => {
    expect(withText('extend sort Numeral\n  Nought: zero\n').rules[1].conclusion.args[0]).toMatchObject({
      name: 'Zero',
    });
  });

  it("may use the names of an object's members", () => {
    const text = `extend sort Numeral\n  constructor: toString(d)\n\n${rule('rule constructor', 'toString(zero) ⇓ 0')}`;
    expect(withText(text).rules.at(-1)?.conclusion.args[0]).toMatchObject({ name: 'constructor' });
  });
});

describe('rule data', () => {
  const [zero, one] = [
    { kind: 'node', name: 'Zero', args: [] },
    { kind: 'int', value: 1 },
  ];
  const dataOf = (args: unknown[], name = 'Means') => {
    const item = {
      kind: 'rule',
      name: 'Data',
      description: '',
      premises: [],
      conclusion: { kind: 'judgment', name, args },
      observations: [],
    };
    return { version: 1, items: [{ action: 'add', item }] };
  };
  const withData = (data: unknown) => load({ with: [{ name: 'data', data: data as never }] });

  it('means what the text does', () => {
    const [fromData, fromText] = [withData(dataOf([zero, one])), withText(rule('rule Data', 'zero ⇓ 1'))];
    expect(fromData.rules.at(-1)?.conclusion).toEqual(omitting(['at'], fromText.rules.at(-1)?.conclusion));
  });

  const cyclic = { kind: 'node', name: 'Succ', args: [] as unknown[] };
  cyclic.args.push(cyclic);

  it.each([
    ['did you mean Zero?', dataOf([{ ...zero, name: 'Zeor' }, one])],
    ['did you mean Means?', dataOf([zero, one], 'Mean')],
    ['did you mean twice?', dataOf([zero, { kind: 'call', name: 'twise', args: [one] }])],
    ['judgment Means takes 2 arguments, but is given 1', dataOf([zero])],
    ['sort Int, but sort Numeral is expected', dataOf([one, one])],
    ['unknown sort `Nat`', dataOf([{ kind: 'meta', name: 'd', sort: 'Nat' }, one])],
    ['items[0].item.conclusion.args[1].value must be of type integer', dataOf([zero, { ...one, value: 0.5 }])],
    ['args[0].kind must be one of "meta"', dataOf([{ kind: 'nod' }, one])],
    ['args[0] lacks "args"', dataOf([{ kind: 'node', name: 'Zero' }, one])],
    ['args[0] must be of type object', dataOf([() => zero, one])],
    ['nested at most', dataOf([cyclic, one])],
    ['version must be 1', { version: 2, items: [] }],
    ['the rule data must be of type object', null],
  ])('is refused: %s', (message, data) => {
    expect(() => withData(data)).toThrow(message);
  });
});

describe('a stored rule set', () => {
  it('survives JSON', () => {
    const ruleSet = builtin('ray');
    const copy = ruleSetFromData(JSON.parse(JSON.stringify(ruleSetToData(ruleSet))));
    expect(ruleSetToData(copy)).toEqual(ruleSetToData(ruleSet));
    expect(copy.signature.constructors).toEqual(ruleSet.signature.constructors);
    expect(() => ruleSetFromData({ ...ruleSetToData(ruleSet), version: 2 })).toThrow('version 2');
  });

  it('needs the parser only for what the cache lacks', () => {
    const filled = emptyParseCache();
    const fresh = assemble(builtinCatalogue(), { rules: 'paper' }, { parser: formulaParser, cache: filled });
    const cache = JSON.parse(JSON.stringify(filled));
    expect(ruleSetToData(assemble(builtinCatalogue(), { rules: 'paper' }, { cache }))).toEqual(ruleSetToData(fresh));
    const text = `extend sort Expr\n  Skip: skip\n\n${ruleText(['e = skip'])}`;
    const parsed = vi.fn();
    const parser: typeof formulaParser = (syntax) => (item) => (parsed(item.name), formulaParser(syntax)(item));
    const changed = assemble(builtinCatalogue(), { rules: 'paper', with: [moduleOf(text)] }, { parser, cache });
    expect(parsed.mock.calls).toEqual([['Mine']]);
    expect(changed.rules).toEqual(patched(text).rules);
  });
});
