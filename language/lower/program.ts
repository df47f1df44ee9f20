import type { Name, Value } from '../../engine/terms/value.js';
import { formsOf } from '../forms.js';
import type { Locator } from '../read/locator.js';
import { type ClassSyntax, itemsOf, type MethodSyntax, type ProgramSyntax, type Token } from '../read/tree.js';
import { Body, type Context } from './body.js';
import { lowerExpression } from './expressions.js';
import { Scope } from './scope.js';
import type { Placed, Terms } from './terms.js';
import { BUILT_IN_TYPES, Types } from './types.js';

function refuseDuplicates(locator: Locator, what: string, declarations: readonly { name: Token }[]): void {
  const seen = new Map<string, Token>();
  for (const { name } of declarations) {
    const first = seen.get(name.value);
    if (first !== undefined) {
      const notes = [`The first is at ${locator.inWords(first)}.`];
      locator.refuse('duplicate', `${what} \`${name.value}\` is declared twice`, name, notes);
    }
    seen.set(name.value, name);
  }
}

function newBody(context: Context, predefined: 'start' | 'this'): Body {
  const scope = new Scope(context.terms.signature, predefined);
  return new Body(context, { scope, awaited: [], loops: 0, nesting: 0 });
}

function lowerMethod(context: Context, method: MethodSyntax): Placed {
  const { terms, types } = context;
  const body = newBody(context, 'this');
  const written = itemsOf(method.parameters);
  refuseDuplicates(terms.locator, 'parameter', written);
  const parameters = written.map((parameter) => {
    const variable = body.newVariable(parameter.name, 'parameter');
    body.scope.declare(variable);
    return terms.node('Param', parameter, { term: variable.name, at: parameter.name }, types.lower(parameter.type));
  });
  const name = terms.name('Method', method.name);
  return terms.node('MethodDecl', method, name, parameters, types.lower(method.type), body.closed(method.body));
}

function lowerClass(context: Context, declaration: ClassSyntax): [Name, Value] {
  const { terms, types } = context;
  const { name } = declaration;
  if (BUILT_IN_TYPES.has(name.value)) {
    terms.locator.refuse('duplicate', `\`${name.value}\` is a built-in type: expected another class name`, name);
  }
  const members = itemsOf(declaration.members);
  refuseDuplicates(terms.locator, 'member', members);
  const fields: Placed[] = [];
  const methods: Placed[] = [];
  for (const member of members) {
    if ('body' in member) methods.push(lowerMethod(context, member));
    else fields.push(terms.node('FieldDecl', member, terms.name('Field', member.name), types.lower(member.type)));
  }
  const className = terms.name('Class', name);
  return [className.term, terms.node('ClassDecl', declaration, className, fields, methods).term];
}

export function lowerProgram(program: ProgramSyntax, terms: Terms): Value {
  const { signature, locator } = terms;
  terms.require('Program', 'RAY programs', program.main);
  const classes = itemsOf(program.classes);
  refuseDuplicates(locator, 'class', classes);
  const types = new Types(terms, new Set(classes.map(({ name }) => name.value)));
  const context: Context = { terms, types, forms: formsOf(signature, 'Expr'), lower: lowerExpression };
  const entries = classes.map((declaration) => lowerClass(context, declaration));
  const table = { term: signature.map('ClassTable', entries), at: program.main };
  return terms.node('Program', program.main, table, newBody(context, 'start').closed(program.main)).term;
}
