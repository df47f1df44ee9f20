import { expect, it } from 'vitest';
import { Machine } from '../../engine/run/machine.js';
import { createScheduler } from '../../schedulers/index.js';
import { rule, startOf, toy } from './toy.js';

const END = rule('End', [], 'N, {⟨M, e⟩} ∪ P ⇝ N, P');

function outcome(text: string, program: string) {
  const semantics = toy(text);
  const machine = new Machine(semantics, startOf(semantics, program), createScheduler('round-robin'));
  machine.run(10);
  return machine.outcome;
}

it('finds a deadlock by the first of 2^60 derivations', () => {
  const text = `
judgment Reach
  A number can be counted down.

  reach i

helper dead
  Always.

  dead(N) : Bool
  dead(N) = true  if reach 60

use dead as deadlock

${rule('Zero', [], 'reach 0')}
${['One', 'Other'].map((name) => rule(name, ['i > 0', 'j = i - 1', 'reach j'], 'reach i')).join('')}
${END}`;
  expect(outcome(text, '0').status).toBe('deadlock');
});

it('labels only the names of the sort that the helper takes', () => {
  const text = `
sort Address o = name @numbered
  Labelled.

sort Channel c = name @numbered
  Not labelled.

extend sort Term
  o
  c

helper caption
  The same for all.

  caption(N, o) : Key
  caption(N, o) = "address"

use caption as label

${END}
  observe result(e)
`;
  expect(outcome(text, 'pair(o0, c0)').result).toEqual({ Pair: ['<address>', 'c0'] });
});
