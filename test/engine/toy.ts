import { printValue } from '../../engine/print/index.js';
import { Machine } from '../../engine/run/machine.js';
import { Semantics } from '../../engine/semantics.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { createScheduler } from '../../schedulers/index.js';
import { ground } from '../rules/support.js';

/** A machine with a shared map, and threads that are a map and a term. Each test gives it its own rules. */
const BASE = `
sort Int i j k = integer
  Integers.

sort Bool b = boolean
  Truth values.

sort Key x y = name
  Keys.

sort Table M N = map x ↦ e
  Tables.

sort Numbers B = bag Int
  Bags.

sort Term e
  Terms.

  i
  b
  x
  Go: go(e)
  Pair: pair(e1, e2)
  Wide: wide(e1, e2, e3, e4, e5, e6)
  Items: items(is)
  Bag: bag(B)
  Saved: saved(M)

sort Thread T
  Threads.

  Thread: ⟨M, e⟩

sort Pool P Q = bag Thread
  All threads.

sort Configuration K
  States.

  Configuration: M, P

judgment Local
  A thread steps.

  N, T → N', T'
  output N' T'

judgment Step
  The machine steps.

  N, P ⇝ N', P'
  output N' P'

rule Schedule
  Any thread may step.

  N, T → N', T'
  ---
  N, {T} ∪ P ⇝ N', {T'} ∪ P

helper initial
  One thread.

  initial(e) : Configuration
  initial(e) = ∅, {⟨∅, e⟩}

use Step as step
use initial as start
`;

export const rule = (name: string, premises: string[], conclusion: string) =>
  `rule ${name}\n  A test.\n\n${[...premises, '---', conclusion].map((line) => `  ${line}\n`).join('')}\n`;

export function toy(text: string) {
  const files = [
    { file: 'base.rule', text: BASE },
    { file: 'test.rule', text },
  ];
  return new Semantics(loadRuleSet({ rules: { name: 'toy', files } }));
}

export const startOf = (semantics: Semantics, term: string) => semantics.start(ground(semantics, 'Term', term));

export function successors(semantics: Semantics, term: string, engine: 'compiled' | 'matcher') {
  const { shared, threads } = startOf(semantics, term);
  const steps = semantics.stepper({ engine }).successors(undefined, shared, threads[0]);
  return steps.map(({ thread }) => printValue(semantics.ruleSet, thread ?? false));
}

export function finalState(semantics: Semantics, term: string, engine: 'compiled' | 'matcher') {
  const machine = new Machine(semantics, startOf(semantics, term), createScheduler('round-robin', {}), { engine });
  machine.run(1000);
  return printValue(semantics.ruleSet, semantics.configurationOf(machine.state));
}
