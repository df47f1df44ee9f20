import { type Instruction, type Of, type Plan, type Slot, allInstructions, branches } from '../plan/plan.js';
import type { Plans } from '../plan/plans.js';
import { type Holding, type Part, type Place, overlapOf } from './places.js';

/** One use of a plan, and where its inputs come from. */
interface Frame {
  readonly plan: Plan;
  readonly caller?: { readonly frame: Frame; readonly args: readonly Slot[] };
}

/** What is kept of some slot's value. */
interface Demand extends Omit<Holding, 'input'> {
  /** Loops that keep it once in each round. It is a different part each time only if it comes from their item. */
  readonly repeats: readonly { readonly frame: Frame; readonly loop: Instruction }[];
}

const WHOLE: Demand = { path: [], except: [], arms: new Map(), repeats: [] };
const ENTRY: Part = { view: 'entry' };
const MOST_WORK = 5000;
const CANNOT_TELL = new Error('what a rule keeps is not known');

/** The part that a primitive takes of its first argument. */
const PARTS: Partial<Record<Of<'primitive'>['name'], Part>> = {
  first: { view: 'front', index: 0 },
  withoutFirst: { view: 'front', index: 1 },
  last: { view: 'back', index: 0 },
  withoutLast: { view: 'back', index: 1 },
};

const within = (part: Part, demand: Demand): Demand => ({ ...demand, path: [part, ...demand.path] });
const whole = (demand: Demand): Demand => ({ ...demand, path: [], except: [] });
const ofItem = (demand: Demand): Demand =>
  demand.path.at(0)?.view === 'entry' ? { ...demand, path: demand.path.slice(1) } : whole(demand);
const ofCollection = (demand: Demand): Demand =>
  demand.path.length === 0 || demand.path[0].view === 'entry' ? demand : whole(demand);

function slotsWrittenBy(instruction: Instruction): readonly (Slot | undefined)[] {
  if (instruction.op === 'derive') return instruction.outputs;
  if (instruction.op === 'loop') return [...instruction.items, ...instruction.carried.map(({ final }) => final)];
  return 'to' in instruction ? [instruction.to] : [];
}

/** Follows each output of a rule back to the parts of its inputs that it keeps. */
class Tracer {
  readonly holdings: Holding[] = [];
  private readonly definitions = new Map<Plan, Map<Slot | undefined, Instruction>>();
  private readonly keys = new Map<Frame, Map<Slot, string>>();
  private readonly inlined: Frame[] = [];
  private work = 0;

  constructor(
    private readonly plans: Plans,
    chain: readonly Plan[],
  ) {
    for (const plan of chain) {
      const frame = this.inlined.at(-1);
      const caller = frame && { frame, args: (frame.plan.code.find(branches) as Of<'derive'>).args };
      this.inlined.push({ plan, caller });
    }
    for (const slot of chain[0].outputs) this.trace(this.inlined[0], slot, WHOLE);
    for (const frame of this.inlined) for (const slot of frame.plan.observations) this.trace(frame, slot, WHOLE);
  }

  private definitionOf({ plan }: Frame, slot: Slot): Instruction | undefined {
    let known = this.definitions.get(plan);
    if (known === undefined) {
      known = new Map(allInstructions(plan.code).flatMap((step) => slotsWrittenBy(step).map((to) => [to, step])));
      this.definitions.set(plan, known);
    }
    return known.get(slot);
  }

  /** Equal texts stand for equal keys. */
  private keyOf(frame: Frame, slot: Slot): string {
    const { plan, caller } = frame;
    if (caller && slot < plan.inputs.length) return this.keyOf(caller.frame, caller.args[slot]);
    const step = this.definitionOf(frame, slot);
    if (step?.op === 'constant') return JSON.stringify(step.constant);
    if (step?.op === 'primitive') return `${step.name}(${step.args.map((arg) => this.keyOf(frame, arg)).join()})`;
    const known = this.keys.get(frame) ?? new Map<Slot, string>();
    if (!known.has(slot)) this.keys.set(frame, known.set(slot, `#${this.work++}`));
    return known.get(slot) as string;
  }

  private trace(frame: Frame, slot: Slot, demand: Demand): void {
    const { plan, caller } = frame;
    if (this.work++ > MOST_WORK) throw CANNOT_TELL;
    const step = this.definitionOf(frame, slot);
    const sort = plan.sorts.at(slot);
    // An observation is a tuple, which has no sort of its own.
    if (sort !== undefined && step?.op !== 'make' && !this.plans.ruleSet.signature.canHoldMap(sort)) return;
    if (step !== undefined) this.through(frame, step, slot, demand);
    else if (slot >= plan.inputs.length) throw CANNOT_TELL;
    else if (caller) this.trace(caller.frame, caller.args[slot], demand);
    else this.holdings.push(...Array<Holding>(demand.repeats.length > 0 ? 2 : 1).fill({ ...demand, input: slot }));
  }

  private through(frame: Frame, step: Instruction, slot: Slot, demand: Demand): void {
    const [part] = demand.path as (Part | undefined)[];
    switch (step.op) {
      case 'constant':
      case 'given':
        return;
      case 'narrow':
      case 'key':
        return this.trace(frame, step.from, demand);
      case 'field':
        return this.trace(frame, step.from, within({ view: 'field', index: step.index }, demand));
      case 'make':
        return step.args.forEach((arg, index) => {
          if (part?.view !== 'field') this.trace(frame, arg, whole(demand));
          else if (part.index === index) this.trace(frame, arg, { ...demand, path: demand.path.slice(1) });
        });
      case 'pick':
        return this.fromItem(frame, step, step.from, demand);
      case 'primitive':
        return this.throughPrimitive(frame, step, demand);
      case 'if':
        return this.either([step.then.result, step.otherwise.result], demand, (result, chosen) => {
          if (result !== undefined) this.trace(frame, result, chosen);
        });
      case 'call':
        for (let outer: Frame | undefined = frame; outer !== undefined; outer = outer.caller?.frame) {
          if (this.plans.ofHelper(step.helper).includes(outer.plan)) throw CANNOT_TELL;
        }
        return this.either(this.plans.ofHelper(step.helper), demand, (plan, chosen) =>
          this.trace({ plan, caller: { frame, args: step.args } }, plan.outputs[0], chosen),
        );
      case 'derive': {
        const callee = this.inlined.find(({ caller }) => caller?.frame === frame && caller.args === step.args);
        if (callee === undefined) throw CANNOT_TELL;
        return this.trace(callee, callee.plan.outputs[step.outputs.indexOf(slot)], demand);
      }
      case 'collect': {
        const repeats = [...demand.repeats, ...step.body.filter(branches).map((loop) => ({ frame, loop }))];
        this.trace(frame, step.initial, ofCollection(demand));
        return this.trace(frame, step.args[step.args.length - 1], { ...ofItem(demand), repeats });
      }
      case 'loop':
        return this.throughLoop(frame, step, slot, demand);
      default:
        throw CANNOT_TELL;
    }
  }

  private fromItem(frame: Frame, loop: Instruction, collection: Slot, demand: Demand): void {
    const repeats = demand.repeats.filter((other) => other.frame !== frame || other.loop !== loop);
    this.trace(frame, collection, within(ENTRY, { ...demand, repeats }));
  }

  /** Just one of the arms is taken, unless a loop takes them by turns. */
  private either<Arm>(arms: readonly Arm[], demand: Demand, trace: (arm: Arm, chosen: Demand) => void): void {
    const choice = this.work++;
    arms.forEach((arm, i) =>
      trace(arm, demand.repeats.length > 0 ? demand : { ...demand, arms: new Map(demand.arms).set(choice, i) }),
    );
  }

  private throughPrimitive(frame: Frame, { name, args }: Of<'primitive'>, demand: Demand): void {
    const [collection] = args;
    // In a loop, one text may stand for another key in each round.
    const hasKey = ['lookup', 'update', 'remove'].includes(name) && demand.repeats.length === 0;
    const key = hasKey ? this.keyOf(frame, args[1]) : undefined;
    const taken = name === 'lookup' ? { ...ENTRY, key } : PARTS[name];
    if (taken !== undefined) return this.trace(frame, collection, within(taken, demand));
    const rest = ofCollection(demand);
    const dropsKey = key !== undefined && rest.path.length === 0;
    this.trace(frame, collection, dropsKey ? { ...rest, except: [...rest.except, key] } : rest);
    if (name === 'update' || name === 'updateUnless') this.trace(frame, args[2], ofItem(demand));
    else if (name === 'prepend' || name === 'append') this.trace(frame, args[1], ofItem(demand));
    else if (name === 'concat' || name === 'override' || name === 'disjointUnion') this.trace(frame, args[1], rest);
    else if (!['remove', 'without', 'difference', 'mapDifference'].includes(name)) throw CANNOT_TELL;
  }

  /** Knows the loops that add to a collection in each round. */
  private throughLoop(frame: Frame, loop: Of<'loop'>, slot: Slot, demand: Demand): void {
    const fold = loop.carried.find(({ final }) => final === slot);
    if (fold === undefined) return this.fromItem(frame, loop, loop.over[loop.items.indexOf(slot)], demand);
    const round = this.definitionOf(frame, fold.next);
    const adds = round?.op === 'primitive' && ['append', 'update', 'updateUnless'].includes(round.name);
    if (!adds || round.args[0] !== fold.current) throw CANNOT_TELL;
    // Any other key would be taken as overwritten even by a loop of no rounds.
    const isByItem = round.name === 'update' && loop.items.includes(round.args[1]);
    if (isByItem && this.replacesEntries(frame, fold.initial, round, demand)) return;
    this.trace(frame, fold.initial, ofCollection(demand));
    const repeats = [...demand.repeats, { frame, loop }];
    this.trace(frame, round.args[round.name === 'append' ? 1 : 2], { ...ofItem(demand), repeats });
  }

  /**
   * Traces a loop whose rounds each make the value for a key from what the rule's inputs have at that key, unless it
   * is not such a loop. Two rounds then take different entries, or the later one overwrites the earlier: it is as if
   * there were only one.
   */
  private replacesEntries(frame: Frame, initial: Slot, { args }: Of<'primitive'>, demand: Demand): boolean {
    if (demand.repeats.length > 0 || demand.path.length > 0) return false;
    const key = this.keyOf(frame, args[1]);
    const before = this.holdings.length;
    this.trace(frame, args[2], whole(demand));
    const kept = this.holdings.splice(before);
    if (!kept.map(({ path }) => path.at(0)).every((part) => part?.view === 'entry' && part.key === key)) return false;
    // A key that one round drops may be the one that another round of a second fold keeps.
    this.holdings.push(...kept.map((holding) => ({ ...holding, except: [] })));
    this.trace(frame, initial, { ...demand, except: [...demand.except, key] });
    return true;
  }
}

/**
 * The places in a step rule's inputs that can hold a map, and that its outputs may keep more than once. Any other
 * map is moved or dropped, so it stays a draft if it was one. `chain` is the rule and those inlined into it.
 */
export function copiedPlaces(plans: Plans, chain: readonly Plan[]): Place[] {
  try {
    const { holdings } = new Tracer(plans, chain);
    return holdings.flatMap((one, i) => holdings.slice(i + 1).flatMap((other) => overlapOf(one, other) ?? []));
  } catch (error) {
    if (error !== CANNOT_TELL) throw error;
    return chain[0].inputs.map(({ slot }) => ({ input: slot, path: [] }));
  }
}
