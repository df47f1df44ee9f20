import type { Comprehension, Construction, Entry, Helper, Meta, Operation, Term } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { type Constructor, argSortsOf } from '../rules/signature.js';
import { TUPLE } from '../terms/value.js';
import type { Builder } from './builder.js';
import { liftedIn, scopeName } from './metavariables.js';
import type { Operand } from './plan.js';
import { repeat } from './repeat.js';

const ARITHMETIC = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide', '%': 'remainder' } as const;

/** Emits the instructions that compute `term`, and check that it has `sort` if that is not certain. */
export function evaluate(builder: Builder, term: Term, sort?: string): Operand {
  return builder.at({ term }, () => {
    const operand = compute(builder, term);
    return sort === undefined ? operand : builder.restrict(operand, sort);
  });
}

export function evaluateKey(builder: Builder, map: Operand, term: Term): Operand {
  const { key: sort } = builder.signature.mapSort(map.sort);
  const key = evaluate(builder, term, sort);
  if (!builder.signature.isInferred(sort)) return key;
  return builder.define(sort, (to) => ({ op: 'key', to, from: key.slot, map: map.slot }));
}

export function make(builder: Builder, sort: string, tag: number, args: readonly Operand[]): Operand {
  const fields = args.length > 4 ? [...args.slice(0, 3), make(builder, sort, TUPLE, args.slice(3))] : args;
  return builder.define(sort, (to) => ({ op: 'make', to, tag, args: fields.map(({ slot }) => slot) }));
}

function compute(builder: Builder, term: Term): Operand {
  switch (term.kind) {
    case 'meta':
      return read(builder, term);
    case 'int':
    case 'bool':
      return builder.literal(term.value);
    case 'name':
      return builder.constant(term.sort, { kind: 'name', sort: term.sort, text: term.text });
    case 'node':
      return construct(builder, term);
    case 'call': {
      const helper = builder.ruleSet.helpers.get(term.name) as Helper;
      const args = argSortsOf(helper.notation).map((sort, i) => evaluate(builder, term.args[i], sort).slot);
      return builder.define(helper.result, (to) => ({ op: 'call', to, helper: term.name, args }));
    }
    case 'collection':
      return addAll(builder, builder.empty(term.sort), term.items);
    case 'entry':
      return refuse('misplaced-entry', 'an entry can only stand in a map, or to the left of ∈', term.at);
    case 'op':
      return operate(builder, term);
    case 'comprehension':
      return withoutOneKey(builder, term) ?? comprehend(builder, term);
  }
}

function read(builder: Builder, meta: Meta): Operand {
  const name = scopeName(meta);
  const bound = builder.find(name);
  if (bound !== undefined) return bound;
  const { sort } = meta;
  if (name === builder.ruleSet.given?.name) return builder.define(sort, (to) => ({ op: 'given', to }));
  if (builder.signature.sort(sort).kind === 'union' && builder.signature.isInferred(sort)) {
    const hole = builder.define(sort, (to) => ({ op: 'hole', to, sort }));
    builder.bind(name, hole);
    return hole;
  }
  if (meta.lifted === true) {
    refuse('misplaced-sequence', `${meta.name} is a sequence, but one ${sort} is needed here`, meta.at);
  }
  const names = new Set<string>();
  for (let scope = builder.scope; scope !== undefined; scope = scope.outer) names.add(scope.name);
  const notes = [`bound at this point: ${[...names].reverse().join(', ') || 'nothing'}`];
  return builder.concluding
    ? refuse('undetermined-output', `${name} is part of the output, but nothing determines it`, meta.at, notes)
    : refuse('unbound', `${name} is used before it is bound; premises are solved from top to bottom`, meta.at, notes);
}

function construct(builder: Builder, term: Construction): Operand {
  const { tag, sort, argSorts } = builder.signature.findConstructor(term.name) as Constructor;
  if (argSorts.length === 0) return builder.constant(sort, { kind: 'nullary', tag });
  return make(
    builder,
    sort,
    tag,
    argSorts.map((argSort, i) => evaluate(builder, term.args[i], argSort)),
  );
}

function put(builder: Builder, map: Operand, entry: Entry): Operand {
  const { key: keySort, value: valueSort, ignoring } = builder.signature.mapSort(map.sort);
  const args = [map, evaluateKey(builder, map, entry.key), evaluate(builder, entry.value, valueSort)];
  if (ignoring === undefined) return builder.primitive(map.sort, 'update', args);
  const ignored = builder.constant(keySort, { kind: 'name', sort: keySort, text: ignoring });
  return builder.primitive(map.sort, 'updateUnless', [...args, ignored]);
}

function addAll(builder: Builder, start: Operand, items: readonly Term[]): Operand {
  return items.reduce((collection, item) => {
    if (item.kind !== 'entry') {
      return builder.primitive(start.sort, 'append', [collection, evaluate(builder, item, builder.itemSort(start))]);
    }
    const lifted = liftedIn(item).filter((meta) => !builder.isBound(meta));
    if (lifted.length === 0) return put(builder, collection, item);
    return repeat(builder, lifted, (map) => put(builder, map, item), collection) as Operand;
  }, start);
}

function operate(builder: Builder, { op, sort, args, at }: Operation): Operand {
  const isMap = builder.signature.sort(sort).kind === 'map';
  const operand = (i: number): Operand => ({ slot: evaluate(builder, args[i], sort).slot, sort });
  switch (op) {
    case 'lookup': {
      const map = evaluate(builder, args[0]);
      const { value } = builder.signature.mapSort(map.sort);
      return builder.primitive(value, 'lookup', [map, evaluateKey(builder, map, args[1])]);
    }
    case 'update':
    case 'extend':
    case 'snoc':
      return addAll(builder, operand(0), args.slice(1));
    case 'cons': {
      const rest = operand(1);
      if (isMap) return addAll(builder, rest, [args[0]]);
      return builder.primitive(sort, 'prepend', [rest, evaluate(builder, args[0], builder.itemSort(rest))]);
    }
    case 'concat':
    case 'union':
    case 'sum':
      if (op !== 'sum' && args[1].kind === 'collection') return addAll(builder, operand(0), args[1].items);
      return builder.primitive(sort, !isMap ? 'concat' : op === 'sum' ? 'disjointUnion' : 'override', [
        operand(0),
        operand(1),
      ]);
    case 'dom':
      return builder.primitive(sort, 'keys', [evaluate(builder, args[0])], sort);
    case 'size':
      return builder.primitive('Int', 'size', [evaluate(builder, args[0])]);
    case 'parts': {
      const item = (builder.signature.sort(sort) as { item?: string }).item;
      return builder.primitive(
        sort,
        'parts',
        [evaluate(builder, args[0])],
        item ?? refuse('sort', 'parts gives a bag', at),
      );
    }
    default:
      return builder.primitive('Int', ARITHMETIC[op], [operand(0), operand(1)]);
  }
}

function comprehend(builder: Builder, { sort, item, conditions }: Comprehension): Operand {
  const initial = builder.empty(sort);
  const { code, value } = builder.locally(() =>
    builder.block(() => {
      for (const condition of conditions) builder.solve(builder, condition);
      if (item.kind !== 'entry') return [evaluate(builder, item, builder.itemSort(initial))];
      return [
        evaluateKey(builder, initial, item.key),
        evaluate(builder, item.value, builder.signature.mapSort(sort).value),
      ];
    }),
  );
  const add = item.kind === 'entry' ? 'update' : 'append';
  const args = value.map(({ slot }) => slot);
  return builder.define(sort, (to) => ({ op: 'collect', to, initial: initial.slot, body: code, add, args }));
}

/** `{k ↦ v | k ↦ v ∈ M ∧ k ≠ t}` is how papers remove a key. It need not cost the size of the map. */
function withoutOneKey(builder: Builder, { sort, item, conditions }: Comprehension): Operand | undefined {
  const conjuncts = conditions.flatMap((premise) => (premise.kind === 'and' ? premise.premises : [premise]));
  const [source, filter] = conjuncts;
  if (conjuncts.length !== 2 || source.kind !== 'relation' || filter.kind !== 'relation') return undefined;
  const generated = source.left;
  if (source.op !== '∈' || filter.op !== '≠' || generated.kind !== 'entry' || item.kind !== 'entry') return undefined;
  const declared = builder.signature.mapSort(sort);
  const isCopied = (from: Term, to: Term, whole: string): boolean =>
    from.kind === 'meta' &&
    to.kind === 'meta' &&
    from.name === to.name &&
    from.sort === whole &&
    !builder.isBound(from);
  const removed = isCopied(generated.key, filter.left, declared.key) ? filter.right : undefined;
  const copies =
    isCopied(generated.key, item.key, declared.key) && isCopied(generated.value, item.value, declared.value);
  if (!copies || generated.sort !== sort || declared.key === declared.value) return undefined;
  if (removed?.kind !== 'meta' || removed.sort !== declared.key || !builder.isBound(removed)) return undefined;
  const map = evaluate(builder, source.right);
  return builder.primitive(sort, 'remove', [map, evaluateKey(builder, map, removed)]);
}
