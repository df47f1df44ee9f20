import { RaylabError } from '../../engine/diagnostic.js';
import { formulaParser } from '../../engine/notation/parser.js';
import { assemble, emptyParseCache } from '../../engine/rules/assemble.js';
import { builtinCatalogue } from '../../loader/rule-sets.js';

export const cache = emptyParseCache();

export function moduleOf(text: string, name = 'mine') {
  return { name, files: [{ file: `${name}.rule`, text }] };
}

/** A built-in set with `text` as a patch. */
export function patched(text: string, rules = 'paper', without: string[] = []) {
  return assemble(builtinCatalogue(), { rules, without, with: [moduleOf(text)] }, { parser: formulaParser, cache });
}

export function builtin(rules: string, ...additions: string[]) {
  return assemble(builtinCatalogue(), { rules, with: additions }, { parser: formulaParser, cache });
}

/** Every built-in set, and every variant on top of the default one. */
export function shippedSelections() {
  return [...builtinCatalogue()].flatMap(([name, { files = [] }]) => {
    const declares = (kind: string) => files.some(({ text }) => text.startsWith(`${kind} ${name}\n`));
    return declares('set') ? [{ rules: name, with: [] }] : declares('variant') ? [{ rules: 'ray', with: [name] }] : [];
  });
}

export function ruleText(premises: string[], conclusion = 'H, F → H, F') {
  return ['rule Mine', '  Mine.', '', ...[...premises, '---', conclusion].map((line) => `  ${line}`), ''].join('\n');
}

export function refusalOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof RaylabError) return error.diagnostic;
    throw error;
  }
  throw new Error('it was accepted');
}

export function omitting(keys: string[], data: unknown) {
  return JSON.parse(JSON.stringify(data, (key, value) => (keys.includes(key) ? undefined : value)));
}
