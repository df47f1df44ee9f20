import type {
  Assertion,
  Branch,
  Cases,
  ForAll,
  JudgmentDeclaration,
  Premise,
  Relation,
  Term,
} from '../../spec/rule.generated.js';
import { argSortsOf } from '../rules/signature.js';
import type { Builder } from './builder.js';
import { evaluate, evaluateKey } from './evaluate.js';
import { familyOf, liftedIn, metasOf, scopeName } from './metavariables.js';
import { match, matchAll, matchEntry, matchMember } from './pattern.js';
import { type Operand, branches } from './plan.js';
import { repeat } from './repeat.js';

export interface Position {
  readonly term: Term;
  readonly sort: string;
}

export function positionsOf(
  judgment: JudgmentDeclaration,
  { args }: Assertion,
): Record<'inputs' | 'outputs', Position[]> {
  const positions = argSortsOf(judgment.notation).map((sort, i) => ({ term: args[i], sort }));
  return {
    inputs: positions.filter((_, i) => judgment.modes[i] === 'in'),
    outputs: positions.filter((_, i) => judgment.modes[i] === 'out'),
  };
}

function solving(builder: Builder, premise: Premise): () => undefined {
  return () => {
    solve(builder, premise);
  };
}

/** Emits the instructions that make `premise` hold, and binds what it determines. */
export function solve(builder: Builder, premise: Premise): void {
  builder.at({ focus: premise, whole: undefined, part: undefined, term: undefined }, () => {
    const isAtomic = premise.kind === 'judgment' || premise.kind === 'relation' || premise.kind === 'holds';
    const lifted = isAtomic ? liftedIn(premise).filter((meta) => !builder.isBound(meta)) : [];
    if (lifted.length === 0) solveOnce(builder, premise);
    else {
      repeat(builder, lifted, (): undefined => {
        solveOnce(builder, premise);
      });
    }
  });
}

function solveOnce(builder: Builder, premise: Premise): void {
  switch (premise.kind) {
    case 'judgment':
      return derive(builder, premise);
    case 'relation':
      return relate(builder, premise);
    case 'holds':
      return builder.same(evaluate(builder, premise.term, 'Bool'), builder.literal(true));
    case 'not':
      return builder.negate(solving(builder, premise.premise));
    case 'and':
      return premise.premises.forEach((part) => solve(builder, part));
    case 'or':
      return premise.premises.reduceRight<() => undefined>(
        (others, part) => () => void builder.branch(solving(builder, part), builder.succeed, others),
        builder.fail,
      )();
    case 'implies': {
      const condition = solving(builder, premise.condition);
      const consequence = solving(builder, premise.consequence);
      if (!builder.locally(() => builder.block(condition)).code.some(branches)) {
        return void builder.branch(condition, consequence, builder.succeed);
      }
      return builder.negate(() => {
        condition();
        builder.negate(consequence);
      });
    }
    case 'forall':
      return forAll(builder, premise);
    case 'for-index':
      return void repeat(builder, indexedIn(premise), solving(builder, premise.body));
    case 'cases':
      return chooseCase(builder, premise);
  }
}

function indexedIn(premise: Premise): ReturnType<typeof metasOf> {
  return metasOf(premise).filter(({ index }) => index === 'i' || index === 'i-1');
}

function derive(builder: Builder, premise: Assertion): void {
  const { inputs, outputs } = positionsOf(builder.ruleSet.judgments.get(premise.name) as JudgmentDeclaration, premise);
  const args = inputs.map(({ term, sort }) => evaluate(builder, term, sort).slot);
  const results = outputs.map(({ sort }) => ({ slot: builder.slot(), sort }));
  builder.emit({ op: 'derive', judgment: premise.name, args, outputs: results.map(({ slot }) => slot) });
  matchAll(
    builder,
    outputs.map(({ term }) => term),
    results,
  );
}

function relate(builder: Builder, { op, left, right }: Relation): void {
  const test = (name: 'less' | 'atMost' | 'subset' | 'disjoint', ...terms: Term[]): void => {
    const sort = name === 'less' || name === 'atMost' ? 'Int' : undefined;
    builder.primitive(
      'Bool',
      name,
      terms.map((term) => itemsOf(builder, evaluate(builder, term, sort))),
    );
  };
  switch (op) {
    case '=':
      return equate(builder, left, right);
    case '≠':
      return differ(builder, left, right);
    case '∈':
      return belong(builder, left, right);
    case '∉':
      return exclude(builder, left, right);
    case '⊆':
      return test('subset', left, right);
    case '#':
      return test('disjoint', left, right);
    case '<':
      return test('less', left, right);
    case '≤':
      return test('atMost', left, right);
    case '>':
      return test('less', right, left);
    case '≥':
      return test('atMost', right, left);
  }
}

/** A map is a collection of its entries. */
function itemsOf(builder: Builder, operand: Operand): Operand {
  const { sort } = operand;
  return builder.signature.sort(sort).kind === 'map'
    ? builder.primitive(`${sort}*`, 'entries', [operand], sort)
    : operand;
}

function equate(builder: Builder, left: Term, right: Term): void {
  const fromRight = !builder.isClosed(left) && (builder.isClosed(right) || left.kind === 'meta');
  const [known, pattern] = fromRight ? [right, left] : [left, right];
  match(builder, pattern, evaluate(builder, known));
}

/** The left side is evaluated first, so that an undefined term is unequal to nothing. */
function differ(builder: Builder, left: Term, right: Term): void {
  const known = evaluate(builder, left);
  const isComputed = right.kind === 'meta' || right.kind === 'call' || (right.kind === 'op' && builder.isClosed(right));
  const other = isComputed ? evaluate(builder, right) : undefined;
  builder.negate(() => (other ? builder.same(known, other) : match(builder, right, known)));
}

const domainOf = (term: Term): Term | undefined => (term.kind === 'op' && term.op === 'dom' ? term.args[0] : undefined);

/** Evaluates what it can, and gives the function that emits the test itself. */
function membership(builder: Builder, item: Term, over: Term): () => void {
  const isKnown = item.kind !== 'entry' && builder.isClosed(item);
  const map = isKnown ? domainOf(over) : undefined;
  const collection = evaluate(builder, map ?? over);
  if (!isKnown) return () => void matchMember(builder, item, collection);
  if (map) return () => void builder.primitive('Bool', 'lookup', [collection, evaluateKey(builder, collection, item)]);
  const known = evaluate(builder, item);
  if (!builder.signature.isInferred(known.sort))
    return () => void builder.primitive('Bool', 'contains', [collection, known]);
  return () => void builder.branch(() => void matchMember(builder, item, collection), builder.succeed, builder.fail);
}

function belong(builder: Builder, item: Term, over: Term): void {
  membership(builder, item, over)();
}

function exclude(builder: Builder, item: Term, over: Term): void {
  if (item.kind !== 'meta' || builder.isBound(item)) return builder.negate(membership(builder, item, over));
  if (builder.signature.sort(item.sort).kind !== 'name') return void evaluate(builder, item);
  builder.bind(
    scopeName(item),
    builder.primitive(item.sort, 'fresh', [evaluate(builder, domainOf(over) ?? over)], item.sort),
  );
}

function forAll(builder: Builder, premise: ForAll): void {
  const { item, other, body } = premise;
  const items = itemsOf(builder, evaluate(builder, premise.over));
  if (item.kind === 'meta' && item.index === 'i' && other === undefined) {
    builder.bind(familyOf(item), items);
    return void repeat(builder, indexedIn(premise), solving(builder, body));
  }
  const over = other ? builder.primitive(items.sort, 'pairs', [items]) : items;
  const current = { slot: builder.slot(), sort: builder.itemSort(items) };
  const introduce = (pattern: Term, subject: Operand): void => {
    if (pattern.kind === 'entry') matchEntry(builder, pattern, subject);
    // A bare metavariable after ∀ is a new one, even if the rule has used its name.
    else if (pattern.kind === 'meta') builder.bind(scopeName(pattern), builder.restrict(subject, pattern.sort));
    else match(builder, pattern, subject);
  };
  const test = (): void => {
    if (other === undefined) introduce(item, current);
    else [item, other].forEach((pattern, i) => introduce(pattern, builder.field(current, i, current.sort)));
  };
  const { code } = builder.block(() => builder.branch(test, solving(builder, body), builder.succeed));
  builder.emit({ op: 'loop', over: [over.slot], items: [current.slot], carried: [], body: code });
}

function chooseCase(builder: Builder, { target, branches: cases }: Cases): void {
  let sort = target.kind === 'meta' ? target.sort : undefined;
  const from = (remaining: readonly Branch[]): Operand | undefined => {
    if (remaining.length === 0) {
      builder.fail();
      return undefined;
    }
    const [first, ...rest] = remaining;
    const test = (): void => first.conditions.forEach((condition) => solve(builder, condition));
    const then = (): Operand => {
      const value = evaluate(builder, first.value, sort);
      sort ??= value.sort;
      return value;
    };
    return { slot: builder.branch(test, then, () => from(rest)) as number, sort: sort as string };
  };
  match(builder, target, from(cases) as Operand);
}
