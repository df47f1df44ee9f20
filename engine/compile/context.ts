import type { Instruction, Plan, Slot } from '../plan/plan.js';
import type { Plans } from '../plan/plans.js';
import type { Step } from './decision.js';
import type { Expr, Graph } from './graph.js';

/**
 * `all` finds every derivation, and takes all terms to be ground: it is for steps.
 * `first` unifies, and commits each premise to its first derivation: it is for properties. What it derives holds,
 * but where it fails the matcher has the last word.
 * Code that meets what its mode cannot do gives up, and the matcher takes over.
 */
export type Mode = 'all' | 'first';

/** What all the functions of one generated module share. */
export interface Unit {
  readonly mode: Mode;
  readonly plans: Plans;
  readonly graph: Graph;
  /** The name of the function for a helper or a judgment, which is then generated too. */
  functionFor(kind: 'helper' | 'judgment', name: string): string;
  isShared(sort: string): boolean;
  /** Whether the helper's results are kept. */
  isRemembered(helper: string): boolean;
}

/** A collection as the code that goes through it: the steps succeed once for each item, in order. */
export interface Stream {
  readonly steps: readonly Step[];
  readonly item: Expr;
}

/** A rule's name, or a variable holding the names that a derivation found at run time used. */
export type RuleTrace = string | Expr;

/** What is known at one point of one plan. */
export interface Context {
  readonly unit: Unit;
  readonly slots: Expr[];
  readonly tags: Map<Expr, ReadonlySet<number>>;
  readonly inHelper: boolean;
  /** A failure here decides something, so it must be a real one. */
  readonly isTest: boolean;
  /** The derivations found at run time for the plan's own premises; undefined inside a block. */
  readonly solutions: Expr[] | undefined;
  /** The slots whose collections are never built, and the code for those that have been met: see `streams.ts`. */
  readonly streamed: ReadonlySet<Slot>;
  readonly streams: Map<Slot, Stream>;
}

/** At the start of a plan. */
export function contextOf(
  unit: Unit,
  plan: Plan,
  args: readonly Expr[],
  known: Context['tags'],
  streamed: ReadonlySet<Slot> = new Set(),
): Context {
  const slots = [...args];
  slots.length = plan.sorts.length;
  const inHelper = plan.clause !== undefined;
  return {
    unit,
    slots,
    tags: new Map(known),
    inHelper,
    isTest: false,
    solutions: undefined,
    streamed,
    streams: new Map(),
  };
}

export function nested(context: Context, isTest = context.isTest): Context {
  return { ...context, tags: new Map(context.tags), isTest, solutions: undefined };
}

export type Translate = (context: Context, code: readonly Instruction[]) => Step[];

/** Gives the slot a variable, which the caller's code must declare. */
export function declare({ slots, unit }: Context, slot: Slot): string {
  return (slots[slot] = unit.graph.variable()).render();
}
