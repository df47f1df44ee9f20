import { type Core, type CoreMethod, type CoreProgram, type Primitive, RESULT, WILDCARD } from './core.js';
import { type ClassInfo, NIL, NONE, type RayValue } from './direct-values.js';

export const enum Op {
  Var,
  Const,
  Set,
  Add,
  Subtract,
  Multiply,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Equal,
  NotEqual,
  Prepend,
  Not,
  Negate,
  Wrap,
  Divide,
  Remainder,
  Let,
  Cond,
  While,
  Select,
  Assign,
  Invoke,
  New,
  RAsync,
  Await,
  Yield,
}

/** A core expression in one shape, so that the interpreter's property reads stay monomorphic. */
export class Code {
  first: Code = this;
  second: Code = this;
  args: readonly number[] = [];
  /** A member's number, which indexes each class's tables. */
  member = 0;
  value: RayValue = null;
  name = '';
  class: ClassInfo<Method> | undefined = undefined;

  constructor(
    readonly op: Op,
    readonly x: number = 0,
    readonly y: number = 0,
  ) {}

  with(parts: Partial<Code>): this {
    return Object.assign(this, parts);
  }
}

export interface Method {
  readonly body: Code;
  /** Copied to make a frame's variables. */
  readonly blank: readonly RayValue[];
}

/** Members of options and lists have these numbers. */
export const Member = { IsEmpty: 0, NonEmpty: 1, Get: 2, Head: 3, Tail: 4, Size: 5 } as const;

export const FALSE = new Code(Op.Const).with({ value: false });
export const TAIL = new Code(Op.Let, RESULT).with({ second: new Code(Op.Var, RESULT) });

const OPS: Record<Primitive, Op> = {
  '+': Op.Add,
  '-': Op.Subtract,
  '*': Op.Multiply,
  '/': Op.Divide,
  '%': Op.Remainder,
  '<': Op.Less,
  '<=': Op.LessOrEqual,
  '>': Op.Greater,
  '>=': Op.GreaterOrEqual,
  '==': Op.Equal,
  '!=': Op.NotEqual,
  '::': Op.Prepend,
  '!': Op.Not,
  negate: Op.Negate,
  Some: Op.Wrap,
  None: Op.Const,
  Nil: Op.Const,
};

/** Resolves names to numbers, and returns main. The shape of the program is kept. */
export function resolve(program: CoreProgram): Method {
  const members = ['isEmpty', 'nonEmpty', 'get', 'head', 'tail', 'size'];
  const member = (name: string): number => (members.includes(name) ? members.indexOf(name) : members.push(name) - 1);
  const classes = new Map<string, ClassInfo<Method>>(
    Object.keys(program.classes).map((name) => [name, { name, offsets: [], methods: [] }]),
  );

  function code(core: Core): Code {
    switch (core.k) {
      case 'var':
        return new Code(Op.Var, core.x);
      case 'lit':
        return new Code(Op.Const).with({ value: core.v });
      case 'let':
        return new Code(Op.Let, core.x).with({ first: code(core.e), second: code(core.b) });
      case 'if':
        return new Code(Op.Cond, core.x).with({ first: code(core.t), second: code(core.e) });
      case 'while': {
        const loop = new Code(Op.While, core.x);
        return loop.with({ first: new Code(Op.Let, WILDCARD).with({ first: code(core.body), second: loop }) });
      }
      case 'set':
        return new Code(Op.Set, core.x, core.y);
      case 'prim':
        return new Code(OPS[core.op], core.args[0], core.args[1]).with({ value: core.op === 'None' ? NONE : NIL });
      case 'sel':
        return new Code(Op.Select, core.x).with({ member: member(core.f) });
      case 'asg':
        return new Code(Op.Assign, core.x, core.y).with({ member: member(core.f), first: new Code(Op.Var, core.y) });
      case 'call':
        return new Code(Op.Invoke, core.x).with({ member: member(core.m), args: core.args });
      case 'new':
        return new Code(Op.New).with({ class: classes.get(core.c), args: core.args });
      case 'rasync':
        return new Code(Op.RAsync).with({ name: core.name, args: core.args, first: code(core.body) });
      case 'await':
        return new Code(Op.Await, core.x);
      case 'yield':
        return new Code(Op.Yield, core.x);
    }
  }

  const method = ({ body, slots }: CoreMethod): Method => ({
    body: code(body),
    blank: Array.from({ length: slots }, () => null),
  });
  for (const [name, { offsets, methods }] of classes) {
    const declared = program.classes[name];
    declared.fields.forEach((field, offset) => (offsets[member(field)] = offset));
    for (const [m, body] of Object.entries(declared.methods)) methods[member(m)] = method(body);
  }
  return method(program.main);
}
