import type { Diagnostic } from '../../engine/diagnostic.js';
import type { StuckThread } from '../../engine/explain/index.js';
import type { Outcome } from '../../engine/run/outcome.js';
import type { PropertyViolation } from '../findings.js';

/** The set that is fuzzed, or the one that it is compared against. */
export type Side = 'rules' | 'against';

/** `program` and `schedule` are the texts of files. */
export type Finding =
  | {
      readonly kind: 'violation';
      readonly program: string;
      readonly schedule: string;
      readonly violation: PropertyViolation;
      /** If it is how the run ended that is at fault: why the threads that are left have no step. */
      readonly stuck: readonly StuckThread[];
    }
  | {
      /** Under `side` the schedule ends in `outcome`. Under the other set, `otherOutcomes` are all there are. */
      readonly kind: 'outcome';
      readonly program: string;
      readonly schedule: string;
      readonly side: Side;
      readonly outcome: Outcome;
      readonly otherOutcomes: readonly Outcome[];
    }
  | {
      /** `side` refuses the program, and the other set accepts it. */
      readonly kind: 'refusal';
      readonly program: string;
      readonly side: Side;
      readonly diagnostic: Diagnostic;
    };

export type Found = Finding & {
  /** Which program of the campaign it was shrunk from, counting from 0. */
  readonly index: number;
  /** False if shrinking was interrupted. */
  readonly shrunk: boolean;
};

/** For each rule, how many programs used it. */
export type RuleUses = Readonly<Record<string, number>>;

/** The counts are of the programs up to the first that failed. */
export interface FuzzResult {
  /** `empty` is for a campaign that tested nothing. */
  readonly status: 'passed' | 'failed' | 'empty' | 'interrupted';
  readonly seed: number;
  /** Those that were tested. The next two counts are not among them. */
  readonly programs: number;
  /** Programs with too many states for their outcomes to be compared. */
  readonly undecided: number;
  /** Times that no well-typed program could be generated. */
  readonly missing: number;
  /** The runs, by how they ended. */
  readonly runs: Readonly<Record<string, number>>;
  readonly steps: number;
  readonly coverage: { readonly reduction: RuleUses; readonly typing: RuleUses };
  readonly finding?: Found;
}
