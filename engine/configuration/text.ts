import type { Span } from '../../spec/rule.generated.js';
import { RaylabError, type Source, refuse } from '../diagnostic.js';
import { parseGround } from '../notation/ground.js';
import type { Program } from '../program.js';
import type { RuleSet } from '../rules/rule-set.js';
import { childrenOf, subterms } from '../terms/traverse.js';
import { Hole, Node } from '../terms/value.js';
import type { Decoded } from './decode.js';
import { FORMAT, VERSION, defaultGiven, refuseVersion, rootConstructor } from './encoding.js';

const HEADER = new RegExp(String.raw`^\s*${FORMAT}[ \t]+(\S+)`);
/** Quoted names and comments are matched so that a `where` inside one is passed over. */
const WHERE = /"(?:[^"\\\n]|\\.)*"|\/\/.*|(?<=\s)where\s+([\p{L}\d']+)\s*=/gu;

function spanAt({ file, text }: Source, offset: number, length: number): Span {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: lines[lines.length - 1].length + 1, length };
}

/** What comes before the part is blanked, so that its lines and columns are those of the file. */
function parsePart(ruleSet: RuleSet, sort: string, source: Source, from: number, to?: number): Program {
  const text = source.text.slice(0, from).replace(/[^\n]/g, ' ') + source.text.slice(from, to);
  let part: Program;
  try {
    part = parseGround(ruleSet, sort, { file: source.file, text });
  } catch (error) {
    throw error instanceof RaylabError ? new RaylabError({ ...error.diagnostic, excerpt: undefined }) : error;
  }
  for (const term of subterms(part.term)) {
    const unknown = childrenOf(term).findIndex((child) => child instanceof Hole);
    if (unknown < 0) continue;
    const at = term instanceof Node ? (part.origins.get(term)?.args?.[unknown] as Span) : spanAt(source, from, 1);
    refuse('configuration-unknown', 'a configuration cannot leave anything to be inferred: write this `?` out', at);
  }
  return part;
}

export function decodeText(ruleSet: RuleSet, source: Source): Decoded {
  const header = HEADER.exec(source.text);
  if (header === null)
    refuse(
      'configuration-header',
      `a configuration begins with the line \`${FORMAT} ${VERSION}\``,
      spanAt(source, 0, 1),
    );
  const [{ length: start }, version] = header;
  if (version !== String(VERSION)) refuseVersion(version, spanAt(source, start - version.length, version.length));

  const { given, name } = ruleSet;
  const where = [...source.text.matchAll(WHERE)].find(([text]) => text.startsWith('where'));
  if (where !== undefined && where[1] !== given?.name) {
    const expected =
      given === undefined ? `${name} has no given metavariable` : `the given metavariable is ${given.name}`;
    refuse(
      'configuration-given',
      `${expected}, so this cannot define ${where[1]}`,
      spanAt(source, where.index, where[0].length),
    );
  }
  const { term, origins } = parsePart(ruleSet, rootConstructor(ruleSet).sort, source, start, where?.index);
  if (where === undefined || given === undefined) {
    if (given !== undefined && defaultGiven(ruleSet) === undefined) {
      refuse(
        'configuration-given',
        `expected \`where ${given.name} = …\``,
        spanAt(source, source.text.trimEnd().length, 1),
      );
    }
    return { term, given: defaultGiven(ruleSet), origins };
  }
  const context = parsePart(ruleSet, given.sort, source, where.index + where[0].length);
  for (const part of subterms(context.term)) {
    const origin = context.origins.get(part as Node);
    if (origin !== undefined) origins.set(part as Node, origin);
  }
  return { term, given: context.term, origins };
}
