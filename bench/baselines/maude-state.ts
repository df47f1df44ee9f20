import { type PlainOutcome, outcomeOf } from './outcome.js';

interface Term {
  readonly op: string;
  readonly args: Term[];
}

/** Reads the prefix form, `op(arg, …)`. */
function readTerm(text: string): Term {
  const open: Term[] = [{ op: '', args: [] }];
  for (const [token] of text.matchAll(/[()]|[^(), ]+/g)) {
    const { args } = open[open.length - 1];
    if (token === '(') open.push(args[args.length - 1]);
    else if (token === ')') open.pop();
    else args.push({ op: token, args: [] });
  }
  return open[0].args[0];
}

/** The members of a set or list, whose operator Maude leaves out for fewer than two. */
function members(term: Term, operator: string, empty: string): Term[] {
  return term.op === operator ? term.args : term.op === empty ? [] : [term];
}

const CONSTANTS = new Map<string, unknown>([
  ['yes', true],
  ['no', false],
  ['null', null],
  ['none', 'None'],
]);

function valueOf(term: Term): unknown {
  const { op, args } = term;
  if (op === 'some') return { Some: valueOf(args[0]) };
  if (op === 'ref') return `<${args[0].op.slice(1)}>`;
  if (op === 'obs') return '<Observable>';
  if (op !== 'cons' && op !== 'nil') return CONSTANTS.has(op) ? CONSTANTS.get(op) : Number(op);
  const items = [];
  for (let rest = term; rest.op === 'cons'; rest = rest.args[1]) items.push(valueOf(rest.args[0]));
  return items;
}

export function readFinalState(text: string): PlainOutcome {
  const [pool, heap] = readTerm(text).args;
  const threads = members(pool, '__', 'idle');
  const observables = members(heap, '__', 'void')
    .filter(({ args }) => args[1].op === 'observable')
    .sort((a, b) => Number(a.args[0].op) - Number(b.args[0].op))
    .slice(1)
    .map(({ args }) => args[1].args[2].args)
    .map(([name, log]) => ({
      name: name.op.slice(1),
      events: members(log, '_;_', 'quiet').map((event) => valueOf(event.args[0])),
    }));
  const outcome = outcomeOf({
    result: threads.filter(({ op }) => op === 'result').map(({ args }) => valueOf(args[0]))[0],
    errors: threads.filter(({ op }) => op === 'fault').map(({ args }) => args[0].op.replace(/-error$/, '')),
    observables,
  });
  return threads.every(({ op }) => op === 'result' || op === 'fault') ? outcome : { ...outcome, status: 'stuck' };
}
