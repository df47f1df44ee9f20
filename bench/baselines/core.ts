import type { Signature } from '../../engine/rules/signature.js';
import type { NameMap } from '../../engine/terms/name-map.js';
import type { Seq } from '../../engine/terms/seq.js';
import { Name, Node, type Value, stemOf, tagOf, unpack } from '../../engine/terms/value.js';

/** A core expression as every baseline takes it, and as peers/ray.rkt reads it from JSON. Variables are slots. */
export type Core =
  | { k: 'var' | 'await' | 'yield'; x: number }
  | { k: 'lit'; v: number | boolean | null }
  | { k: 'let'; x: number; e: Core; b: Core }
  | { k: 'if'; x: number; t: Core; e: Core }
  | { k: 'while'; x: number; body: Core }
  | { k: 'set'; x: number; y: number }
  | { k: 'prim'; op: Primitive; args: number[] }
  | { k: 'sel'; x: number; f: string }
  | { k: 'asg'; x: number; f: string; y: number }
  | { k: 'call'; x: number; m: string; args: number[] }
  | { k: 'new'; c: string; args: number[] }
  | { k: 'rasync'; name: string; args: number[]; body: Core };

export interface CoreMethod {
  params: number[];
  body: Core;
  slots: number;
}

export interface CoreProgram {
  classes: Record<string, { fields: string[]; methods: Record<string, CoreMethod> }>;
  main: CoreMethod;
}

/** The slots of `_`, of `r`, and of `start` or `this`. Parameters follow. */
export const WILDCARD = 0;
export const RESULT = 1;
export const SELF = 2;

const PRIMITIVES = {
  Add: '+',
  Subtract: '-',
  Multiply: '*',
  Divide: '/',
  Remainder: '%',
  Less: '<',
  LessOrEqual: '<=',
  Greater: '>',
  GreaterOrEqual: '>=',
  Equal: '==',
  NotEqual: '!=',
  Prepend: '::',
  Not: '!',
  Negate: 'negate',
  Wrap: 'Some',
  NoneLiteral: 'None',
  NilLiteral: 'Nil',
} as const;

export type Primitive = (typeof PRIMITIVES)[keyof typeof PRIMITIVES];

const items = (seq: Value): Value[] => (seq as Seq).toArray();
const parts = (node: Value): Value[] => (node instanceof Node ? unpack(node) : []);
const text = (name: Value): string => (name as Name).text;

function methodOf(signature: Signature, self: string, parameters: readonly Value[], body: Value): CoreMethod {
  const slots = new Map([
    ['_', WILDCARD],
    ['', RESULT],
    [self, SELF],
  ]);
  const slot = (name: Value): number => {
    if (!slots.has(text(name))) slots.set(text(name), slots.size);
    return slots.get(text(name)) as number;
  };
  const constructorOf = (node: Value): string | undefined => signature.constructorAt(tagOf(node))?.name;
  const primitive = (node: Value, ...args: Value[]): Core => {
    const op = PRIMITIVES[constructorOf(node) as keyof typeof PRIMITIVES];
    return { k: 'prim', op, args: args.map(slot) };
  };

  /** `target` is the variable that will be bound to the value, after which an observable is named. */
  function lower(term: Value, target: string): Core {
    if (typeof term !== 'object') return { k: 'lit', v: term };
    if (term instanceof Name) return { k: 'var', x: slot(term) };
    const [a, b, c] = parts(term);
    switch (constructorOf(term)) {
      case 'Null':
        return { k: 'lit', v: null };
      case 'Let':
        return { k: 'let', x: slot(a), e: lower(b, stemOf(a as Name)), b: lower(c, target) };
      case 'Cond':
        return { k: 'if', x: slot(a), t: lower(b, target), e: lower(c, target) };
      case 'While':
        return { k: 'while', x: slot(a), body: lower(b, '_') };
      case 'Set':
        return { k: 'set', x: slot(a), y: slot(b) };
      case 'Binary':
        return primitive(b, a, c);
      case 'Unary':
        return primitive(a, b);
      case 'NoneLiteral':
      case 'NilLiteral':
        return primitive(term);
      case 'Select':
        return { k: 'sel', x: slot(a), f: text(b) };
      case 'Assign':
        return { k: 'asg', x: slot(a), f: text(b), y: slot(c) };
      case 'Invoke':
        return { k: 'call', x: slot(a), m: text(b), args: items(c).map(slot) };
      case 'New':
        return { k: 'new', c: text(a), args: items(b).map(slot) };
      case 'RAsync':
        return { k: 'rasync', name: target, args: items(b).map(slot), body: lower(c, 'r') };
      case 'Await':
        return { k: 'await', x: slot(a) };
      case 'Yield':
        return { k: 'yield', x: slot(a) };
      default:
        throw new Error(`the baselines do not have the expression ${constructorOf(term)}`);
    }
  }

  const params = parameters.map((parameter) => slot(parts(parameter)[0]));
  return { params, body: lower(body, 'r'), slots: slots.size };
}

/** From the elaborated term of a RAY program. It is meant for the workloads, and recurses to the depth of the term. */
export function coreOf(signature: Signature, program: Value): CoreProgram {
  const [table, main] = parts(program);
  const classes = signature.entries(table as NameMap).map(([name, declaration]) => {
    const [, fields, methods] = parts(declaration);
    const lowered = items(methods)
      .map(parts)
      .map(([m, parameters, , body]) => [text(m), methodOf(signature, 'this', items(parameters), body)] as const);
    const fieldNames = items(fields).map((field) => text(parts(field)[0]));
    return [name.text, { fields: fieldNames, methods: Object.fromEntries(lowered) }] as const;
  });
  return { classes: Object.fromEntries(classes), main: methodOf(signature, 'start', [], main) };
}
