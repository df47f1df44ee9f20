import { LIMITS } from '../limits.js';
import type { Block, Instruction, Of, Plan } from '../plan/plan.js';
import { constantValue, narrowHole, primitives } from '../plan/primitives.js';
import type { NameMap } from '../terms/name-map.js';
import type { Seq } from '../terms/seq.js';
import { resolve } from '../terms/traverse.js';
import { Hole, Node, type Value, deref, fieldOf, tagOf } from '../terms/value.js';
import { Derivation } from './derivation.js';
import type { Attempt } from './failure.js';
import type { Activation, Search, Task } from './search.js';

type Primitive = (...args: unknown[]) => Value | undefined;

/** The meaning of each instruction. Gives false where it fails. */
export function execute(search: Search, instruction: Instruction, task: Task): boolean {
  const { slots } = task.activation;
  const { signature } = search.plans.ruleSet;
  const write = (to: number, value: Value | undefined): boolean => {
    if (value !== undefined) slots[to] = value;
    return value !== undefined;
  };
  switch (instruction.op) {
    case 'constant':
      return write(instruction.to, constantValue(signature, instruction.constant));
    case 'given':
      return write(instruction.to, search.given);
    case 'hole':
      return write(instruction.to, signature.hole(instruction.sort));
    case 'make':
      return write(instruction.to, new Node(instruction.tag, ...instruction.args.map((slot) => slots[slot])));
    case 'field':
      return write(instruction.to, fieldOf(slots[instruction.from] as Node, instruction.index));
    case 'is':
      return instruction.tags.has(tagOf(slots[instruction.from]));
    case 'narrow':
      return write(instruction.to, narrow(search, instruction, task));
    case 'key':
      return findKey(search, instruction, task);
    case 'same':
      return search.trail.unify(slots[instruction.left], slots[instruction.right]);
    case 'primitive': {
      const args = instruction.args.map((slot) => slots[slot]);
      return write(instruction.to, (primitives[instruction.name] as Primitive)(...args, signature, instruction.sort));
    }
    case 'call':
    case 'derive':
      return ask(search, instruction, task);
    case 'pick': {
      const resume = search.continuation();
      const { to, from, key } = instruction;
      if (key === undefined)
        return search.tryEach((slots[from] as Seq).toArray(), (item) => write(to, item) && resume());
      const entries = signature.entries(slots[from] as NameMap);
      return search.tryEach(entries, ([name, value]) => write(key, name) && write(to, value) && resume());
    }
    case 'if':
      return branch(search, instruction, task);
    case 'loop':
      return loop(search, instruction, task);
    case 'collect':
      return collect(search, instruction, task);
    case 'fail':
      return false;
  }
}

/** Whether the search may guess at an unsolved variable. If not, the whole helper fails: no later clause is safe. */
function guess(search: Search, instruction: Instruction, task: Task): boolean {
  search.guesses++;
  if (search.mayGuess) return true;
  const attempt = search.record({ ...task, isTest: false }, instruction);
  if (attempt) attempt.isUnknown = true;
  search.commit(task.activation.choicesBefore);
  return false;
}

function narrow(search: Search, instruction: Of<'narrow'>, task: Task): Value | undefined {
  const value = deref(task.activation.slots[instruction.from]);
  if (!(value instanceof Hole)) return instruction.tags.has(tagOf(value)) ? value : undefined;
  const narrowed = narrowHole(search.plans.ruleSet.signature, search.trail, value, instruction.as);
  const isGuess = task.activation.plan.clause !== undefined && narrowed !== undefined && narrowed !== value;
  return isGuess && !guess(search, instruction, task) ? undefined : narrowed;
}

function findKey(search: Search, instruction: Of<'key'>, task: Task): boolean {
  const { slots } = task.activation;
  const key = (slots[instruction.to] = deref(slots[instruction.from]));
  if (!(key instanceof Hole)) return true;
  if (!guess(search, instruction, task)) return false;
  const resume = search.continuation();
  return search.tryEach(search.plans.ruleSet.signature.entries(slots[instruction.map] as NameMap), ([name]) => {
    slots[instruction.to] = name;
    return search.trail.solve(key, name) && resume();
  });
}

function mayApply({ screen }: Plan, args: readonly Value[]): boolean {
  for (const { input, fields, tags } of screen) {
    let value = args[input];
    for (const field of fields) value = fieldOf(value as Node, field);
    if (!tags.has(tagOf(value))) return false;
  }
  return true;
}

/** Tries each plan on `args`, and calls `solved` for each way that one succeeds. Explains into `attempts`, if given. */
export function tryPlans(
  search: Search,
  plans: readonly Plan[],
  args: readonly Value[],
  caller: { depth: number; attempts: Attempt[] | undefined },
  solved: (activation: Activation) => boolean,
): boolean {
  const { attempts } = caller;
  const choicesBefore = search.choices.length;
  return search.tryEach(attempts ? plans : plans.filter((plan) => mayApply(plan, args)), (plan) => {
    if (caller.depth > LIMITS.derivationDepth) search.stop(plan, `${LIMITS.derivationDepth} nested rules and calls`);
    const attempt = attempts && { plan, succeeded: false, progress: 0, slots: args };
    if (attempt) attempts.push(attempt);
    const activation = { plan, slots: args.slice(), depth: caller.depth + 1, choicesBefore, attempt };
    search.progress = 0;
    if (plan.clause === undefined) search.proofs = undefined;
    const finish = (): boolean => {
      if (attempt) attempt.succeeded = true;
      return solved(activation);
    };
    return search.begin({ code: plan.code, activation, isTest: false, finish });
  });
}

function ask(search: Search, instruction: Of<'call' | 'derive'>, task: Task): boolean {
  const { slots, depth, plan: asking } = task.activation;
  const { proofs, progress, guesses } = search;
  const resume = search.continuation();
  const attempt = search.record(task, instruction);
  const attempts = attempt && (attempt.attempts = []);
  const isCall = instruction.op === 'call';
  const plans = isCall ? search.plans.ofHelper(instruction.helper) : search.plans.ofJudgment(instruction.judgment);
  const targets = isCall ? [instruction.to] : instruction.outputs;
  return tryPlans(
    search,
    plans,
    instruction.args.map((slot) => slots[slot]),
    { depth, attempts },
    (callee) => {
      targets.forEach((to, i) => (slots[to] = callee.slots[callee.plan.outputs[i]]));
      if (!isCall) {
        const isNested = task.code !== asking.code || asking.clause !== undefined;
        const latest = new Derivation(callee.plan, callee.slots, search.proofs, instruction, isNested);
        search.proofs = { latest, earlier: proofs };
      } else if (search.guesses === guesses || !search.mayGuess) search.commit(callee.choicesBefore);
      search.progress = progress;
      return resume();
    },
  );
}

function branch(search: Search, { to, test, then, otherwise }: Of<'if'>, task: Task): boolean {
  const { slots } = task.activation;
  const resume = search.continuation();
  const choices = search.choices.length;
  const take = ({ code, result }: Block): boolean => {
    search.commit(choices);
    const finish = (): boolean => {
      search.commit(choices);
      if (to !== undefined && result !== undefined) slots[to] = slots[result];
      return resume();
    };
    return search.begin({ ...task, code, finish });
  };
  search.orElse(() => take(otherwise));
  return search.begin({ ...task, code: test, isTest: true, finish: () => take(then) });
}

function loop(search: Search, { over, items, carried, body }: Of<'loop'>, task: Task): boolean {
  const { slots } = task.activation;
  const columns = over.map((slot) => (slots[slot] as Seq).toArray());
  if (columns.some(({ length }) => length !== columns[0].length)) return false;
  const resume = search.continuation();
  const choices = search.choices.length;
  const round = (row: number): boolean => {
    search.commit(choices);
    const values = carried.map(({ initial, next }) => slots[row === 0 ? initial : next]);
    carried.forEach(({ current, final }, i) => (slots[current] = slots[final] = values[i]));
    if (row === columns[0].length) return resume();
    items.forEach((slot, i) => (slots[slot] = columns[i][row]));
    return search.begin({ ...task, code: body, finish: () => round(row + 1) });
  };
  return round(0);
}

function collect(search: Search, { to, initial, body, add, args }: Of<'collect'>, task: Task): boolean {
  const { slots } = task.activation;
  const { mark } = search.trail;
  slots[to] = slots[initial];
  search.orElse(search.continuation());
  const finish = (): boolean => {
    const values = args.map((slot) => (search.trail.mark > mark ? resolve(slots[slot]) : slots[slot]));
    slots[to] = (primitives[add] as Primitive)(slots[to], ...values) as Value;
    return false;
  };
  return search.begin({ ...task, code: body, isTest: true, finish });
}
