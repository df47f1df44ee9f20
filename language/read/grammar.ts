import type { ParserRule } from 'nearley';
import {
  type Arm,
  between,
  type Block,
  type Bracketed,
  type Chain,
  type ClassSyntax,
  type Declaration,
  type Expression,
  type MethodSyntax,
  type Place,
  type ProgramSyntax,
  type Statement,
  type Target,
  type Token,
  type TypedName,
  type TypeSyntax,
} from './tree.js';
import { OPERATOR_LEVELS } from './vocabulary.js';

/**
 * The grammar, as nearley's data. A capitalised symbol is a nonterminal, and any other is a token type.
 * Every repetition recurses to the left and every action takes constant time: anything else is quadratic in nearley.
 */
function rule(name: string, symbols: string, action: (...parts: never[]) => unknown = (only) => only): ParserRule {
  return {
    name,
    symbols: symbols.match(/\S+/g)?.map((symbol) => (/^[A-Z]/.test(symbol) ? symbol : { type: symbol })) ?? [],
    postprocess: (parts) => action(...(parts as never[])),
  };
}

const nothing = (): null => null;
const second = <T>(_: unknown, part: T): T => part;
const single = <T>(last: T): Chain<T> => ({ before: null, last });
const append = <T>(before: Chain<T>, last: T): Chain<T> => ({ before, last });
const appendAfterSeparator = <T>(before: Chain<T>, _: unknown, last: T): Chain<T> => ({ before, last });

function oneOf(name: string, alternatives: readonly string[]): ParserRule[] {
  return alternatives.map((symbol) => rule(name, symbol));
}

function repeated(name: string, item: string): ParserRule[] {
  return [rule(name, item, single), rule(name, `${name} ${item}`, append)];
}

function bracketed(name: string, open: string, item: string, close: string): ParserRule[] {
  const items = `${name}Items`;
  return [
    rule(items, item, single),
    rule(items, `${items} , ${item}`, appendAfterSeparator),
    rule(name, `${open} ${items} ${close}`, (first: Token, items: Chain<unknown>, last: Token) => ({
      items,
      ...between(first, last),
    })),
    ...(open === '('
      ? [rule(name, '( )', (first: Token, last: Token) => ({ items: null, ...between(first, last) }))]
      : []),
  ];
}

function block(statements: Chain<Statement>, { start, end }: Place): Block {
  return { kind: 'block', statements, start, end };
}

function declaration(keyword: Token, name: Token, type: TypeSyntax | null, _: Token, value: Expression): Declaration {
  return { kind: 'declaration', keyword, name, type, value, start: keyword.start, end: value.end };
}

function form(
  name: Token,
  types: Bracketed<TypeSyntax> | null,
  args: Bracketed<Expression> | null,
  body: Block | null,
): Expression {
  const last = body ?? args ?? types;
  const { start, end } = between(name, last ?? name);
  return last === null ? { kind: 'word', name, start, end } : { kind: 'form', name, types, args, body, start, end };
}

function member(receiver: Expression, _: Token, name: Token, args?: Bracketed<Expression>): Expression {
  return { kind: 'member', receiver, name, args: args ?? null, start: receiver.start, end: (args ?? name).end };
}

function binary(left: Expression, operator: Token, right: Expression): Expression {
  return { kind: 'binary', left, operator, right, start: left.start, end: right.end };
}

/** A chain that knows where it starts. */
interface Run<T> {
  readonly items: NonNullable<Chain<T>>;
  readonly start: number;
}

function run(name: string, item: string, separator = ''): ParserRule[] {
  return [
    rule(name, item, (last: Place): Run<Place> => ({ items: { before: null, last }, start: last.start })),
    rule(name, `${name} ${separator} ${item}`, ({ items, start }: Run<Place>, ...rest: Place[]): Run<Place> => ({
      items: { before: items, last: rest[rest.length - 1] },
      start,
    })),
  ];
}

function conditional({ items, start }: Run<Arm>, _?: Token, otherwise?: Block): Expression {
  return { kind: 'if', arms: items, otherwise: otherwise ?? null, start, end: (otherwise ?? items.last).end };
}

const DECLARATIONS = [
  rule('Program', 'Classes Statements end', (classes: Chain<ClassSyntax>, main: Chain<Statement>, end: Token) => {
    return { classes, main: block(main, { start: 0, end: end.end }) } satisfies ProgramSyntax;
  }),
  rule('Classes', '', nothing),
  rule('Classes', 'Classes Separator'),
  rule('Classes', 'Classes Class', append),
  rule(
    'Class',
    'class name LineEnd { Members }',
    (first: Token, name: Token, _: null, __: Token, members: ClassSyntax['members'], last: Token): ClassSyntax => {
      return { name, members, ...between(first, last) };
    },
  ),
  rule('Members', '', nothing),
  rule('Members', 'Members Separator'),
  rule('Members', 'Members Member', append),
  rule('Member', 'var TypedName', (first: Token, field: TypedName): TypedName => ({ ...field, start: first.start })),
  rule(
    'Member',
    'def name Parameters Annotation = Expression',
    (first: Token, name: Token, { items }: Bracketed<TypedName>, type: TypeSyntax, _: Token, body: Expression) => {
      return { name, parameters: items, type, body, ...between(first, body) } satisfies MethodSyntax;
    },
  ),
  ...bracketed('Parameters', '(', 'TypedName', ')'),
  rule('TypedName', 'name Annotation', (name: Token, type: TypeSyntax) => ({ name, type, ...between(name, type) })),
  rule('Annotation', ': Type', second),
  rule('MaybeAnnotation', '', nothing),
  rule('MaybeAnnotation', 'Annotation'),
  rule('Type', 'name MaybeTypes', (name: Token, args: Bracketed<TypeSyntax> | null): TypeSyntax => {
    return { name, args: args?.items ?? null, ...between(name, args ?? name) };
  }),
  rule('MaybeTypes', '', nothing),
  ...bracketed('MaybeTypes', '[', 'Type', ']'),
];

const STATEMENTS = [
  ...oneOf('Separator', [';', 'newline']),
  ...repeated('Separators', 'Separator'),
  rule('LineEnd', '', nothing),
  rule('LineEnd', 'newline'),
  rule('Statements', '', nothing),
  ...oneOf('Statements', ['Sequence', 'Sequence Separators']),
  rule('Sequence', 'Statement', single),
  rule('Sequence', 'Sequence Separators Statement', appendAfterSeparator),
  rule('Statement', 'val name MaybeAnnotation = Expression', declaration),
  rule('Statement', 'var name MaybeAnnotation = Expression', declaration),
  rule('Statement', 'Expression'),
  ...oneOf('Open', ['{', 'Open ;']),
  rule('Block', 'Open Statements }', (first: Token, statements: Chain<Statement>, last: Token) =>
    block(statements, between(first, last)),
  ),
];

const EXPRESSIONS = [
  rule('Expression', 'Tail'),
  rule('Expression', 'Heads Tail', ({ items, start }: Run<Declaration | Target>, tail: Expression): Expression => {
    return { kind: 'headed', heads: items, tail, start, end: tail.end };
  }),
  ...run('Heads', 'Head'),
  rule('Head', 'let name MaybeAnnotation = Expression in', declaration),
  rule('Head', 'Postfix =', (target: Expression): Target => ({ kind: 'target', target, ...between(target, target) })),
  rule('Tail', 'Level0'),
  rule('Tail', 'Arms', conditional),
  rule('Tail', 'Arms else Block', conditional),
  rule('Tail', 'while Guarded', (first: Token, { condition, body }: Arm): Expression => {
    return { kind: 'while', condition, body, ...between(first, body) };
  }),
  ...run('Arms', 'Arm', 'else'),
  rule('Arm', 'if Guarded', (first: Token, arm: Arm): Arm => ({ ...arm, start: first.start })),
  rule(
    'Guarded',
    '( Expression ) LineEnd Block',
    (first: Token, condition: Expression, _: Token, __: null, body: Block): Arm => {
      return { condition, body, ...between(first, body) };
    },
  ),
  ...OPERATOR_LEVELS.flatMap((operators, level) => {
    const tighter = level + 1 < OPERATOR_LEVELS.length ? `Level${level + 1}` : 'Unary';
    return [
      rule(`Level${level}`, tighter),
      rule(`Level${level}`, `Level${level} Operator${level} ${tighter}`, binary),
      ...oneOf(`Operator${level}`, operators),
    ];
  }),
  rule('Unary', 'Postfix'),
  rule('Unary', 'Prefixes Postfix', ({ items, start }: Run<Token>, operand: Expression): Expression => {
    return { kind: 'unary', operators: items, operand, start, end: operand.end };
  }),
  ...run('Prefixes', 'Prefix'),
  ...oneOf('Prefix', ['!', '-']),
  rule('Postfix', 'Postfix . name', member),
  rule('Postfix', 'Postfix . name Arguments', member),
  ...bracketed('Arguments', '(', 'Expression', ')'),
  ...['integer', 'true', 'false', 'null'].map((type) =>
    rule('Postfix', type, (token: Token): Expression => ({ kind: 'literal', token, ...between(token, token) })),
  ),
  rule('Postfix', 'this', (name: Token) => form(name, null, null, null)),
  rule('Postfix', 'name MaybeTypes MaybeArguments MaybeBlock', form),
  rule('MaybeArguments', '', nothing),
  rule('MaybeArguments', 'Arguments'),
  rule('MaybeBlock', '', nothing),
  rule('MaybeBlock', 'Block'),
  rule('Postfix', 'new name Arguments', (first: Token, name: Token, args: Bracketed<Expression>): Expression => {
    return { kind: 'new', name, args: args.items, ...between(first, args) };
  }),
  rule('Postfix', '( Expression )', (first: Token, inner: Expression, last: Token): Expression => {
    return { kind: 'group', inner, ...between(first, last) };
  }),
  rule('Postfix', 'Block'),
];

export const GRAMMAR = { ParserStart: 'Program', ParserRules: [...DECLARATIONS, ...STATEMENTS, ...EXPRESSIONS] };
