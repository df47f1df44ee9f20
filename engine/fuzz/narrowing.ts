import { execute, tryPlans } from '../match/execute.js';
import { Search, type Task } from '../match/search.js';
import type { Instruction, Plan, Slot } from '../plan/plan.js';
import type { Plans } from '../plan/plans.js';
import type { NameMap } from '../terms/name-map.js';
import { Seq } from '../terms/seq.js';
import type { Trail } from '../terms/unify.js';
import { type Value, deref } from '../terms/value.js';
import { Gap } from './gap.js';
import type { Supply } from './supply.js';
import type { Typing } from './typing.js';

/** The slots whose values an instruction looks into. */
function inspectedBy(instruction: Instruction): readonly Slot[] {
  switch (instruction.op) {
    case 'is':
    case 'field':
    case 'narrow':
    case 'key':
    case 'pick':
      return [instruction.from];
    case 'same':
      return [instruction.left, instruction.right];
    case 'primitive':
    case 'call':
      return instruction.args;
    case 'loop':
      return instruction.over;
    default:
      return [];
  }
}

/**
 * Runs rules on a term with gaps. A gap is decided at random when a rule first looks into it, and in another way if
 * the rule then fails. A typing premise about a gap holds for now, and leaves the gap its goal.
 */
export class Narrowing {
  constructor(
    private readonly plans: Plans,
    private readonly typing: Typing,
    private readonly supply: Supply,
    private readonly given: Value | undefined,
    /** How often a binder takes a name that is in scope already. */
    private readonly shadowing: number,
  ) {}

  /** If one of the rules gives these outputs, the trail that undoes what it decided. */
  solve(rules: readonly Plan[], inputs: readonly Value[], outputs: readonly Value[] = []): Trail | undefined {
    const search = new Search(this.plans, this.given, false);
    const start = (): boolean =>
      // With a list of attempts, no rule is ruled out by the tag of a gap.
      tryPlans(search, rules, inputs, { depth: 0, attempts: [] }, ({ plan, slots }) => {
        const fits = outputs.every((output, i) => search.trail.unify(slots[plan.outputs[i]], output));
        return fits && search.begin(undefined);
      });
    // Nobody reads the attempts, so none is recorded.
    search.record = (): undefined => undefined;
    return search.run(start, this.execute) ? search.trail : undefined;
  }

  private readonly execute = (search: Search, instruction: Instruction, task: Task): boolean => {
    const { slots } = task.activation;
    const read = instruction.op === 'derive' ? instruction.args : inspectedBy(instruction);
    if (!read.some((slot) => slots[slot] instanceof Gap)) return execute(search, instruction, task);

    const held = read.map((slot) => slots[slot]);
    const values = held.map(deref);
    if (instruction.op === 'derive' && instruction.judgment === this.typing.judgment) {
      const subject = values[this.typing.subject];
      if (subject instanceof Gap) return this.defer(subject, values, instruction.outputs, slots);
    }
    const open = values.find((value, i): value is Gap => value instanceof Gap && !this.handsOn(instruction, i));
    if (open !== undefined) {
      if (instruction.op === 'is' && [...open.tags].every((tag) => instruction.tags.has(tag))) {
        if (this.supply.signature.sort(open.sort).kind === 'name') return true;
      }
      const resume = search.continuation();
      return search.tryEach(this.options(open, instruction, values), (option) => {
        resume();
        return search.trail.solve(open, option) && this.execute(search, instruction, task);
      });
    }
    // The slots keep their gaps, which backtracking may open again.
    read.forEach((slot, i) => (slots[slot] = values[i]));
    const holds = execute(search, instruction, task);
    read.forEach((slot, i) => (slots[slot] = held[i]));
    return holds;
  };

  /** Whether it asks a judgment whose rules all take any term at this position. */
  private handsOn(instruction: Instruction, position: number): boolean {
    if (instruction.op !== 'derive') return false;
    const tests = this.plans.ofJudgment(instruction.judgment).flatMap(({ code }) => code);
    return !tests.some((test) => test.op === 'is' && test.from === position);
  }

  private defer(gap: Gap, inputs: readonly Value[], targets: readonly Slot[], slots: Value[]): true {
    const { signature } = this.supply;
    const outputs = this.typing.outputSorts.map((sort) => signature.hole(sort));
    gap.goal = { inputs, outputs };
    targets.forEach((to, i) => (slots[to] = outputs[i]));
    return true;
  }

  private options(gap: Gap, instruction: Instruction, operands: readonly Value[]): Value[] {
    const { supply } = this;
    if (instruction.op === 'is') {
      const tags = [...instruction.tags].filter((tag) => gap.tags.has(tag));
      // Which name it is waits for the premise that looks it up.
      const nameSort = tags.length === 1 ? supply.nameSort(tags[0]) : undefined;
      return nameSort === undefined ? supply.tops(gap, tags) : [supply.gap(nameSort)];
    }
    if (instruction.op === 'loop') {
      return [supply.collection(gap.sort, operands.find((column) => column instanceof Seq)?.size)];
    }
    if (instruction.op !== 'primitive' || operands[1] !== gap) return supply.tops(gap);
    const binds = instruction.name === 'update' || instruction.name === 'updateUnless';
    if (!binds && instruction.name !== 'lookup') return supply.tops(gap);
    const inScope = (): Value[] =>
      supply.latestFirst(supply.signature.entries(operands[0] as NameMap).map(([key]) => key));
    if (!binds) return inScope();
    return [...(supply.chance(this.shadowing) ? inScope().slice(0, 1) : []), supply.fresh(gap.sort)];
  }
}
