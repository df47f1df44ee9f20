import type { Meta } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import type { Builder } from './builder.js';
import { familyOf, initialOf, scopeName } from './metavariables.js';
import type { Carried, Operand } from './plan.js';

/** A value that a loop passes from one round to the next. */
interface Fold {
  readonly initial: Operand;
  readonly current: Operand;
  readonly next: () => Operand | undefined;
  readonly finish: (final: Operand) => void;
}

function distinct(metas: readonly Meta[]): Meta[] {
  return [...new Map(metas.map((meta) => [scopeName(meta), meta])).values()];
}

function foldOver(builder: Builder, previous: Meta): Fold {
  const start = initialOf(previous);
  const initial =
    builder.find(start) ?? refuse('unbound', `${scopeName(previous)} needs ${start} to start from`, previous.at);
  const current = { slot: builder.slot(), sort: previous.sort };
  const name = `${previous.name}_i`;
  return {
    initial,
    current,
    next: () => builder.find(name) ?? refuse('unbound', `nothing here determines ${name}`, previous.at),
    finish: (final) => builder.bind(`${previous.name}_n`, final),
  };
}

function gather(builder: Builder, meta: Meta): Fold {
  const sort = `${meta.sort}*`;
  const current = { slot: builder.slot(), sort };
  return {
    initial: builder.empty(sort),
    current,
    next: () => {
      const item = builder.find(scopeName(meta));
      return item && builder.primitive(sort, 'append', [current, item]);
    },
    finish: (final) => builder.bind(familyOf(meta), final),
  };
}

/**
 * Repeats `body` along the sequences that the lifted or indexed `metas` are items of. Those already bound are read
 * in step with one another, and the rest are built. With `carry`, the body also takes and gives one more value.
 */
export function repeat(
  builder: Builder,
  metas: readonly Meta[],
  body: (carried: Operand) => Operand | undefined,
  carry?: Operand,
): Operand | undefined {
  const previous = distinct(metas.filter(({ index }) => index === 'i-1'));
  const items = distinct(metas.filter(({ lifted, index }) => lifted === true || index === 'i')).filter(
    (meta) => meta.lifted === true || !previous.some(({ name }) => name === meta.name),
  );
  const read = items.flatMap((meta) => {
    const sequence = builder.find(familyOf(meta));
    return sequence === undefined ? [] : [{ meta, sequence, slot: builder.slot(builder.itemSort(sequence)) }];
  });
  if (read.length === 0) {
    const names = items.map(familyOf).join(' or ');
    refuse(
      'unbound',
      `nothing says how long to repeat this: ${names || 'a sequence'} must be bound first`,
      metas[0]?.at,
    );
  }
  const folds = previous.map((meta) => foldOver(builder, meta));
  const gathered = items.filter((meta) => !builder.find(familyOf(meta))).map((meta) => gather(builder, meta));
  const current = { slot: builder.slot(), sort: carry?.sort ?? 'Bool' };
  let carriedOn: Operand | undefined;
  let result: Operand | undefined;
  const own = carry && { initial: carry, current, next: () => carriedOn, finish: (final: Operand) => (result = final) };
  const all: Fold[] = [...folds, ...gathered, ...(own ? [own] : [])];
  const { code, value: nexts } = builder.locally(() =>
    builder.block(() => {
      for (const { meta, sequence, slot } of read)
        builder.bind(scopeName(meta), { slot, sort: builder.itemSort(sequence) });
      previous.forEach((meta, i) => builder.bind(scopeName(meta), folds[i].current));
      carriedOn = body(current);
      return all.map((fold) => fold.next());
    }),
  );
  const kept = all.flatMap((fold, i) => (nexts[i] ? [{ fold, next: nexts[i].slot, final: builder.slot() }] : []));
  const carried = kept.map(({ fold, next, final }): Carried => ({
    initial: fold.initial.slot,
    current: fold.current.slot,
    next,
    final,
  }));
  const over = read.map(({ sequence }) => sequence.slot);
  builder.emit({ op: 'loop', over, items: read.map(({ slot }) => slot), carried, body: code });
  for (const { fold, final } of kept) fold.finish({ slot: final, sort: fold.current.sort });
  return result;
}
