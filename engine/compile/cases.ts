import { type Block, type Instruction, allInstructions, branches } from '../plan/plan.js';

const MOST_VARIANTS = 16;
const NO_CODE: Block = { code: [] };

function isCase(instruction: Instruction): instruction is Instruction & { op: 'if' } {
  return (
    instruction.op === 'if' &&
    instruction.site.focus?.kind === 'cases' &&
    !allInstructions([instruction]).some(branches)
  );
}

/**
 * A plan that defines something by cases, as one plan for each case. At most one of them succeeds, and in each the
 * compiler sees what the term is made of.
 */
export function splitCases(code: readonly Instruction[], budget = MOST_VARIANTS): (readonly Instruction[])[] {
  const at = code.findIndex((instruction) => isCase(instruction) || branches(instruction));
  const choice = at < 0 ? undefined : code[at];
  if (choice === undefined || !isCase(choice) || budget < 2) return [code];
  const { site, test, to } = choice;
  const variant = (condition: readonly Instruction[], { code: body, result }: Block): (readonly Instruction[])[] => {
    if (result === undefined) return [];
    const alias: Instruction = {
      op: 'if',
      to,
      test: [],
      then: { code: [], result },
      otherwise: NO_CODE,
      site: { ...site, focus: undefined },
    };
    return splitCases([...code.slice(0, at), ...condition, ...body, alias, ...code.slice(at + 1)], budget / 2);
  };
  const fails: Block = { code: [{ op: 'fail', site }] };
  const unless: Instruction = { op: 'if', test, then: fails, otherwise: NO_CODE, site: { ...site, focus: undefined } };
  return [...variant(test, choice.then), ...variant([unless], choice.otherwise)];
}
