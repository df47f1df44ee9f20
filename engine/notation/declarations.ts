import type { Given, Helper, JudgmentDeclaration, Role, Use } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { didYouMean } from '../nearest.js';
import type { TextItem } from './items.js';
import { spanning, wordsOf } from './lines.js';
import { declarationWords, readNotation } from './notations.js';
import type { Roots } from './roots.js';
import type { SortScope } from './sorts.js';
import { showNotation } from './spelling.js';

const ROLES: readonly Role[] = [
  'step',
  'start',
  'context',
  'check',
  'typing',
  'thread-name',
  'label',
  'error',
  'deadlock',
];

export function readJudgment({ name, description, lines, at }: TextItem, roots: Roots): JudgmentDeclaration {
  const notation = readNotation(declarationWords(lines[0] ?? []), roots, at);
  const metas = notation.flatMap((part) => ('meta' in part ? [part.meta] : []));
  const outputs = new Set<string>();
  for (const line of lines.slice(1)) {
    const [first, ...words] = wordsOf(line, /[^\s,]+|^,/g);
    if (first.text !== 'output') {
      refuse('bad-judgment', "only `output` and its metavariables may follow a judgment's notation", first.at);
    }
    for (const word of words) {
      const output = roots.read(word.text)?.name ?? word.text;
      const count = metas.filter((meta) => meta === output).length;
      if (count !== 1) {
        const fault = count === 0 ? 'is not a metavariable of' : 'stands more than once in';
        refuse(
          'bad-judgment',
          `\`${word.text}\` ${fault} \`${showNotation(notation)}\``,
          word.at,
          count === 0 ? didYouMean(output, metas) : [],
        );
      }
      outputs.add(output);
    }
  }
  return {
    kind: 'judgment',
    name,
    description,
    notation,
    modes: metas.map((meta) => (outputs.has(meta) ? 'out' : 'in')),
    at,
  };
}

/** A helper without its clauses. */
export function readHelperHead({ name, description, lines, at }: TextItem, scope: SortScope): Helper {
  const words = declarationWords(lines[0] ?? []);
  const colon = words.findLastIndex(({ text }) => text === ':');
  const sortWords = words.slice(colon + 1);
  const sort = sortWords.map(({ text }) => text).join('');
  if (colon < 0 || !/^\{*[\p{L}\p{N}_-]+[}*]*$/u.test(sort)) {
    refuse(
      'missing-signature',
      `helper ${name} must start with its signature, \`notation : Sort\``,
      lines[0]?.[0].at ?? at,
    );
  }
  const result = scope.canonical(sort, spanning(sortWords[0].at, sortWords[sortWords.length - 1].at));
  const notation = readNotation(words.slice(0, colon), scope.roots, words[colon].at);
  return { kind: 'helper', name, description, notation, result, clauses: [], at };
}

export function readUse({ name, rest, at }: TextItem): Use {
  const words = wordsOf([rest]);
  const [as, word] = words;
  if (words.length !== 2 || as.text !== 'as') refuse('bad-header', 'write `use NAME as ROLE`', at);
  const notes = [...didYouMean(word.text, ROLES), `the roles are: ${ROLES.join(', ')}`];
  const role =
    ROLES.find((known) => known === word.text) ??
    refuse('unknown-role', `unknown role \`${word.text}\``, word.at, notes);
  return { kind: 'use', name, role, at };
}

export function readGiven({ name, at }: TextItem, roots: Roots): Given {
  const meta =
    roots.read(name) ??
    refuse('unknown-metavariable', `no sort has the root \`${name}\``, at, didYouMean(name, roots.sorts.keys()));
  return { kind: 'given', name: meta.name, sort: meta.sort, at };
}
