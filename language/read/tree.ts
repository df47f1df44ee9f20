/** The program as written. Whatever can be long is flat or nests to the left, so that lowering walks it in a loop. */

/** Offsets into the source text. */
export interface Place {
  readonly start: number;
  readonly end: number;
}

export interface Token extends Place {
  /** `name`, `integer`, `newline`, `end`, or the keyword or symbol itself. */
  readonly type: string;
  readonly value: string;
}

/** A list that grows at its end without changing, as the parser's tentative actions need. */
export type Chain<T> = { readonly before: Chain<T>; readonly last: T } | null;

export function itemsOf<T>(chain: Chain<T>): T[] {
  const items: T[] = [];
  for (let link = chain; link !== null; link = link.before) items.push(link.last);
  return items.reverse();
}

export function between(first: Place, last: Place): Place {
  return { start: first.start, end: last.end };
}

export interface Bracketed<T> extends Place {
  readonly items: Chain<T>;
}

export interface TypeSyntax extends Place {
  readonly name: Token;
  readonly args: Chain<TypeSyntax>;
}

/** `val x = e`, `var x = e`, or the `let x = e in` before an expression. */
export interface Declaration extends Place {
  readonly kind: 'declaration';
  readonly keyword: Token;
  readonly name: Token;
  readonly type: TypeSyntax | null;
  readonly value: Expression;
}

/** The `x =` or `e.f =` before an expression. */
export interface Target extends Place {
  readonly kind: 'target';
  readonly target: Expression;
}

export interface Arm extends Place {
  readonly condition: Expression;
  readonly body: Block;
}

export type Statement = Declaration | Expression;

export type Expression = Place &
  Readonly<
    | { kind: 'literal'; token: Token }
    // A variable, `this`, or a form without arguments.
    | { kind: 'word'; name: Token }
    // `word[types](args) {body}`, with at least one of the three.
    | {
        kind: 'form';
        name: Token;
        types: Bracketed<TypeSyntax> | null;
        args: Bracketed<Expression> | null;
        body: Block | null;
      }
    | { kind: 'new'; name: Token; args: Chain<Expression> }
    | { kind: 'group'; inner: Expression }
    | { kind: 'block'; statements: Chain<Statement> }
    // A selection or, with `args`, a call.
    | { kind: 'member'; receiver: Expression; name: Token; args: Bracketed<Expression> | null }
    | { kind: 'unary'; operators: Chain<Token>; operand: Expression }
    // Nested to the left even for `::`.
    | { kind: 'binary'; left: Expression; operator: Token; right: Expression }
    | { kind: 'if'; arms: Chain<Arm>; otherwise: Block | null }
    | { kind: 'while'; condition: Expression; body: Block }
    | { kind: 'headed'; heads: Chain<Declaration | Target>; tail: Expression }
  >;

export type Syntax<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface Block extends Place {
  readonly kind: 'block';
  readonly statements: Chain<Statement>;
}

export function withoutParentheses(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === 'group') inner = inner.inner;
  return inner;
}

/** A field or a parameter. */
export interface TypedName extends Place {
  readonly name: Token;
  readonly type: TypeSyntax;
}

export interface MethodSyntax extends TypedName {
  readonly parameters: Chain<TypedName>;
  readonly body: Expression;
}

export interface ClassSyntax extends Place {
  readonly name: Token;
  readonly members: Chain<TypedName | MethodSyntax>;
}

export interface ProgramSyntax {
  readonly classes: Chain<ClassSyntax>;
  readonly main: Block;
}
