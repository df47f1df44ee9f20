import { refuse } from '../diagnostic.js';
import { printValue } from '../print/index.js';
import type { State } from '../program.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Constructor, Signature } from '../rules/signature.js';
import { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import { Hole, Name, type Value, deref, unpack } from '../terms/value.js';
import { FORMAT, KIND, VERSION, keysOf, nameSortsIn, rootConstructor, termOfState } from './encoding.js';

/** Deeper values stay on one line, or the indentation of a deep term would take quadratic space. */
const INDENTED_LEVELS = 3;

interface Pending {
  readonly value: Value;
  readonly sort: string;
  readonly level: number;
}

type Member = readonly [key: string | undefined, value: string | Omit<Pending, 'level'>];

function container([open, close]: string, members: readonly Member[], level: number): (string | Pending)[] {
  if (members.length === 0) return [open + close];
  const gap = (depth: number): string => (level < INDENTED_LEVELS ? `\n${'  '.repeat(depth)}` : ' ');
  const inside = members.flatMap(([key, value], i) => [
    `${i === 0 ? '' : ','}${gap(level + 1)}${key === undefined ? '' : `${JSON.stringify(key)}: `}`,
    typeof value === 'string' ? value : { ...value, level: level + 1 },
  ]);
  return [open, ...inside, gap(level) + close];
}

function expand(signature: Signature, { value: given, sort, level }: Pending): (string | Pending)[] {
  const value = deref(given);
  if (typeof value !== 'object') return [String(value)];
  if (value instanceof Hole)
    refuse('configuration-unknown', 'a configuration with an unsolved unification variable cannot be written');
  if (value instanceof Name) {
    const text = JSON.stringify(value.text);
    if (signature.sort(sort).kind === 'name' || nameSortsIn(signature, sort).length === 1) return [text];
    return container(
      '{}',
      [
        ['sort', JSON.stringify(signature.sortOf(value).name)],
        ['name', text],
      ],
      INDENTED_LEVELS,
    );
  }
  if (value instanceof Seq) {
    const { item } = signature.sort(sort) as { item: string };
    return container(
      '[]',
      value.toArray().map((part) => [undefined, { value: part, sort: item }]),
      level,
    );
  }
  if (value instanceof NameMap) {
    const { value: item } = signature.mapSort(sort);
    return container(
      '{}',
      signature.entries(value).map(([key, part]) => [key.text, { value: part, sort: item }]),
      level,
    );
  }
  const declared = signature.constructorAt(value.tag) as Constructor;
  const keys = keysOf(declared);
  const args = unpack(value).map((part, i): Member => [keys[i], { value: part, sort: declared.argSorts[i] }]);
  return container('{}', [[KIND, JSON.stringify(declared.name)], ...args], level);
}

function writeJson(ruleSet: RuleSet, state: State): string {
  const members: Member[] = [
    ['format', JSON.stringify(FORMAT)],
    ['version', String(VERSION)],
    ['configuration', { value: termOfState(ruleSet, state), sort: rootConstructor(ruleSet).sort }],
  ];
  if (ruleSet.given && state.given !== undefined)
    members.push(['given', { value: state.given, sort: ruleSet.given.sort }]);
  const waiting = container('{}', members, 0).reverse();
  let text = '';
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    if (typeof next === 'string') text += next;
    else for (const part of expand(ruleSet.signature, next).reverse()) waiting.push(part);
  }
  return text;
}

function writeText(ruleSet: RuleSet, state: State): string {
  const lines = [`${FORMAT} ${VERSION}`, printValue(ruleSet, termOfState(ruleSet, state))];
  const { given } = ruleSet;
  if (given && state.given !== undefined && !(state.given instanceof NameMap && state.given.size === 0)) {
    lines.push(`where ${given.name} = ${printValue(ruleSet, state.given, {}, given.sort)}`);
  }
  return lines.join('\n');
}

export function writeConfiguration(ruleSet: RuleSet, state: State, format: 'json' | 'text'): string {
  return `${format === 'json' ? writeJson(ruleSet, state) : writeText(ruleSet, state)}\n`;
}
