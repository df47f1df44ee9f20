import { deriveSeed } from '../../engine/random.js';
import { type Violation, drive } from '../../engine/run/drive.js';
import { Machine, type StepEvent } from '../../engine/run/machine.js';
import type { Scheduler, Thread } from '../../engine/run/scheduler.js';
import type { State } from '../../engine/program.js';
import type { Choice } from '../../engine/schedule/choices.js';
import type { Semantics } from '../../engine/semantics.js';
import { PctScheduler } from '../../schedulers/pct.js';
import { RandomScheduler } from '../../schedulers/random.js';

/** Keeps to a plan, skipping what cannot be done. After it, a thread runs for as long as it can, the oldest first. */
export class Follower implements Scheduler {
  private readonly threads = new Map<number, Thread>();
  private skipped = 0;
  private planned: Choice | undefined = undefined;
  private current = 0;

  constructor(private readonly plan: readonly Choice[] = []) {}

  add(thread: Thread): void {
    this.threads.set(thread.id, thread);
  }

  remove(thread: Thread): void {
    this.threads.delete(thread.id);
  }

  next(step: number): Thread {
    const { plan, threads } = this;
    while ((this.planned = plan.at(step + this.skipped)) && !threads.has(this.planned.thread)) this.skipped++;
    this.current = this.planned?.thread ?? (threads.has(this.current) ? this.current : Math.min(...threads.keys()));
    return threads.get(this.current) as Thread;
  }

  choose(rules: readonly string[]): number {
    return Math.min(this.planned?.alternative ?? 0, rules.length - 1);
  }
}

/** The `round`th schedule of a program: starving, so that work piles up for the young threads; random; then PCT. */
export function schedulerFor(seed: number, round: number, expectedSteps: number): Scheduler {
  if (round === 0) return new Follower();
  const own = deriveSeed(seed, round);
  return round % 2 === 1 ? new RandomScheduler(own) : new PctScheduler(own, 1 + (own % 3), Math.max(1, expectedSteps));
}

export interface Run {
  readonly machine: Machine;
  readonly choices: readonly Choice[];
  readonly fired: ReadonlySet<string>;
  /** Whether another scheduler could have done otherwise. */
  readonly hadChoice: boolean;
  readonly violation?: Violation;
}

export function runOnce(
  semantics: Semantics,
  start: State,
  scheduler: Scheduler,
  options: { readonly maxSteps: number; readonly verify: boolean },
): Run {
  const machine = new Machine(semantics, start, scheduler);
  const choices: Choice[] = [];
  const fired = new Set<string>();
  let hadChoice = start.threads.length > 1;
  const onStep = ({ thread, alternative, alternatives, successor }: StepEvent): void => {
    choices.push({ thread: thread.id, alternative, rule: successor.rule });
    for (const rule of successor.rules) fired.add(rule);
    hadChoice ||= alternatives > 1 || successor.spawned.length > 0;
  };
  const violation = drive(machine, { ...options, onStep });
  return { machine, choices, fired, hadChoice, violation };
}
