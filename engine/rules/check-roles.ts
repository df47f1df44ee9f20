import type { NotationPart, Role, Use } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { didYouMean } from '../nearest.js';
import { showNotation } from '../notation/spelling.js';
import type { RuleSet } from './rule-set.js';
import { argSortsOf } from './signature.js';

/** The sorts that a judgment or helper takes and gives. */
interface Shape {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

const JUDGMENT_ROLES: readonly Role[] = ['step', 'typing', 'error'];

function shapeOf({ judgments, helpers }: RuleSet, { name, role, at }: Use): Shape {
  const [kind, table] = JUDGMENT_ROLES.includes(role)
    ? (['judgment', judgments] as const)
    : (['helper', helpers] as const);
  const found = table.get(name);
  if (found === undefined) {
    refuse(
      `unknown-${kind}`,
      `the role ${role} is played by a ${kind}, and there is no ${kind} ${name}`,
      at,
      didYouMean(name, table.keys()),
    );
  }
  const sorts = argSortsOf(found.notation);
  if (found.kind === 'helper') return { inputs: sorts, outputs: [found.result] };
  return {
    inputs: sorts.filter((_, index) => found.modes[index] === 'in'),
    outputs: sorts.filter((_, index) => found.modes[index] === 'out'),
  };
}

/** A property whose first line can match no state or step would hold without ever being checked. */
export function checkScopes({ signature, judgments, helpers, roles, properties }: RuleSet): void {
  const state = roles.start === undefined ? undefined : helpers.get(roles.start)?.result;
  const step = roles.step === undefined ? undefined : judgments.get(roles.step);
  for (const { name, scope, at } of properties) {
    if (scope.kind === 'never') continue;
    const never = (what: string, notation: readonly NotationPart[], place = at): never =>
      refuse('bad-property', `property ${name} would never apply: \`${scope.kind}\` is followed by ${what}`, place, [
        `write \`${scope.kind} ${showNotation(notation)}\``,
      ]);
    if (scope.kind === 'step') {
      if (step && scope.transition.name !== step.name) never('a whole step', step.notation, scope.transition.at);
      continue;
    }
    const whole = signature.constructors.find(({ sort }) => sort === state);
    const { configuration: term } = scope;
    if (whole === undefined) continue;
    const fits =
      term.kind === 'meta'
        ? signature.overlaps(term.sort, whole.sort)
        : term.kind === 'node' && term.name === whole.name;
    if (!fits) never('a whole state', whole.notation, term.at);
  }
}

/** Checks that each role is played by something of the right shape. */
export function checkRoles(ruleSet: RuleSet, uses: readonly Use[]): void {
  const { signature, given } = ruleSet;
  const shapes = new Map(uses.map((use) => [use.role, shapeOf(ruleSet, use)]));
  const state = shapes.get('step')?.inputs;
  const bag = state?.findLast((sort) => sort.startsWith('{'));
  const shared = state?.filter((_, index) => index !== state.lastIndexOf(bag ?? '')) ?? [];
  const thread = bag?.slice(1, -1) ?? '';
  const program = shapes.get('start')?.inputs;
  // The other roles are measured against the step, so a fault in it comes first.
  for (const { name, role, at } of uses.toSorted((a, b) => Number(b.role === 'step') - Number(a.role === 'step'))) {
    const { inputs, outputs } = shapes.get(role) as Shape;
    const demand = (holds: boolean, what: string): void => {
      if (!holds)
        refuse('bad-role', `as ${role}, ${name} must ${what}`, at, [
          `it takes (${inputs.join(', ')}) and gives (${outputs.join(', ')})`,
        ]);
    };
    const takes = (sorts: readonly string[], extra = 0): boolean =>
      inputs.length === sorts.length + extra && sorts.every((sort, index) => signature.overlaps(inputs[index], sort));
    if (role === 'step') {
      demand(
        inputs.join() === outputs.join() && bag !== undefined,
        'have inputs and outputs of the same sorts, one of them a bag of threads',
      );
    } else if (role === 'start' || role === 'context' || role === 'check') {
      demand(inputs.length === 1 && (program === undefined || takes(program)), 'take one argument, the program');
      if (role === 'context')
        demand(
          given !== undefined && signature.overlaps(given.sort, outputs[0]),
          'give the value of the `given` metavariable',
        );
      if (role !== 'start' || state === undefined) continue;
      const builds = signature.constructors.some(
        ({ sort, argSorts }) => signature.includes(outputs[0], sort) && argSorts.join() === state.join(),
      );
      demand(builds, `give a constructor whose arguments are (${state.join(', ')})`);
    } else if (state !== undefined && bag !== undefined) {
      if (role === 'thread-name') demand(takes([thread]), `take one thread (${thread})`);
      if (role === 'label') demand(takes(shared, 1), `take (${[...shared, 'a numbered name'].join(', ')})`);
      if (role === 'error')
        demand(
          takes([...shared, thread]) && outputs.length === 1,
          `take (${[...shared, thread].join(', ')}) and give one name`,
        );
      if (role === 'deadlock')
        demand(takes(shared) && outputs[0] === 'Bool', `take (${shared.join(', ')}) and give a Bool`);
    }
  }
}
