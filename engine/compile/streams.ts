import { type Instruction, type Of, type Plan, type Slot, branches, slotsReadIn } from '../plan/plan.js';
import { type Context, type Stream, type Translate, type Unit, contextOf, nested } from './context.js';
import type { Step } from './decision.js';
import type { Expr } from './graph.js';

function isListing(instruction: Instruction | undefined): instruction is Of<'collect'> {
  return instruction?.op === 'collect' && instruction.add === 'append';
}

/** The helper's only clause, if that matches its arguments in one way and gives a comprehension. */
function listingClause(unit: Unit, helper: string): Plan | undefined {
  const [clause, ...others] = unit.plans.ofHelper(helper);
  const last = others.length === 0 ? clause.code.at(-1) : undefined;
  const lists = isListing(last) && last.to === clause.outputs[0] && !clause.code.some(branches);
  return lists && !unit.isRemembered(helper) ? clause : undefined;
}

/**
 * The comprehensions of a plan that are gone through just once, and so need not be built: by the first condition of
 * another comprehension or, for a step rule, as the threads that it starts.
 */
export function streamedSlots(unit: Unit, plan: Plan): Set<Slot> {
  if (unit.mode === 'first') return new Set();
  const reads = [...slotsReadIn(plan.code), ...plan.outputs, ...plan.observations];
  const heads = plan.code.map((step) => (step.op === 'collect' ? step.body.at(0) : undefined));
  const walked = heads.flatMap((head) => (head?.op === 'pick' && head.key === undefined ? [head.from] : []));
  if (unit.plans.ofStep().some(({ outputs }) => outputs === plan.outputs)) walked.push(...plan.outputs.slice(-1));
  const listed = plan.code.flatMap((step) =>
    isListing(step) || (step.op === 'call' && listingClause(unit, step.helper)) ? [step.to] : [],
  );
  return new Set(listed.filter((slot) => walked.includes(slot) && reads.indexOf(slot) === reads.lastIndexOf(slot)));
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
