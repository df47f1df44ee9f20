import { type Core, type CoreProgram, type Primitive, WILDCARD } from './core.js';
import { readFinalState } from './maude-state.js';
import type { PlainOutcome } from './outcome.js';
import { runPeer } from './peer.js';

const SLOTS_IN_A_ROW = 6;
const BUILT_IN_MEMBERS = ['isEmpty', 'nonEmpty', 'get', 'head', 'tail', 'size'];

const OPERATORS: Record<Primitive, string> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
  '==': 'equal',
  '!=': 'unequal',
  '::': 'prepend',
  '!': 'neg',
  negate: 'sub',
  Some: 'just',
  None: 'const(none)',
  Nil: 'const(nil)',
};

function variable(slot: number): string {
  if (slot === WILDCARD) return 'x0';
  return slot <= SLOTS_IN_A_ROW ? `x${slot}` : `far(${variable(slot - SLOTS_IN_A_ROW)})`;
}

function variables(slots: readonly number[]): string {
  return slots.reduceRight((rest, slot) => `arg(${variable(slot)}, ${rest})`, 'end');
}

function primitive(op: Primitive, args: readonly number[]): string {
  if (args.length === 0) return OPERATORS[op];
  const operands = args.map(variable).join(', ');
  // The model has no negation. The reserved variable is free to hold a zero.
  return op === 'negate' ? `let(x1, const(0), sub(x1, ${operands}))` : `${OPERATORS[op]}(${operands})`;
}

function expression(core: Core): string {
  switch (core.k) {
    case 'var':
    case 'await':
    case 'yield':
      return `${core.k}(${variable(core.x)})`;
    case 'lit':
      return `const(${core.v === true ? 'yes' : core.v === false ? 'no' : core.v})`;
    case 'let':
      return `let(${variable(core.x)}, ${expression(core.e)}, ${expression(core.b)})`;
    case 'if':
      return `cond(${variable(core.x)}, ${expression(core.t)}, ${expression(core.e)})`;
    case 'while':
      return `while(${variable(core.x)}, ${expression(core.body)})`;
    case 'set':
      return `set(${variable(core.x)}, ${variable(core.y)})`;
    case 'prim':
      return primitive(core.op, core.args);
    case 'sel':
      return `sel(${variable(core.x)}, #${core.f})`;
    case 'asg':
      return `assign(${variable(core.x)}, #${core.f}, ${variable(core.y)})`;
    case 'call':
      return `call(${variable(core.x)}, #${core.m}, ${variables(core.args)})`;
    case 'new':
      return `new(@${core.c}, ${variables(core.args)})`;
    case 'rasync':
      return `rasync('${core.name}, ${variables(core.args)}, ${expression(core.body)})`;
  }
}

const COMMANDS = { rewrite: 'rewrite start(main) .', search: 'search start(main) =>! Final:State .' };

function maudeInput({ classes, main }: CoreProgram, command: keyof typeof COMMANDS): string {
  const members = new Set(Object.values(classes).flatMap(({ fields, methods }) => fields.concat(Object.keys(methods))));
  for (const member of BUILT_IN_MEMBERS) members.delete(member);
  return [
    'load ray.maude',
    'mod PROGRAM is including RAY .',
    ...[...members].map((member) => `op #${member} : -> Name [ctor] .`),
    ...Object.keys(classes).map((name) => `op @${name} : -> Class [ctor] .`),
    ...Object.entries(classes).flatMap(([name, { fields, methods }]) => [
      ...fields.map((field, index) => `eq slot(@${name}, #${field}) = ${variable(index + 1)} .`),
      ...Object.entries(methods).map(([m, { body }]) => `eq mbody(@${name}, #${m}) = ${expression(body)} .`),
    ]),
    'op main : -> Exp .',
    `eq main = ${expression(main.body)} .`,
    'endm',
    'set print mixfix off .',
    'set show command off .',
    COMMANDS[command],
    'quit\n',
  ].join('\n');
}

export interface MaudeReport {
  /** One for each final state, so they may repeat. */
  readonly outcomes: readonly PlainOutcome[];
  /** Maude's own figure for real time, which leaves out its start-up and the printing of a rewrite's result. */
  readonly ms: number;
  readonly cpuMs: number;
  /** Of a search. */
  readonly states?: number;
}

/** On peers/ray.maude: `rewrite` follows one schedule, and `search` all of them. */
export function runMaude(program: CoreProgram, command: keyof typeof COMMANDS): MaudeReport {
  const output = runPeer('maude', ['-no-banner', '-no-wrap', '-no-advise'], maudeInput(program, command));
  const finalStates = [...output.matchAll(/^(?:result State:|Final:State -->) (.*)$/gm)];
  const totals = [...output.matchAll(/^(?:states: (\d+) +)?rewrites: .* (\d+)ms cpu \((\d+)ms real\)/gm)].at(-1);
  if (totals === undefined || finalStates.length === 0) throw new Error(`maude printed: ${output.slice(0, 1000)}`);
  return {
    outcomes: finalStates.map(([, state]) => readFinalState(state)),
    ms: Number(totals[3]),
    cpuMs: Number(totals[2]),
    states: command === 'search' ? Number(totals[1]) : undefined,
  };
}
