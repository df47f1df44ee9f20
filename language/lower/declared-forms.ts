import type { Constructor, Signature } from '../../engine/rules/signature.js';
import { type Expression, itemsOf, type Syntax } from '../read/tree.js';
import type { Body } from './body.js';
import type { Argument, Placed } from './terms.js';

/** How a program writes an argument of each sort, types apart. */
const WRITTEN_AS = new Map([
  ['Var', 'operand'],
  ['Var*', 'operand, …'],
  ['Expr', 'expression'],
  ['Int', 'integer'],
]);

function isType(signature: Signature, sort: string): boolean {
  return signature.includes('Type', sort);
}

function valueSorts(signature: Signature, { argSorts }: Constructor): string[] {
  return argSorts.filter((sort) => !isType(signature, sort));
}

function fits(signature: Signature, declared: Constructor, types: number, args: number): boolean {
  const sorts = valueSorts(signature, declared);
  const typesFit = types === 0 || types === declared.argSorts.length - sorts.length;
  return typesFit && (sorts.includes('Var*') ? args >= sorts.length - 1 : args === sorts.length);
}

function usage(signature: Signature, word: string, declared: Constructor): string {
  const types = declared.argSorts.filter((sort) => isType(signature, sort)).map(() => 'type');
  const args = valueSorts(signature, declared).map((sort) => WRITTEN_AS.get(sort) ?? sort);
  return `\`${word}${types.length > 0 ? `[${types.join(', ')}]` : ''}(${args.join(', ')})\``;
}

function lowerIntegerArgument(body: Body, argument: Expression): Placed {
  const value = body.closed(argument);
  if (typeof value.term !== 'number') body.terms.locator.refuse('syntax', 'expected an integer literal', argument);
  return value;
}

/** `word[types](args) {block}` for a constructor that the rule set adds: its argument sorts say what each part is. */
export function lowerDeclaredForm(body: Body, form: Syntax<'form'>, candidates: readonly Constructor[]): Placed {
  const { terms } = body;
  const { signature, locator } = terms;
  const word = form.name.value;
  const types = itemsOf(form.types?.items ?? null);
  const args = [...itemsOf(form.args?.items ?? null), ...(form.body === null ? [] : [form.body])];
  const declared = candidates.find((candidate) => fits(signature, candidate, types.length, args.length));
  if (declared === undefined) {
    const usages = candidates.map((candidate) => usage(signature, word, candidate));
    return locator.refuse('syntax', `expected ${usages.join(' or ')}`, form);
  }

  let spare = args.length - valueSorts(signature, declared).length + 1;
  const lowered = declared.argSorts.map((sort): (() => Argument) => {
    if (sort === 'Var' || sort === 'Var*') {
      const held = args.splice(0, sort === 'Var' ? 1 : spare).map((arg) => body.hold(body.operand(arg)));
      if (sort === 'Var') return () => body.release(held[0]);
      spare = 1;
      return () => held.map((operand) => body.release(operand));
    }
    let value: Placed;
    if (isType(signature, sort)) {
      const type = types.shift();
      value = type === undefined ? { term: signature.hole(sort), at: form.name } : body.context.types.lower(type);
    } else if (WRITTEN_AS.has(sort)) {
      const [argument] = args.splice(0, 1);
      value = sort === 'Int' ? lowerIntegerArgument(body, argument) : body.closed(argument);
    } else {
      locator.refuse('no-syntax', `a program cannot write \`${word}\`, which has an argument of sort ${sort}`, form, [
        'It can write arguments of the sorts Var, Var*, Expr, Type and Int.',
      ]);
    }
    return () => value;
  });
  return terms.node(declared.name, form, ...lowered.map((finish) => finish()));
}
