import type { Name } from '../../engine/terms/value.js';
import { type Block, itemsOf, type Place, type Syntax } from '../read/tree.js';
import type { Body, Use } from './body.js';
import type { Placed } from './terms.js';

/** The body of `rasync { e }`: `e` is an option, and what it holds is the last event. */
function publishingResult(outer: Body, block: Block, eventType: Placed): Placed {
  const { terms } = outer;
  const body = outer.nested();
  const value = body.lower(block);
  const { at } = value;
  const result = body.temporary(terms.ascribe(value, terms.node('OptionType', at, eventType)));
  const select = (field: string): Placed =>
    terms.node('Select', at, result, { term: terms.signature.name('Field', field), at });
  const isSome = body.temporary(select('nonEmpty'));
  const publish = outer.nested();
  publish.discard(terms.node('Yield', at, publish.temporary(select('get'))));
  const done = { term: false, at };
  return body.close(terms.node('Cond', at, isSome, publish.close(done), done));
}

export function lowerRAsync(body: Body, form: Syntax<'form'>, use: Use): Placed {
  const { terms, method } = body;
  const types = itemsOf(form.types?.items ?? null);
  if (form.body === null) {
    const after = { start: form.end, end: form.end };
    return terms.locator.refuse('syntax', 'expected `{` and the body of the rasync, starting on this line', after);
  }
  if (types.length > 1) terms.locator.refuse('syntax', 'expected `]`: an rasync has one event type', types[1]);
  if (form.args === null) terms.require('OptionType', '`rasync` without a list of sources', form.name);
  const eventType = types.length === 1 ? body.context.types.lower(types[0]) : terms.unknownType(form.name);
  const listed = form.args === null ? undefined : body.operands(itemsOf(form.args.items));

  const awaited = new Map<Name, Place>();
  method.awaited.push(awaited);
  const inner = listed === undefined ? publishingResult(body, form.body, eventType) : body.closed(form.body, 'unused');
  method.awaited.pop();

  const sources = listed ?? [...awaited].map(([term, at]) => ({ term, at }));
  const created = terms.node('RAsync', form, eventType, sources, inner);
  // The rules name an observable after the variable that it is bound to, and bindings move as a program runs.
  return use === 'declared' ? created : body.temporary(created, 'rasync');
}
