import type { Name, Value } from '../../engine/terms/value.js';
import { between, itemsOf, type Place, type Syntax, withoutParentheses } from '../read/tree.js';
import type { Body, Use } from './body.js';
import type { Placed, Terms } from './terms.js';

interface Branch {
  readonly body: Body;
  readonly tail: Placed;
}

/** Two terms with the same key have the same type, whatever the variables' types are. */
function typeKey(terms: Terms, term: Value): unknown {
  if (typeof term !== 'object') return typeof term;
  if (terms.is(term, 'While')) return 'boolean';
  if (terms.is(term, 'Yield')) return 'event';
  return terms.is(term, 'Set') ? term.a : term;
}

function endingInFalse({ body, tail }: Branch, at: Place): Branch {
  body.discard(tail);
  return { body, tail: { term: false, at } };
}

function lowerBranch(outer: Body, block: Syntax<'block'>, use: Use): Branch {
  const body = outer.nested();
  return { body, tail: body.lower(block, use) };
}

export function lowerIf(outer: Body, expression: Syntax<'if'>, use: Use): Placed {
  const { terms } = outer;
  const { otherwise } = expression;
  const arms = itemsOf(expression.arms);
  const branchUse = use === 'unused' ? use : 'used';
  const tests: Branch[] = [];
  let branches: Branch[] = [];
  for (const arm of arms) {
    const body = tests.length === 0 ? outer : outer.nested();
    tests.push({ body, tail: body.operand(arm.condition) });
    const lacksElse = otherwise === null && tests.length === arms.length;
    const branch = lowerBranch(outer, arm.body, lacksElse ? 'unused' : branchUse);
    branches.push(lacksElse ? endingInFalse(branch, arm) : branch);
  }
  branches.push(
    otherwise === null
      ? { body: outer.nested(), tail: { term: false, at: arms[arms.length - 1] } }
      : lowerBranch(outer, otherwise, branchUse),
  );
  if (use === 'unused' && new Set(branches.map(({ tail }) => typeKey(terms, tail.term))).size > 1) {
    branches = branches.map((branch) => endingInFalse(branch, branch.tail.at));
  }
  const closed = branches.map(({ body, tail }) => body.close(tail));
  let rest = closed[arms.length];
  for (let i = arms.length - 1; i >= 0; i--) {
    rest = terms.node('Cond', between(arms[i], expression), tests[i].tail, closed[i], rest);
    if (i > 0) rest = tests[i].body.close(rest);
  }
  return rest;
}

/** The core's loop tests a variable, so any other condition is kept in a temporary that each round sets. */
export function lowerWhile(outer: Body, loop: Syntax<'while'>): Placed {
  const { terms, method } = outer;
  const { condition } = loop;
  const loopsBefore = ++method.loops;
  const plain = withoutParentheses(condition);
  const isVariable = plain.kind === 'word' && outer.scope.find(plain.name.value) !== undefined;
  if (isVariable || plain.kind === 'literal') {
    return terms.node('While', loop, outer.operand(condition), outer.closed(loop.body, 'unused'));
  }

  const test = outer.nested();
  const first = test.lower(condition);
  terms.require('Set', 'a loop condition that is not a variable', condition);
  const round = outer.nested();
  if (method.loops === loopsBefore) {
    outer.absorb(test);
    const flag: Placed<Name> = { term: outer.temporary(first).term, at: condition };
    round.discard(round.lower(loop.body, 'unused'));
    return terms.node('While', loop, flag, round.close(terms.node('Set', condition, flag, round.operand(condition))));
  }

  // Writing twice a condition that holds a loop would double the term at each level, so each round tests it first.
  const flag = outer.temporary({ term: true, at: condition });
  const holds = test.variable(first, condition);
  round.discard(round.lower(loop.body, 'unused'));
  const again = round.close({ term: true, at: loop.body });
  const goesOn = test.temporary(terms.node('Cond', loop, holds, again, { term: false, at: condition }));
  return terms.node('While', loop, flag, test.close(terms.node('Set', condition, flag, goesOn)));
}
