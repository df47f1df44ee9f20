import { refuse, quoting } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import type { Instruction, Plan } from '../plan/plan.js';
import type { Plans } from '../plan/plans.js';
import { resolve } from '../terms/traverse.js';
import { Trail } from '../terms/unify.js';
import type { Value } from '../terms/value.js';
import type { Proofs } from './derivation.js';
import type { Attempt } from './failure.js';

/** One use of a rule or clause. */
export interface Activation {
  readonly plan: Plan;
  readonly slots: Value[];
  readonly depth: number;
  /** How many choices were open when its judgment or helper was asked for. */
  readonly choicesBefore: number;
  readonly attempt: Attempt | undefined;
}

/** Instructions to run, and what follows them. `finish` gives false to fail. */
export interface Task {
  readonly code: readonly Instruction[];
  readonly activation: Activation;
  /** Failing is an answer here, as under ¬, and so explains nothing. */
  readonly isTest: boolean;
  readonly finish: () => boolean;
}

interface Choice {
  readonly mark: number;
  readonly proofs: Proofs | undefined;
  readonly progress: number;
  readonly retry: () => boolean;
}

/**
 * Depth-first search with backtracking. What remains to be done and what else could be tried are both on the heap,
 * so a derivation may be deeper than the host's stack.
 */
export class Search {
  readonly trail = new Trail();
  readonly choices: Choice[] = [];
  task: Task | undefined = undefined;
  next = 0;
  proofs: Proofs | undefined = undefined;
  progress = 0;
  /** Counts the unification variables whose value was guessed. */
  guesses = 0;

  constructor(
    readonly plans: Plans,
    readonly given: Value | undefined,
    /** Whether to try every value of an unsolved variable that a helper or a lookup needs, or to fail. */
    readonly mayGuess: boolean,
  ) {}

  /** Runs until there is no task left, or no choice. */
  run(start: () => boolean, execute: (search: Search, instruction: Instruction, task: Task) => boolean): boolean {
    let holds = start();
    for (let work = 0; ; work++) {
      while (!holds) {
        const choice = this.choices.pop();
        this.trail.undo(choice?.mark ?? 0);
        if (choice === undefined) return false;
        ({ proofs: this.proofs, progress: this.progress } = choice);
        holds = choice.retry();
      }
      const { task } = this;
      if (task === undefined) return true;
      if (work > LIMITS.searchWork) this.stop(task.activation.plan, `${LIMITS.searchWork} operations in one search`);
      if (this.next === task.code.length) {
        holds = task.finish();
        continue;
      }
      const instruction = task.code[this.next++];
      this.progress++;
      holds = execute(this, instruction, task);
      if (!holds) this.record(task, instruction);
    }
  }

  begin(task: Task | undefined, next = 0): true {
    this.task = task;
    this.next = next;
    return true;
  }

  /** A function that goes on from the instruction after the current one. */
  continuation(): () => true {
    const { task, next } = this;
    return () => this.begin(task, next);
  }

  orElse(retry: () => boolean): void {
    this.choices.push({ mark: this.trail.mark, proofs: this.proofs, progress: this.progress, retry });
  }

  /** Takes the first option now, and each of the others on backtracking. */
  tryEach<T>(options: readonly T[], take: (option: T) => boolean, from = 0): boolean {
    if (from + 1 < options.length) this.orElse(() => this.tryEach(options, take, from + 1));
    return from < options.length && take(options[from]);
  }

  commit(choicesKept: number): void {
    this.choices.length = choicesKept;
  }

  /** Notes that the activation got this far, if it is being explained and has not been further. */
  record({ activation, isTest }: Task, instruction: Instruction): Attempt | undefined {
    const { attempt } = activation;
    if (attempt === undefined || isTest || attempt.progress >= this.progress) return undefined;
    const slots = activation.slots.slice();
    const { signature } = this.plans.ruleSet;
    const { whole, part } = instruction.site;
    // Backtracking will undo what has been unified, so keep the terms that a message may show.
    const kept =
      instruction.op === 'call' ? [...instruction.args] : instruction.op === 'same' ? [instruction.right] : [];
    for (const matched of [whole, part]) if (matched) kept.push(matched.subject);
    for (let scope = instruction.site.scope; scope !== undefined; scope = scope.outer) {
      if (signature.isInferred(scope.sort.replace(/\*$/, ''))) kept.push(scope.slot);
    }
    if (this.trail.mark > 0 && instruction.site.premise >= 0)
      for (const slot of kept) slots[slot] = resolve(slots[slot]);
    return Object.assign(attempt, {
      progress: this.progress,
      instruction,
      slots,
      attempts: undefined,
      isUnknown: false,
    });
  }

  stop({ owner, at }: Plan, limit: string): never {
    const message = `${owner.kind} ${owner.name} was stopped at the limit of ${limit}; does it recurse without end?`;
    return quoting(this.plans.ruleSet.sources, () => refuse('limit', message, at));
  }
}
