import { type Instruction, type Plan, allInstructions, branches } from '../plan/plan.js';
import type { Plans } from '../plan/plans.js';
import { splitCases } from './cases.js';
import { type Context, type RuleTrace, type Stream, type Unit, contextOf } from './context.js';
import type { Step } from './decision.js';
import type { Expr } from './graph.js';
import { itemsOf, streamedSlots } from './streams.js';
import { isImpossible, translate } from './translate.js';

/** A rule, perhaps with a rule for one of its premises written into it. */
export interface FlatRule {
  readonly steps: readonly Step[];
  readonly outputs: readonly Expr[];
  /** In place of the last output, if that is streamed. */
  readonly stream: Stream | undefined;
  readonly rules: readonly RuleTrace[];
  /** The rule's own plan, then those written into it. */
  readonly chain: readonly Plan[];
  /** Each `one` is an observation or false; each `of` is a derivation found at run time. */
  readonly observed: readonly ({ one: Expr } | { of: Expr })[];
  readonly tags: Context['tags'];
}

/** What a step rule makes of its thread: see ThreadView. */
export function threadsAfter(
  unit: Unit,
  { outputs, stream }: FlatRule,
): { next: Expr; ends: boolean; spawned?: Stream } {
  const [next, bag] = outputs.slice(-2);
  const ends = next.constant?.kind === 'literal' && next.constant.value === false;
  return { next, ends, spawned: stream ?? (bag.constant?.kind === 'empty' ? undefined : itemsOf(unit, bag)) };
}

/** Every instruction that running these plans can come to. */
export function reachable(plans: Plans, from: readonly Plan[]): Instruction[] {
  const seen = new Set(from);
  const instructions: Instruction[] = [];
  for (const plan of seen) {
    for (const instruction of allInstructions(plan.code)) {
      instructions.push(instruction);
      if (instruction.op === 'derive') plans.ofJudgment(instruction.judgment).forEach((next) => seen.add(next));
      if (instruction.op === 'call') plans.ofHelper(instruction.helper).forEach((next) => seen.add(next));
    }
  }
  return instructions;
}

/** Compiled steps find every derivation of a judgment. For a role's helper the matcher's first is all that is needed. */
export function isCompiled(plans: Plans, helper: string): boolean {
  return reachable(plans, plans.ofHelper(helper)).every(({ op }) => op !== 'derive');
}

function isRecursive(plans: Plans, name: string): boolean {
  return reachable(plans, plans.ofJudgment(name)).some((next) => next.op === 'derive' && next.judgment === name);
}

function finish(context: Context, plan: Plan, before: readonly Step[], from: number, inner?: FlatRule): FlatRule[] {
  const solutions: Expr[] = [];
  const steps = [...before, ...translate({ ...context, solutions }, plan.code.slice(from))];
  if (isImpossible(steps)) return [];
  const { slots, tags } = context;
  const observed = [
    ...(inner?.observed ?? []),
    ...solutions.map((solution) => ({ of: solution })),
    ...plan.observations.map((slot) => ({ one: slots[slot] })),
  ];
  const rules = [plan.owner.name, ...(inner?.rules ?? []), ...solutions];
  const chain = [plan, ...(inner?.chain ?? [])];
  const stream = context.streams.get(plan.outputs[plan.outputs.length - 1]);
  return [{ steps, outputs: plan.outputs.map((slot) => slots[slot]), stream, rules, chain, observed, tags }];
}

/**
 * The first judgment premise is replaced by each rule for it, so that one decision tree dispatches on the whole
 * chain. That keeps the order of derivations, because nothing before the premise can succeed twice.
 */
export function flatten(unit: Unit, plan: Plan, args: readonly Expr[], known: Context['tags'] = new Map()): FlatRule[] {
  return splitCases(plan.code).flatMap((code) => inline(unit, { ...plan, code }, args, known));
}

function inline(unit: Unit, plan: Plan, args: readonly Expr[], known: Context['tags']): FlatRule[] {
  const context = contextOf(unit, plan, args, known, streamedSlots(unit, plan));
  const { slots } = context;
  const at = plan.code.findIndex(branches);
  const premise = at < 0 ? undefined : plan.code[at];
  if (unit.mode === 'first' || premise?.op !== 'derive' || isRecursive(unit.plans, premise.judgment)) {
    return finish(context, plan, [], 0);
  }
  const before = translate(context, plan.code.slice(0, at));
  const inputs = premise.args.map((slot) => slots[slot]);
  return unit.plans
    .ofJudgment(premise.judgment)
    .flatMap((callee) => flatten(unit, callee, inputs, context.tags))
    .flatMap((inner) => {
      const joined = { ...context, slots: [...slots], tags: new Map(inner.tags) };
      premise.outputs.forEach((slot, i) => (joined.slots[slot] = inner.outputs[i]));
      return finish(joined, plan, [...before, ...inner.steps], at + 1, inner);
    });
}
