import { describe, expect, it } from 'vitest';
import { FAULTS, plant } from '../../bench/faults.js';
import { shrinkSchedule, turnsOf } from '../../engine/fuzz/shrink.js';
import { explore, type FuzzResult, fuzz, loadRules, run } from '../../index.js';
import { fuzzWith, huntFor, linesOf, type Workers } from '../../library/fuzz/index.js';

const ray = loadRules();
const lambda = loadRules({ rules: 'lambda' });
const planted = (name: string) => plant(FAULTS.find((fault) => fault.name === name) ?? expect.fail(name));
const patch = (text: string) => ({ file: 'patch.rule', text });

function found<Kind extends string>({ finding }: FuzzResult, kind: Kind) {
  expect(finding?.kind).toBe(kind);
  return finding as NonNullable<typeof finding> & { kind: Kind };
}

describe('a campaign', () => {
  it('finds nothing in ray, and counts the rules that it used', async () => {
    const { status, programs, coverage } = await fuzz(ray, { seed: 1, programs: 20, jobs: 1 });
    expect({ status, programs }).toEqual({ status: 'passed', programs: 20 });
    expect(coverage.reduction['E-Await1']).toBeGreaterThan(10);
    expect(coverage.typing['T-Program']).toBe(20);
    expect(coverage.reduction).not.toHaveProperty('T-Program');
  });

  it('exercises a new constructor, and finds that its rules disagree', async () => {
    const twice = patch(`extend sort Expr
  Twice: twice(x)

rule T-Twice
  Doubling is said to give a Boolean.

  Γ; Δ ⊢ x : Int
  ---
  Γ; Δ ⊢ twice(x) : Boolean

rule E-Twice
  Doubling gives an integer.

  L(y) = i
  ---
  H, ⟨L, let x = twice(y) in e⟩^l → H, ⟨L[x ↦ i + i], e⟩^l
`);
    const rules = loadRules({ with: [twice] });
    const { program, schedule, violation } = found(await fuzz(rules, { seed: 1, jobs: 1 }), 'violation');
    expect(program).toContain('twice(');
    expect(linesOf(program)).toBeLessThanOrEqual(3);
    expect(run(rules, program, { replay: schedule, verify: true }).violation).toEqual(violation);
  });

  it('follows a weakened typing rule to a program that ray refuses', async () => {
    const { program } = found(await fuzz(planted('T-While tests any type'), { seed: 1, jobs: 1 }), 'violation');
    expect(() => run(ray, program)).toThrow(/Boolean/);
  });

  it('needs no front end', async () => {
    const rules = loadRules({ rules: 'lambda', without: ['E-IfZero'] });
    expect(found(await fuzz(rules, { seed: 1, jobs: 1 }), 'violation').program).toBe('if0 0 then 0 else 0\n');
  });

  it('reports the earliest failure, whichever worker answers first', async () => {
    const rules = loadRules({
      rules: 'lambda',
      with: [patch('property few-cells\n  There are few cells.\n\n  always S, P\n  |S| < 8\n')],
    });
    let delay = 200;
    const lateFirst: Workers = {
      count: 3,
      test: async (campaign, indices) => {
        await new Promise((resolve) => setTimeout(resolve, (delay /= 2)));
        return indices.map((index) => huntFor(campaign)(index).report);
      },
    };
    const alone = await fuzzWith(rules, { seed: 3 });
    expect(alone.finding?.index).toBeGreaterThan(24);
    expect(await fuzzWith(rules, { seed: 3 }, lateFirst)).toEqual(alone);
  });

  it('is the sum of its shards', async () => {
    const options = { seed: 5, programs: 20, jobs: 1 };
    const shards = await Promise.all(
      [1, 2, 3].map((index) => fuzz(lambda, { ...options, shard: { index, count: 3 } })),
    );
    expect(shards.map(({ programs }) => programs)).toEqual([7, 7, 6]);
    expect(shards.reduce((sum, { steps }) => sum + steps, 0)).toBe((await fuzz(lambda, options)).steps);
  });

  it('fails if it tested nothing', async () => {
    const untyped = loadRules({ rules: 'lambda', without: ['T-Int', 'T-Unit', 'T-Var'] });
    expect(await fuzz(untyped, { programs: 1, jobs: 1 })).toMatchObject({ status: 'empty', programs: 0, missing: 1 });
    const lawless = loadRules({
      rules: 'lambda',
      without: ['preservation', 'progress', 'store-extension', 'well-typed'],
    });
    await expect(fuzz(lawless, { jobs: 1 })).rejects.toThrow('has no property');
  });

  it('gives a failure that it is told to stop shrinking', async () => {
    const stop = new AbortController();
    const rules = loadRules({ without: ['await-done'] });
    const onProgress = ({ lines }: { lines?: number }) => lines !== undefined && stop.abort();
    const { program, schedule, shrunk } = found(
      await fuzz(rules, { seed: 1, signal: stop.signal, onProgress }),
      'violation',
    );
    expect(shrunk).toBe(false);
    expect(run(rules, program, { replay: schedule }).status).toBe('stuck');
  });
});

describe('against another set', () => {
  it('finds an outcome that no schedule of the other has', async () => {
    const rules = planted('a queue is last in, first out');
    const { program, schedule, side, outcome } = found(
      await fuzz(rules, { seed: 1, against: ray, jobs: 1 }),
      'outcome',
    );
    const [own, other] = side === 'rules' ? [rules, ray] : [ray, rules];
    expect(linesOf(program)).toBeLessThanOrEqual(12);
    expect(run(own, program, { replay: schedule })).toMatchObject(outcome);
    const explored = await explore(other, program);
    expect(explored.complete).toBe(true);
    expect(explored.outcomes).not.toContainEqual(outcome);
  });

  it('does not mistake other steps for other outcomes', async () => {
    const quicker = patch(`replace rule E-Assign
  An assignment binds its value at once.

  L(x) = o
  H(o) = ⟨σ, FM⟩
  ---
  H, ⟨L, let x' = x.f = y in e⟩^l → H[o ↦ ⟨σ, FM[f ↦ L(y)]⟩], ⟨L[x' ↦ L(y)], e⟩^l
`);
    const { status, coverage } = await fuzz(loadRules({ with: [quicker] }), {
      seed: 1,
      programs: 20,
      against: ray,
      jobs: 1,
    });
    expect(status).toBe('passed');
    expect(coverage.reduction['E-Assign']).toBeGreaterThan(0);
  });

  it('finds a program that only the other accepts', async () => {
    const against = loadRules({ with: ['close'] });
    const { side, program } = found(await fuzz(ray, { seed: 1, against, jobs: 1 }), 'refusal');
    expect(side).toBe('rules');
    expect(program).toContain('close(');
  });
});

it('a schedule shrinks to the changes of thread that matter', () => {
  const steps = (threads: string) => [...threads].map((thread) => ({ thread: Number(thread), alternative: 0 }));
  // Two threads of four steps each, which fail if 1 steps between two steps of 0.
  const follow = (plan: readonly { thread: number }[]) => {
    let order = plan.map(({ thread }) => thread).join('');
    for (const thread of [order.at(-1) ?? '0', '0', '1']) order += thread.repeat(5 - order.split(thread).length);
    return /01+0/.test(order) ? steps(order) : undefined;
  };
  expect(turnsOf(shrinkSchedule(steps('01010101'), follow)).map(([{ thread }]) => thread)).toEqual([0, 1, 0]);
});

describe('the planted faults', () => {
  it('all still fit the rules', () => {
    expect(FAULTS.map((fault) => plant(fault).name).length).toBeGreaterThanOrEqual(20);
  });

  it('are refused once they do not', () => {
    expect(() => plant({ ...FAULTS[0], edit: ['no such text', ''] })).toThrow('not 0 times');
  });
});
