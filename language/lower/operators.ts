import type { Name } from '../../engine/terms/value.js';
import { between, type Expression, itemsOf, type Place, type Syntax, type Token } from '../read/tree.js';
import { OPERATOR_CONSTRUCTORS } from '../read/vocabulary.js';
import type { Body } from './body.js';
import type { Placed } from './terms.js';

export function lowerInteger(body: Body, digits: string, at: Place): Placed {
  const value = Number(digits);
  if (value !== (value | 0)) {
    body.terms.locator.refuse('out-of-range', 'integer out of range: expected -2147483648 to 2147483647', at);
  }
  return { term: value | 0, at };
}

/** `form` is how the user wrote it. */
export function applyUnary(body: Body, constructor: string, form: Token, operand: Placed, at: Place): Placed {
  const { terms } = body;
  terms.require(constructor, `\`${form.value}\``, form);
  return terms.node('Unary', at, terms.node(constructor, form), body.variable(operand));
}

export function lowerUnary(body: Body, { operators, operand }: Syntax<'unary'>): Placed {
  const pending = itemsOf(operators);
  const innermost = pending[pending.length - 1];
  let value: Placed;
  if (innermost.type === '-' && operand.kind === 'literal' && operand.token.type === 'integer') {
    pending.pop();
    value = lowerInteger(body, `-${operand.token.value}`, between(innermost, operand));
  } else {
    value = body.operand(operand);
  }
  for (const operator of pending.reverse()) {
    value = applyUnary(body, operator.type === '!' ? 'Not' : 'Negate', operator, value, between(operator, operand));
  }
  return value;
}

function operatorOf({ terms }: Body, operator: Token): Placed {
  const constructor = OPERATOR_CONSTRUCTORS.get(operator.type) as string;
  terms.require(constructor, `the operator \`${operator.value}\``, operator);
  return terms.node(constructor, operator);
}

export function lowerBinary(body: Body, outermost: Syntax<'binary'>): Placed {
  if (outermost.operator.type === '::') return lowerPrepends(body, outermost);
  const steps = [];
  let first: Expression = outermost;
  for (; first.kind === 'binary' && first.operator.type !== '::'; first = first.left) steps.push(first);
  let value = body.lower(first);
  for (const step of steps.reverse()) {
    const left = body.variable(value, step.left);
    if (OPERATOR_CONSTRUCTORS.has(step.operator.type)) {
      const operator = operatorOf(body, step.operator);
      const held = body.hold(left);
      const right = body.operand(step.right);
      value = body.terms.node('Binary', step, body.release(held), operator, right);
    } else {
      value = shortCircuit(body, left, step);
    }
  }
  return value;
}

function shortCircuit(body: Body, left: Placed<Name>, step: Syntax<'binary'>): Placed {
  const { terms } = body;
  const inner = body.nested();
  // Without the annotation, a right side of another type would be reported as two branches that differ.
  const right = inner.close(terms.ascribe(inner.lower(step.right), terms.node('BooleanType', step.operator)));
  return step.operator.type === '&&'
    ? terms.node('Cond', step, left, right, { term: false, at: step.operator })
    : terms.node('Cond', step, left, { term: true, at: step.operator }, right);
}

function lowerPrepends(body: Body, outermost: Syntax<'binary'>): Placed {
  const steps = [];
  let first: Expression = outermost;
  for (; first.kind === 'binary' && first.operator.type === '::'; first = first.left) steps.push(first);
  steps.reverse();
  const operators = steps.map(({ operator }) => operatorOf(body, operator));
  const operands = body.operands([first, ...steps.map(({ right }) => right)]);
  let list: Placed = operands[steps.length];
  for (let i = steps.length - 1; i >= 0; i--) {
    const at = between(operands[i].at, outermost);
    list = body.terms.node('Binary', at, operands[i], operators[i], body.variable(list));
  }
  return list;
}
