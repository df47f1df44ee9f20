import { didYouMean } from '../../engine/nearest.js';
import type { Value } from '../../engine/terms/value.js';
import { type Expression, itemsOf, type Syntax, type Token, withoutParentheses } from '../read/tree.js';
import { BUILT_IN_WORDS } from '../read/vocabulary.js';
import type { Body, Use } from './body.js';
import { lowerDeclaredForm } from './declared-forms.js';
import { applyUnary } from './operators.js';
import { lowerRAsync } from './rasync.js';
import type { Placed } from './terms.js';

export function refuseUnbound({ terms, scope }: Body, name: Token): never {
  const notes =
    name.value === 'this' || name.value === 'start'
      ? [`Only ${name.value === 'this' ? 'a method' : 'main'} has \`${name.value}\`.`]
      : didYouMean(name.value, scope.visibleNames());
  return terms.locator.refuse('unbound', `unbound name \`${name.value}\`: expected a variable in scope`, name, notes);
}

export function lowerWord(body: Body, word: Syntax<'word'>): Placed {
  const { name } = word;
  const variable = body.scope.find(name.value);
  if (variable !== undefined) return { term: variable.name, at: word };
  if (!BUILT_IN_WORDS.has(name.value) && !body.context.forms.has(name.value)) refuseUnbound(body, name);
  return lowerForm(body, { ...word, kind: 'form', types: null, args: null, body: null }, 'used');
}

export function lowerForm(body: Body, form: Syntax<'form'>, use: Use): Placed {
  const { terms } = body;
  const { name } = form;
  switch (name.value) {
    case 'rasync':
      return lowerRAsync(body, form, use);
    case 'await':
    case 'awaitNextOrDone':
      return lowerAwait(body, form);
    case 'awaitNext': {
      const next = body.variable(lowerAwait(body, form));
      return terms.node('Select', form, next, terms.name('Field', { ...name, value: 'get' }));
    }
    case 'yield':
    case 'yieldNext':
      return terms.node('Yield', form, body.operand(onlyArgument(body, form)));
    case 'Some':
      return applyUnary(body, 'Wrap', name, body.operand(onlyArgument(body, form)), form);
    case 'List':
      return lowerList(body, form);
    case 'None':
    case 'Nil':
      if ((form.types ?? form.args ?? form.body) !== null) refuseUsage(body, form, name.value);
      terms.require(`${name.value}Literal`, `\`${name.value}\``, name);
      return terms.node(`${name.value}Literal`, form);
    default:
      return lowerDeclaredForm(body, form, body.context.forms.get(name.value) ?? refuseUnknown(body, name));
  }
}

function refuseUnknown({ terms, context }: Body, name: Token): never {
  const nearest = didYouMean(name.value, [...BUILT_IN_WORDS, ...context.forms.keys()]);
  const notes = nearest.length > 0 ? nearest : ['A call is written `x.m(…)`, and a new object `new C(…)`.'];
  return terms.locator.refuse('no-syntax', `this rule set has no syntax for \`${name.value}(…)\``, name, notes);
}

function refuseUsage({ terms }: Body, form: Syntax<'form'>, usage: string): never {
  return terms.locator.refuse('syntax', `expected \`${usage}\``, form);
}

function onlyArgument(body: Body, form: Syntax<'form'>): Expression {
  const args = itemsOf(form.args?.items ?? null);
  const isPlain = args.length === 1 && (form.types ?? form.body) === null;
  return isPlain ? args[0] : refuseUsage(body, form, `${form.name.value}(expression)`);
}

function lowerAwait(body: Body, form: Syntax<'form'>): Placed {
  const argument = onlyArgument(body, form);
  const source = body.operand(argument);
  const { awaited } = body.method;
  const sources = awaited.at(-1);
  const variable = withoutParentheses(argument).kind === 'word' ? body.scope.variableNamed(source.term) : undefined;
  if (variable !== undefined && variable.depth < awaited.length && sources?.has(variable.name) === false) {
    sources.set(variable.name, argument);
  }
  return body.terms.node('Await', form, source);
}

function lowerList(body: Body, form: Syntax<'form'>): Placed {
  const { terms } = body;
  const types = itemsOf(form.types?.items ?? null);
  if (form.args === null || form.body !== null || types.length > 1) {
    refuseUsage(body, form, 'List(…)` or `List[type](…)');
  }
  terms.require('NilLiteral', '`List`', form.name);
  const items = itemsOf(form.args.items);
  // The list is built from its end, but a mismatch should be blamed on the later item. Annotations cost no step,
  // except that a variable has to be copied to carry one.
  const itemType = types.length === 1 ? body.context.types.lower(types[0]) : terms.unknownType(form.name);
  let previous: Value | undefined;
  const held = items.map((item) => {
    const value = body.lower(item);
    const isLikePrevious = typeof value.term !== 'object' && typeof value.term === typeof previous;
    previous = value.term;
    const checked =
      isLikePrevious || (items.length === 1 && types.length === 0) ? value : terms.ascribe(value, itemType);
    return body.hold(body.variable(checked, item));
  });
  const prepend = terms.node('Prepend', form.name);
  let list = terms.ascribe(terms.node('NilLiteral', form), terms.node('ListType', form, itemType));
  for (const item of held.map((operand) => body.release(operand)).reverse()) {
    list = terms.node('Binary', form, item, prepend, body.variable(list));
  }
  return list;
}
