import {
  type Instruction,
  type Of,
  type Plan,
  type Slot,
  allInstructions,
  branches,
  slotsReadIn,
} from '../plan/plan.js';
import { type Context, type Stream, type Translate, type Unit, contextOf, nested } from './context.js';
import type { Step } from './decision.js';
import type { Expr } from './graph.js';

function isListing(instruction: Instruction | undefined): instruction is Of<'collect'> {
  return instruction?.op === 'collect' && instruction.add === 'append';
}

/**
 * The helper's only clause, if that matches its arguments in one way and gives a comprehension. A loop over shared
 * state is compiled for a rule to commit, so a helper that takes such state stays a call.
 */
function listingClause(unit: Unit, helper: string): Plan | undefined {
  const clauses = unit.plans.ofHelper(helper);
  if (clauses.length !== 1 || unit.isRemembered(helper)) return undefined;
  const [{ inputs, code, outputs }] = clauses;
  const last = code.at(-1);
  const lists = isListing(last) && last.to === outputs[0] && !code.some(branches);
  return lists && !inputs.some(({ sort }) => unit.isShared(sort)) ? clauses[0] : undefined;
}

/** Whether it is a comprehension with `slot` as its one generator. Under a second, an item would be built in each round. */
function walks(instruction: Instruction, slot: Slot): boolean {
  const body = instruction.op === 'collect' ? allInstructions(instruction.body) : [];
  const head = body.at(0);
  const repeats = (step: Instruction): boolean => branches(step) || step.op === 'loop';
  return head?.op === 'pick' && head.from === slot && !body.slice(1).some(repeats);
}

/**
 * The comprehensions of a plan that are gone through just once, and so need not be built: by another comprehension
 * or, for a step rule, as the threads that it starts.
 */
export function streamedSlots(unit: Unit, { code, outputs, observations }: Plan): Set<Slot> {
  if (unit.mode === 'first') return new Set();
  const reads = [...slotsReadIn(code), ...outputs, ...observations];
  const spawned = unit.plans.ofStep().some((plan) => plan.outputs === outputs) ? outputs.at(-1) : undefined;
  const isWalkedOnce = (slot: Slot, later: readonly Instruction[]): boolean => {
    // After a choice it would be gone through for each solution.
    const next = later.find((step) => branches(step) || walks(step, slot));
    return (next === undefined ? slot === spawned : !branches(next)) && reads.indexOf(slot) === reads.lastIndexOf(slot);
  };
  return new Set(
    code.flatMap((step, at) => {
      const lists = isListing(step) || (step.op === 'call' && listingClause(unit, step.helper) !== undefined);
      return lists && isWalkedOnce(step.to, code.slice(at + 1)) ? [step.to] : [];
    }),
  );
}

function streamOf(context: Context, { body, args }: Of<'collect'>, translate: Translate): Stream {
  const steps = translate(nested(context, true), body);
  return { steps, item: context.slots[args[0]] };
}

/** Stands for a comprehension whose slot is streamed. Only the tests of a helper's arguments are made here. */
export function defer(context: Context, instruction: Of<'collect' | 'call'>, translate: Translate): Step[] {
  if (instruction.op === 'collect') {
    context.streams.set(instruction.to, streamOf(context, instruction, translate));
    return [];
  }
  const clause = listingClause(context.unit, instruction.helper) as Plan;
  const args = instruction.args.map((slot) => context.slots[slot]);
  const inner = contextOf(context.unit, clause, args, context.tags);
  const tests = translate(inner, clause.code.slice(0, -1));
  const { steps, item } = streamOf(inner, clause.code.at(-1) as Of<'collect'>, translate);
  // As in a call, each argument is built once and not in every round.
  const build: Step = {
    kind: 'block',
    write(writer, rest): void {
      for (const arg of args) writer.use(arg);
      rest(writer);
    },
  };
  context.streams.set(instruction.to, { steps: [build, ...steps], item });
  return tests;
}

/** The items of a sequence or bag that has been built. */
export function itemsOf({ graph }: Unit, collection: Expr): Stream {
  const [item, at] = [graph.variable(), graph.name('at')];
  const write: (Step & { kind: 'block' })['write'] = (writer, rest) =>
    writer.block(
      `for (let ${at} = ${writer.use(collection)}.forwards(); ${at} !== null; ${at} = ${at}.next)`,
      (body) => {
        body.line(`const ${item.render()} = ${at}.item;`);
        rest(body);
      },
    );
  return { steps: [{ kind: 'block', write, repeats: true }], item };
}
