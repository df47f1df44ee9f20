import { between, type Block, type Declaration, itemsOf, type Syntax, type Target } from '../read/tree.js';
import type { Body, Use } from './body.js';
import type { Variable } from './scope.js';
import type { Placed } from './terms.js';
import { refuseUnbound } from './words.js';

function declare(body: Body, declaration: Declaration): void {
  const { keyword, name, type } = declaration;
  const variable = body.newVariable(name, keyword.type as Variable['kind']);
  const annotation = type === null ? undefined : body.context.types.lower(type);
  const value = body.terms.ascribe(body.lower(declaration.value, 'declared'), annotation);
  body.bind({ term: variable.name, at: name }, value, declaration);
  body.scope.declare(variable);
}

/** Binders are renamed apart, so a block's bindings can join the chain around it. */
export function lowerBlock(body: Body, block: Block, use: Use): Placed {
  const entered = body.scope.enter();
  const statements = itemsOf(block.statements);
  const last = statements.at(-1);
  let value: Placed = { term: false, at: last ?? block };
  for (const statement of statements) {
    if (statement.kind === 'declaration') declare(body, statement);
    else if (statement === last) value = body.lower(statement, use === 'unused' ? use : 'used');
    else body.discard(body.lower(statement, 'unused'));
  }
  body.scope.leave(entered);
  return value;
}

function whyFixed(body: Body, { kind, depth }: Variable): string | undefined {
  if (kind === 'val') return 'it is a val; declare it with var';
  if (kind === 'parameter') return 'it is a parameter';
  if (kind === 'predefined') return 'it is predefined';
  return depth < body.method.awaited.length ? 'an rasync body has only a copy of the variables around it' : undefined;
}

/** Evaluates what stands left of the `=`, and gives the function that completes the assignment. */
function beginAssignment(body: Body, { target }: Target): (value: Placed) => Placed {
  const { terms } = body;
  if (target.kind === 'member' && target.args === null) {
    const receiver = body.hold(body.operand(target.receiver));
    const field = terms.name('Field', target.name);
    return (value) =>
      terms.node('Assign', between(target, value.at), body.release(receiver), field, body.variable(value));
  }
  if (target.kind !== 'word') {
    return terms.locator.refuse('not-assignable', 'expected a variable or a field to the left of `=`', target);
  }
  const variable = body.scope.find(target.name.value) ?? refuseUnbound(body, target.name);
  const reason = whyFixed(body, variable);
  if (reason !== undefined) {
    terms.locator.refuse('not-assignable', `cannot assign \`${variable.written}\`: ${reason}`, target);
  }
  terms.require('Set', 'assignment to a variable', target);
  return (value) => {
    variable.assignments++;
    return terms.node('Set', between(target, value.at), { term: variable.name, at: target }, body.variable(value));
  };
}

/** An expression after any number of `let x = e in` and `target =`. */
export function lowerHeaded(outer: Body, expression: Syntax<'headed'>): Placed {
  const heads = itemsOf(expression.heads);
  // A `let` is core syntax, and stays nested as it was written.
  const body = heads.some(({ kind }) => kind === 'declaration') ? outer.nested() : outer;
  const entered = body.scope.enter();
  const assignments = [];
  for (const head of heads) {
    if (head.kind === 'declaration') declare(body, head);
    else assignments.push(beginAssignment(body, head));
  }
  let value = body.lower(expression.tail);
  if (assignments.length > 0) value = { term: value.term, at: expression.tail };
  for (const complete of assignments.reverse()) value = complete(value);
  body.scope.leave(entered);
  return body === outer ? value : body.close(value);
}
