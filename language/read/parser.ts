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

function summarise(expected: ReadonlySet<string>): string {
  const [summary, covered] = expected.has('integer')
    ? [expected.has('val') ? 'a statement' : 'an expression', [...STARTS_OPERAND, ...NEEDS_PARENTHESES, 'val', 'var']]
    : [expected.has('+') ? 'an operator' : undefined, expected.has('+') ? EXTENDS_OPERAND : []];
  const canSkip = expected.has('val') || expected.has('def');
  const hidden = [...covered, ...(canSkip ? [';', 'newline'] : []), 'end'];
  const words = [...expected].filter((type) => !hidden.includes(type)).sort().map(describe);
  if (summary !== undefined) words.unshift(summary);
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
    const expected = new Set(
      this.table[this.current].scannable.map(({ rule, dot }) => (rule.name === 'Type' ? 'type' : rule.symbols[dot].type)),
    );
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
