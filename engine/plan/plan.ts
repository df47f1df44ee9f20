import type { Clause, Helper, Premise, Property, Rule, Span, Term } from '../../spec/rule.generated.js';
import type { PrimitiveName } from './primitives.js';

/** A rule's values live in numbered slots. Along any one path through its plan, each slot is written once. */
export type Slot = number;

export interface Operand {
  readonly slot: Slot;
  readonly sort: string;
}

/** The metavariables bound so far, the latest first. */
export interface Scope extends Operand {
  readonly name: string;
  readonly outer: Scope | undefined;
}

export const CONCLUSION_INPUTS = -1;

/** What an instruction stands for in the rule as written, so that its failure can be explained. */
export interface Site {
  /** The index of the premise; CONCLUSION_INPUTS before the first, and the number of premises for the outputs. */
  readonly premise: number;
  /** The innermost premise, within ∀, ∧ and the like. */
  readonly focus?: Premise;
  /** The whole pattern being matched, and the part of it that this instruction tests. */
  readonly whole?: { readonly pattern: Term; readonly subject: Slot };
  readonly part?: { readonly pattern: Term; readonly subject: Slot };
  /** The term being evaluated. */
  readonly term?: Term;
  readonly scope: Scope | undefined;
}

export type Constant =
  | { readonly kind: 'literal'; readonly value: number | boolean }
  | { readonly kind: 'name'; readonly sort: string; readonly text: string }
  | { readonly kind: 'nullary'; readonly tag: number }
  | { readonly kind: 'empty'; readonly sort: string };

export interface Block {
  readonly code: readonly Instruction[];
  readonly result?: Slot;
}

export interface Carried {
  readonly initial: Slot;
  readonly current: Slot;
  readonly next: Slot;
  readonly final: Slot;
}

export type Operation =
  | { op: 'constant'; to: Slot; constant: Constant }
  | { op: 'given'; to: Slot }
  | { op: 'hole'; to: Slot; sort: string }
  | { op: 'make'; to: Slot; tag: number; args: readonly Slot[] }
  | { op: 'field'; to: Slot; from: Slot; index: number }
  /** `among` has the tags that the slot's sort allows at all. */
  | { op: 'is'; from: Slot; tags: ReadonlySet<number>; among: ReadonlySet<number> }
  /** `is`, where a unification variable may stand: one becomes the constructor, or else is bounded by the sort. */
  | { op: 'narrow'; to: Slot; from: Slot; tags: ReadonlySet<number>; as: { tag: number } | { sort: string } }
  /** A map key that may be a unification variable; one is tried with each of the map's keys. */
  | { op: 'key'; to: Slot; from: Slot; map: Slot }
  | { op: 'same'; left: Slot; right: Slot; atomic: boolean }
  /** Fails where the primitive gives undefined. */
  | { op: 'primitive'; to: Slot; name: PrimitiveName; args: readonly Slot[]; sort?: string }
  | { op: 'call'; to: Slot; helper: string; args: readonly Slot[] }
  | { op: 'derive'; judgment: string; args: readonly Slot[]; outputs: readonly Slot[] }
  /** Goes on once for each item of a collection or, with `key`, each entry of a map. */
  | { op: 'pick'; to: Slot; from: Slot; key?: Slot }
  /** The test and the branch taken each commit to their first solution. */
  | { op: 'if'; to?: Slot; test: readonly Instruction[]; then: Block; otherwise: Block }
  /** Runs the body to its first solution at each position of `over`, which must be equally long. */
  | {
      op: 'loop';
      over: readonly Slot[];
      items: readonly Slot[];
      carried: readonly Carried[];
      body: readonly Instruction[];
    }
  /** Adds `args` to `initial` for every solution of the body, whose unifications are then undone. */
  | {
      op: 'collect';
      to: Slot;
      initial: Slot;
      body: readonly Instruction[];
      add: 'append' | 'update';
      args: readonly Slot[];
    }
  | { op: 'fail' };

export type Instruction = Readonly<Operation> & { readonly site: Site };

export type Of<Op> = Instruction & { op: Op };

export interface Screen {
  readonly input: Slot;
  readonly fields: readonly number[];
  readonly tags: ReadonlySet<number>;
}

/** A rule, a helper's clause or a property with its premises put in terms of slots. Its inputs are the first slots. */
export interface Plan {
  readonly owner: Rule | Helper | Property;
  readonly clause?: Clause;
  readonly at?: Span;
  readonly inputs: readonly Operand[];
  readonly code: readonly Instruction[];
  /** The tests of constructors in the inputs, in order, by which most plans can be ruled out without being run. */
  readonly screen: readonly Screen[];
  readonly outputs: readonly Slot[];
  /** Each holds an observation, or false. */
  readonly observations: readonly Slot[];
  /** Of each slot, where it is known. */
  readonly sorts: readonly (string | undefined)[];
  readonly scope: Scope | undefined;
}

export function blocksOf(instruction: Instruction): (readonly Instruction[])[] {
  if (instruction.op === 'if') return [instruction.test, instruction.then.code, instruction.otherwise.code];
  return instruction.op === 'loop' || instruction.op === 'collect' ? [instruction.body] : [];
}

export function allInstructions(code: readonly Instruction[]): Instruction[] {
  return code.flatMap((instruction) => [instruction, ...blocksOf(instruction).flatMap(allInstructions)]);
}

/** Not counting the instructions inside it. */
function slotsReadBy(instruction: Instruction): readonly (Slot | undefined)[] {
  switch (instruction.op) {
    case 'key':
      return [instruction.from, instruction.map];
    case 'same':
      return [instruction.left, instruction.right];
    case 'if':
      return [instruction.then.result, instruction.otherwise.result];
    case 'loop':
      return [...instruction.over, ...instruction.carried.flatMap(({ initial, next }) => [initial, next])];
    case 'collect':
      return [instruction.initial, ...instruction.args];
    default:
      return 'args' in instruction ? instruction.args : 'from' in instruction ? [instruction.from] : [];
  }
}

/** Each slot as often as it is read, at any depth. */
export function slotsReadIn(code: readonly Instruction[]): (Slot | undefined)[] {
  return allInstructions(code).flatMap(slotsReadBy);
}

/** The update of a map with which each round of the loop ends, if nothing else in the loop sees that map. */
export function blindUpdate(loop: Of<'loop'>, { current, next }: Carried): Of<'primitive'> | undefined {
  const reads = slotsReadIn([loop]);
  const round = loop.body.find((step) => step.op === 'primitive' && step.to === next);
  const isUpdate = round?.op === 'primitive' && round.name === 'update' && round.args[0] === current;
  return isUpdate && reads.filter((slot) => slot === current || slot === next).length === 2 ? round : undefined;
}

export function screenOf(inputs: readonly Operand[], code: readonly Instruction[]): Screen[] {
  const paths = new Map(inputs.map(({ slot }): [Slot, Omit<Screen, 'tags'>] => [slot, { input: slot, fields: [] }]));
  const tested = new Set<Slot>();
  return code.flatMap((instruction) => {
    if ((instruction.op !== 'is' && instruction.op !== 'field') || instruction.site.premise !== CONCLUSION_INPUTS)
      return [];
    const path = paths.get(instruction.from);
    if (path === undefined) return [];
    if (instruction.op === 'is') {
      tested.add(instruction.from);
      return [{ ...path, tags: instruction.tags }];
    }
    if (tested.has(instruction.from))
      paths.set(instruction.to, { ...path, fields: [...path.fields, instruction.index] });
    return [];
  });
}

/** Whether the instruction can succeed in more than one way. */
export function branches({ op }: Instruction): boolean {
  return op === 'pick' || op === 'derive';
}
