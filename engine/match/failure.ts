import type { Instruction, Plan } from '../plan/plan.js';
import type { Value } from '../terms/value.js';

/** The furthest that one rule, clause or property got. Unless it `succeeded`, it failed there. */
export interface Attempt {
  readonly plan: Plan;
  succeeded: boolean;
  /** How many of its own instructions had succeeded. */
  progress: number;
  /** Its `site` says which premise, pattern or term this is. */
  instruction?: Instruction;
  /** As they stood then; `bindingsOf(instruction.site.scope, slots)` names them. Inputs come first. */
  slots: readonly Value[];
  /** If the instruction asks for a judgment or calls a helper: how each rule or clause of that fared. */
  attempts?: Attempt[];
  /** It had to look into a unification variable that was still unsolved. */
  isUnknown?: boolean;
}
