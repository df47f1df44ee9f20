import { elaborate } from '../check/infer.js';
import { type Source, quoting } from '../diagnostic.js';
import type { Origin, State } from '../program.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Node, Value } from '../terms/value.js';
import { checkSize, normalizeSource } from '../text.js';
import { decodeJson } from './decode.js';
import { stateOfTerm } from './encoding.js';
import { decodeText } from './text.js';

export { writeConfiguration } from './encode.js';
export { configurationSchema } from './schema.js';

export interface WrittenConfiguration {
  readonly state: State;
  readonly origins: WeakMap<Node, Origin>;
}

/** A file whose name ends in `.json`, or that begins as JSON configurations do, is JSON; any other is in the rule notation. */
export function readConfiguration(ruleSet: RuleSet, written: Source): WrittenConfiguration {
  checkSize(written.file, written.text.length);
  const isJson = isJsonText(written);
  const source = isJson ? written : normalizeSource(written);
  return quoting([source], () => {
    const { term, given, origins } = isJson ? decodeJson(ruleSet, source) : decodeText(ruleSet, source);
    const ready = (value: Value): Value => elaborate(ruleSet.signature, { term: value, source, origins }).term;
    return {
      state: stateOfTerm(ruleSet, ready(term) as Node, given === undefined ? undefined : ready(given)),
      origins,
    };
  });
}

function isJsonText({ file, text }: Source): boolean {
  return /\.json$/i.test(file) || /^\s*\{\s*"(format|version|configuration|given|\$schema)"\s*:/.test(text);
}

/** By its name, or else by how it starts, since standard input has no name. */
export function isConfiguration(source: Source): boolean {
  return isJsonText(source) || /\.config$/i.test(source.file) || /^\s*raylab configuration\s/.test(source.text);
}
