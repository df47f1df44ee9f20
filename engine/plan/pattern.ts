import type { Construction, Entry, Operation, Term } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import type { Constructor } from '../rules/signature.js';
import type { Builder } from './builder.js';
import { evaluate, evaluateKey } from './evaluate.js';
import { liftedIn, scopeName } from './metavariables.js';
import type { Operand } from './plan.js';

/** Emits the instructions that match each pattern against its operand, and binds their metavariables. */
export function matchAll(builder: Builder, patterns: readonly Term[], subjects: readonly Operand[]): void {
  const postponed: (() => void)[] = [];
  patterns.forEach((pattern, i) => new Matching(builder, pattern, subjects[i], postponed).match(pattern, subjects[i]));
  for (const match of postponed) match();
}

export function match(builder: Builder, pattern: Term, subject: Operand): void {
  matchAll(builder, [pattern], [subject]);
}

/** Matches a pattern against some item of a collection or some entry of a map. Gives that item, or its key. */
export function matchMember(builder: Builder, pattern: Term, collection: Operand): Operand {
  const from = collection.slot;
  if (pattern.kind !== 'entry') {
    const item = builder.define(builder.itemSort(collection), (to) => ({ op: 'pick', to, from }));
    match(builder, pattern, item);
    return item;
  }
  const sort = builder.signature.mapSort(collection.sort);
  if (builder.isClosed(pattern.key)) {
    const key = evaluateKey(builder, collection, pattern.key);
    const value = builder.at({ term: pattern }, () => builder.primitive(sort.value, 'lookup', [collection, key]));
    match(builder, pattern.value, value);
    return key;
  }
  const key = { slot: builder.slot(sort.key), sort: sort.key };
  const value = builder.define(sort.value, (to) => ({ op: 'pick', to, from, key: key.slot }));
  matchAll(builder, [pattern.key, pattern.value], [key, value]);
  return key;
}

/** Matches an entry pattern against one of the tuples that the `entries` primitive gives. */
export function matchEntry(builder: Builder, pattern: Entry, tuple: Operand): void {
  const { key, value } = builder.signature.mapSort(pattern.sort);
  matchAll(builder, [pattern.key, pattern.value], [builder.field(tuple, 0, key), builder.field(tuple, 1, value)]);
}

/** The written items and the other operands of `a :: X ∪ {b} ⊎ Y`. */
function summands(term: Term): { items: Term[]; others: Term[] } {
  if (term.kind === 'collection') return { items: term.items, others: [] };
  if (term.kind !== 'op' || !['cons', 'snoc', 'extend', 'union', 'sum'].includes(term.op))
    return { items: [], others: [term] };
  const isItem = (i: number): boolean => (term.op === 'cons' ? i === 0 : i > 0 && ['snoc', 'extend'].includes(term.op));
  const parts = term.args.map((arg, i) => (isItem(i) ? { items: [arg], others: [] } : summands(arg)));
  return { items: parts.flatMap(({ items }) => items), others: parts.flatMap(({ others }) => others) };
}

class Matching {
  constructor(
    private readonly builder: Builder,
    private readonly whole: Term,
    private readonly wholeSubject: Operand,
    private readonly postponed: (() => void)[],
  ) {}

  match(pattern: Term, subject: Operand): void {
    const { builder } = this;
    const sited = (lower: () => void) => (): void => {
      const whole = { pattern: this.whole, subject: this.wholeSubject.slot };
      builder.at({ whole, part: { pattern, subject: subject.slot }, term: undefined }, lower);
    };
    const now = (lower: () => void): void => sited(lower)();
    // A key or a computed term may need a metavariable that stands further right.
    const later = (lower: () => void): void => void this.postponed.push(sited(lower));
    const compare = (): void => builder.same(subject, evaluate(builder, pattern));
    const kind = builder.signature.sort(subject.sort).kind;

    if (pattern.kind === 'meta' && !builder.isBound(pattern)) {
      now(() => builder.bind(scopeName(pattern), builder.restrict(subject, pattern.sort)));
    } else if (pattern.kind === 'node') now(() => this.matchNode(pattern, subject));
    else if (pattern.kind === 'collection' && pattern.items.length === 0) now(() => this.hasSize(subject, 0));
    else if (builder.isClosed(pattern)) now(compare);
    else if (kind === 'seq' && pattern.kind === 'collection') now(() => this.matchItems(pattern.items, subject));
    else if (kind === 'seq' && pattern.kind === 'op' && ['cons', 'snoc', 'concat'].includes(pattern.op)) {
      now(() => this.matchSplit(pattern, subject));
    } else if ((kind === 'bag' || kind === 'map') && summands(pattern).others[0] !== pattern) {
      later(() => this.matchUnordered(pattern, subject));
    } else later(compare);
  }

  private hasSize(collection: Operand, size: number): void {
    this.builder.same(this.builder.primitive('Int', 'size', [collection]), this.builder.literal(size));
  }

  private matchNode(pattern: Construction, subject: Operand): void {
    const { builder } = this;
    const { tag, sort, argSorts } = builder.signature.findConstructor(pattern.name) as Constructor;
    let node = builder.testTags(subject, sort, new Set([tag]), { tag });
    let first = 0;
    argSorts.forEach((argSort, i) => {
      if (i - first === 3 && argSorts.length - first > 4) [node, first] = [builder.field(node, 3, sort), i];
      this.match(pattern.args[i], builder.field(node, i - first, argSort));
    });
  }

  private matchItems(items: readonly Term[], sequence: Operand): void {
    const { builder } = this;
    this.hasSize(sequence, items.length);
    items.reduce((rest, item) => {
      this.match(item, builder.primitive(builder.itemSort(sequence), 'first', [rest]));
      return builder.primitive(sequence.sort, 'withoutFirst', [rest]);
    }, sequence);
  }

  private matchSplit({ op, args }: Operation, sequence: Operand): void {
    const { builder } = this;
    const { sort } = sequence;
    if (op === 'concat') {
      const from = builder.primitive(sort, 'splits', [sequence]).slot;
      const split = builder.define(sort, (to) => ({ op: 'pick', to, from }));
      args.forEach((arg, i) => this.match(arg, builder.field(split, i, sort)));
      return;
    }
    const [item, rest] = op === 'cons' ? args : args.toReversed();
    this.match(item, builder.primitive(builder.itemSort(sequence), op === 'cons' ? 'first' : 'last', [sequence]));
    this.match(rest, builder.primitive(sort, op === 'cons' ? 'withoutFirst' : 'withoutLast', [sequence]));
  }

  private matchUnordered(pattern: Term, collection: Operand): void {
    const { builder } = this;
    const { sort } = collection;
    const isMap = builder.signature.sort(sort).kind === 'map';
    const { items, others } = summands(pattern);
    let rest = collection;
    for (const item of items) {
      const lifted = item.kind === 'entry' ? liftedIn(item).find((meta) => !builder.isBound(meta)) : undefined;
      if (lifted)
        refuse('not-a-pattern', `${lifted.name} cannot be found by matching a map, which has no order`, lifted.at);
      rest = builder.primitive(sort, isMap ? 'remove' : 'without', [rest, matchMember(builder, item, rest)]);
    }
    const open = others.filter((other) => !builder.isClosed(other));
    if (open.length > 1) refuse('not-a-pattern', 'at most one side of this union can be unbound', open[1].at);
    for (const other of others.filter((other) => !open.includes(other))) {
      const args = [rest, evaluate(builder, other)];
      rest = isMap ? builder.primitive(sort, 'mapDifference', args, sort) : builder.primitive(sort, 'difference', args);
    }
    if (open.length === 0) this.hasSize(rest, 0);
    else this.match(open[0], rest);
  }
}
