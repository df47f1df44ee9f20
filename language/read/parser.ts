import nearley from 'nearley';
import { GRAMMAR } from './grammar.js';
import { Lexer } from './lexer.js';
import type { Locator } from './locator.js';
import type { ProgramSyntax, Token } from './tree.js';
import { OPERATOR_LEVELS } from './vocabulary.js';

/** The part of nearley's chart that says what could come next. */
interface Column {
  readonly scannable: readonly { readonly rule: { name: string; symbols: { type: string }[] }; readonly dot: number }[];
}

const IN_WORDS = new Map([
  ['name', 'a name'],
  ['type', 'a type'],
  ['newline', 'the end of the line'],
  ['end', 'the end of the file'],
]);
const NEEDS_PARENTHESES = ['let', 'if', 'while'];
const STARTS_OPERAND = ['name', 'integer', 'true', 'false', 'null', 'this', 'new', '(', '{', '!', '-'];
const EXTENDS_OPERAND = [...OPERATOR_LEVELS.flat(), '.', '(', '[', '{', '='];

function describe(type: string): string {
  return IN_WORDS.get(type) ?? `\`${type}\``;
}

/** Names whole classes of tokens, and leaves out those that could come next but would mend nothing. */
function summarise(expected: ReadonlySet<string>): string {
  const words: string[] = [];
  const hidden = ['end'];
  if (expected.has('integer')) {
    words.push(expected.has('val') ? 'a statement' : 'an expression');
    hidden.push(...STARTS_OPERAND, ...NEEDS_PARENTHESES, 'val', 'var', ';', 'newline');
  } else if (expected.has('+')) {
    words.push('an operator');
    hidden.push(...EXTENDS_OPERAND);
  } else if (expected.has('{')) {
    hidden.push('newline');
  }
  if (expected.has('def')) hidden.push(';', 'newline');
  words.push(
    ...[...expected]
      .filter((type) => !hidden.includes(type))
      .sort()
      .map(describe),
  );
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words[words.length - 1]}` : words[0];
}

/** nearley, with its error reports replaced: they recurse over the chart, and speak of the grammar's own symbols. */
class Parser extends nearley.Parser {
  declare private readonly table: readonly Column[];

  constructor(
    private readonly tokens: Lexer,
    private readonly locator: Locator,
  ) {
    const lexer = { next: () => tokens.next(), reset: () => undefined, save: () => ({}), formatError: () => '' };
    super(nearley.Grammar.fromCompiled(GRAMMAR), { lexer });
  }

  reportLexerError(error: unknown): never {
    throw error;
  }

  reportError(token: Token): never {
    const { scannable } = this.table[this.current];
    const types = scannable.map(({ rule, dot }) => (rule.name === 'Type' ? 'type' : rule.symbols[dot].type));
    const expected = new Set(types);
    const found = token.type === 'newline' || token.type === 'end' ? describe(token.type) : `\`${token.value}\``;
    const message = `expected ${summarise(expected)}, but found ${found}`;
    return this.locator.refuse('syntax', message, token, this.hints(token, expected));
  }

  private hints({ type }: Token, expected: ReadonlySet<string>): string[] {
    const open = this.tokens.open.at(-1);
    if (NEEDS_PARENTHESES.includes(type) && expected.has('integer')) {
      return [`As an operand, \`${type}\` needs parentheses around it.`];
    }
    if (type === 'class') return ['Classes come before the first statement.'];
    if (open === undefined || !['end', ';', ')', ']', '}', 'val', 'var'].includes(type)) return [];
    const closer = open.type === '(' ? ')' : open.type === '[' ? ']' : '}';
    return expected.has(closer) ? [`The \`${open.type}\` at ${this.locator.inWords(open)} is still open.`] : [];
  }
}

export function readProgram(locator: Locator): ProgramSyntax {
  // The lexer ends with a token of its own, so truncated text is refused like any other.
  const [program, ...others] = new Parser(new Lexer(locator), locator).feed('').results as ProgramSyntax[];
  if (others.length > 0) throw new Error('the grammar of programs is ambiguous');
  return program;
}
