import { LIMITS } from '../../engine/limits.js';
import { type Expression, itemsOf, type Syntax, type Token } from '../read/tree.js';
import type { Body, Use } from './body.js';
import { lowerIf, lowerWhile } from './control.js';
import { lowerBinary, lowerInteger, lowerUnary } from './operators.js';
import { lowerBlock, lowerHeaded } from './statements.js';
import type { Placed } from './terms.js';
import { lowerForm, lowerWord } from './words.js';

export function lowerExpression(body: Body, expression: Expression, use: Use = 'used'): Placed {
  if (++body.method.nesting > LIMITS.expressionNesting) {
    const message = `expressions nest deeper than the limit of ${LIMITS.expressionNesting} levels`;
    body.terms.locator.refuse('limit', message, expression);
  }
  const lowered = lowerByKind(body, expression, use);
  body.method.nesting--;
  return lowered;
}

function lowerByKind(body: Body, expression: Expression, use: Use): Placed {
  switch (expression.kind) {
    case 'literal':
      return lowerLiteral(body, expression.token);
    case 'word':
      return lowerWord(body, expression);
    case 'form':
      return lowerForm(body, expression, use);
    case 'new': {
      const name = body.context.types.className(expression.name);
      return body.terms.node('New', expression, name, body.operands(itemsOf(expression.args)));
    }
    case 'group':
      return lowerExpression(body, expression.inner, use);
    case 'block':
      return lowerBlock(body, expression, use);
    case 'member':
      return lowerMembers(body, expression);
    case 'unary':
      return lowerUnary(body, expression);
    case 'binary':
      return lowerBinary(body, expression);
    case 'if':
      return lowerIf(body, expression, use);
    case 'while':
      return lowerWhile(body, expression);
    case 'headed':
      return lowerHeaded(body, expression);
  }
}

function lowerLiteral(body: Body, token: Token): Placed {
  if (token.type === 'integer') return lowerInteger(body, token.value, token);
  return token.type === 'null' ? body.terms.node('Null', token) : { term: token.type === 'true', at: token };
}

function lowerMembers(body: Body, outermost: Syntax<'member'>): Placed {
  const { terms } = body;
  const members = [];
  let first: Expression = outermost;
  for (; first.kind === 'member'; first = first.receiver) members.push(first);
  let value = body.lower(first);
  for (const member of members.reverse()) {
    const { name, args } = member;
    const receiver = body.variable(value, member.receiver);
    if (args === null) {
      value = terms.node('Select', member, receiver, terms.name('Field', name));
    } else {
      const held = body.hold(receiver);
      const operands = body.operands(itemsOf(args.items));
      value = terms.node('Invoke', member, body.release(held), terms.name('Method', name), operands);
    }
  }
  return value;
}
