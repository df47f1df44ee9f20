import type { Instruction, Of, Slot } from '../plan/plan.js';
import { PARTIAL_PRIMITIVES, type PrimitiveName } from '../plan/primitives.js';
import { HOLE } from '../terms/value.js';
import type { Context } from './context.js';
import { translateControl } from './control.js';
import type { Step } from './decision.js';
import { type Expr, literal } from './graph.js';
import { defer } from './streams.js';
import { tagTest } from './writer.js';

/** Written in place, where a call of the primitive would use up the optimiser's budget for inlining. */
const IN_PLACE: Partial<Record<PrimitiveName, Expr['render']>> = {
  add: (i, j) => `(${i} + ${j}) | 0`,
  subtract: (i, j) => `(${i} - ${j}) | 0`,
  size: (collection) => `${collection}.size`,
  first: (items) => `${items}.first()`,
  last: (items) => `${items}.last()`,
  withoutFirst: (items) => `${items}.withoutFirst()`,
  withoutLast: (items) => `${items}.withoutLast()`,
  prepend: (items, item) => `${items}.prepend(${item})`,
  append: (items, item) => `${items}.append(${item})`,
  lookup: (map, key) => `${map}.at(${key}.index)`,
  update: (map, key, value) => `${map}.setAt(${key}.index, ${value})`,
  updateUnless: (map, key, value, ignored) => `${key} === ${ignored} ? ${map} : ${map}.setAt(${key}.index, ${value})`,
};

const CHANGES: Partial<Record<PrimitiveName, Expr['change']>> = {
  update: 'set',
  updateUnless: 'set',
  remove: 'remove',
};

const NEVER: Step = { kind: 'block', write: () => undefined };
const GIVE_UP: Step = { kind: 'block', write: (writer) => writer.line('throw GIVE_UP;') };

export function isImpossible(steps: readonly Step[]): boolean {
  return steps.includes(NEVER) && !steps.includes(GIVE_UP);
}

export function translate(context: Context, code: readonly Instruction[]): Step[] {
  return code.flatMap((instruction) => translateOne(context, instruction));
}

function translateOne(context: Context, instruction: Instruction): Step[] {
  const { slots, unit } = context;
  const { graph, mode } = unit;
  const define = (to: Slot, expr: Expr): Step[] => ((slots[to] = expr), []);
  if ((instruction.op === 'collect' || instruction.op === 'call') && context.streamed.has(instruction.to))
    return defer(context, instruction, translate);
  switch (instruction.op) {
    case 'constant':
      return define(instruction.to, graph.constant(instruction.constant));
    case 'given':
      return define(instruction.to, graph.text('given'));
    case 'hole': {
      const steps = effect(context, instruction.to, [], () => `trail.hole(${tagsOfSort(context, instruction.sort)})`);
      return mode === 'all' ? [GIVE_UP] : steps;
    }
    case 'make':
      return define(instruction.to, make(context, instruction));
    case 'field':
      return define(instruction.to, graph.field(slots[instruction.from], instruction.index));
    case 'is':
      return hasTag(context, slots[instruction.from], instruction.tags);
    case 'narrow':
      if (mode === 'first') return narrow(context, instruction);
      return hasTag(context, (slots[instruction.to] = slots[instruction.from]), instruction.tags);
    case 'key':
      if (mode === 'all') return define(instruction.to, slots[instruction.from]);
      return effect(context, instruction.to, [slots[instruction.from]], (key) => `known(${key})`);
    case 'same':
      return same(context, instruction);
    case 'primitive':
      return primitive(context, instruction);
    case 'call': {
      const name = unit.functionFor('helper', instruction.helper);
      const args = instruction.args.map((slot) => slots[slot]);
      const render = (...values: string[]): string => `${name}(${values.join(', ')})`;
      if (mode === 'first') return effect(context, instruction.to, args, render);
      return isDefined(context, (slots[instruction.to] = graph.pure(name, args, render)));
    }
    case 'derive':
      return derive(context, instruction);
    case 'fail':
      return [NEVER];
    case 'if':
      return negatedTag(context, instruction) ?? translateControl(context, instruction, translate);
    default:
      return translateControl(context, instruction, translate);
  }
}

function tagsOfSort({ unit }: Context, sort: string): string {
  return unit.graph.hoisted(`signature.sort(${literal(sort)}).tags`).render();
}

/** Computes a value exactly here, and goes on if it is defined. */
function effect(context: Context, to: Slot, args: readonly Expr[], render: Expr['render']): Step[] {
  const name = (context.slots[to] = context.unit.graph.variable()).render();
  const write: (Step & { kind: 'block' })['write'] = (writer, rest) => {
    writer.line(`const ${name} = ${render(...args.map((arg) => writer.use(arg)))};`);
    writer.block(`if (${name} !== undefined)`, rest);
  };
  return [{ kind: 'block', write }];
}

function guard({ unit }: Context, key: string, args: readonly Expr[], render: Expr['render']): Step[] {
  return [{ kind: 'guard', condition: unit.graph.pure(key, args, render, { isInline: true }) }];
}

function isDefined(context: Context, value: Expr): Step[] {
  return guard(context, 'defined', [value], (code) => `${code} !== undefined`);
}

/** A node that is put together again as it was is the node itself. */
function make({ slots, tags, unit }: Context, { tag, args }: Of<'make'>): Expr {
  const fields = args.map((slot) => slots[slot]);
  const source = fields[0].args[0] as Expr | undefined;
  const known = source && tags.get(source);
  const isRebuilt =
    known?.size === 1 && known.has(tag) && fields.every((field, i) => field.field === i && field.args[0] === source);
  return isRebuilt ? (source as Expr) : unit.graph.make(tag, fields);
}

function hasTag(context: Context, value: Expr, wanted: ReadonlySet<number>): Step[] {
  const known = value.tag === undefined ? context.tags.get(value) : new Set([value.tag]);
  const tags = known ? new Set([...wanted].filter((tag) => known.has(tag))) : wanted;
  if (tags.size === 0) return [NEVER];
  context.tags.set(value, tags);
  return tags.size === known?.size ? [] : [{ kind: 'tag', value, tags }];
}

/** "Not this constructor" is a test of the tag like any other, and so takes part in the dispatch. */
function negatedTag(context: Context, { test, then, otherwise }: Of<'if'>): Step[] | undefined {
  const [first, ...others] = test;
  const isNegation = then.code.at(0)?.op === 'fail' && otherwise.code.length === 0;
  if (!isNegation || test.length === 0 || first.op !== 'is' || others.some(({ op }) => op !== 'field'))
    return undefined;
  return hasTag(context, context.slots[first.from], new Set([...first.among].filter((tag) => !first.tags.has(tag))));
}

function narrow(context: Context, { to, from, tags, as }: Of<'narrow'>): Step[] {
  const how = context.unit.graph.hoisted(JSON.stringify(as)).render();
  const unsolved = (value: string): string =>
    context.inHelper ? `unguessed(${value}, ${how})` : `narrowHole(signature, trail, ${value}, ${how})`;
  const derefed = context.slots.length;
  const steps = effect(
    context,
    derefed,
    [context.slots[from]],
    (value) => `${value}.tag === ${HOLE} ? deref(${value}) : ${value}`,
  );
  const render = (value: string): string =>
    `${tagTest(value, tags)} ? ${value} : ${value}.tag === ${HOLE} ? ${unsolved(value)} : undefined`;
  return [...steps, ...effect(context, to, [context.slots[derefed]], render)];
}

function same(context: Context, { left, right, atomic }: Of<'same'>): Step[] {
  const args = [context.slots[left], context.slots[right]];
  if (args[0] === args[1]) return [];
  if (atomic) return guard(context, 'identical', args, (a, b) => `${a} === ${b}`);
  if (context.unit.mode === 'all') return guard(context, 'equal', args, (a, b) => `${a} === ${b} || equal(${a}, ${b})`);
  return [
    {
      kind: 'block',
      write: (writer, rest) => writer.block(`if (trail.unify(${args.map((arg) => writer.use(arg)).join(', ')}))`, rest),
    },
  ];
}

function primitive(context: Context, { to, name, args, sort }: Of<'primitive'>): Step[] {
  const { graph } = context.unit;
  const extra = sort === undefined ? [] : ['signature', literal(sort)];
  const call = (): Expr['render'] => {
    const callee = graph.hoisted(`primitives.${name}`).render();
    return (...values) => `${callee}(${[...values, ...extra].join(', ')})`;
  };
  const operands = args.map((slot) => context.slots[slot]);
  const [map, key] = operands;
  if (name === 'update' && map.change === 'remove' && map.args[1] === key) operands[0] = map.args[0];
  const traits = { change: CHANGES[name], isRead: name === 'lookup' || name === 'size' || name === 'fresh' };
  const value = (context.slots[to] = graph.pure(`${name} ${sort}`, operands, IN_PLACE[name] ?? call(), traits));
  return PARTIAL_PRIMITIVES.has(name) ? isDefined(context, value) : [];
}

function derive(context: Context, { judgment, args, outputs }: Of<'derive'>): Step[] {
  const { unit, slots } = context;
  const { graph, mode, plans } = unit;
  const name = unit.functionFor('judgment', judgment);
  const inputs = args.map((slot) => slots[slot]);
  const solution = graph.variable();
  const found = solution.render();
  const declared = plans.ruleSet.judgments.get(judgment);
  const outputSorts =
    declared?.notation.filter((part) => 'sort' in part).filter((_, i) => declared.modes[i] === 'out') ?? [];
  outputs.forEach((slot, i) => {
    const code = mode === 'all' ? `${found}.outputs[${i}]` : outputs.length === 1 ? found : `${found}[${i}]`;
    slots[slot] = graph.text(code, { isShared: unit.isShared(outputSorts[i].sort) });
  });
  context.solutions?.push(solution);
  if (mode === 'first' && (context.isTest || context.inHelper)) return [GIVE_UP];
  const write: (Step & { kind: 'block' })['write'] = (writer, rest) => {
    const call = `${name}(${inputs.map((input) => writer.pass(input)).join(', ')})`;
    if (mode === 'all') return writer.block(`for (const ${found} of ${call})`, rest);
    writer.line(`const ${found} = ${call};`);
    writer.block(`if (${found} !== undefined)`, rest);
  };
  return [{ kind: 'block', write, repeats: true }];
}
