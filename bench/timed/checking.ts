import { drive } from '../../engine/run/drive.js';
import { Machine } from '../../engine/run/machine.js';
import { readSource } from '../../loader/text.js';
import { createScheduler } from '../../schedulers/index.js';
import { prepared, ray } from '../programs.js';
import { NO_LIMIT } from './runs.js';
import { medianMs } from './timing.js';

/** Five statements, which use the variables of the five before. */
function statements(i: number): string[] {
  return [
    `var x${i} = x${i - 1} * 2 + 1`,
    `val box${i} = new Box(x${i}, null)`,
    `if (box${i}.value > 10) { x${i} = box${i}.twice() } else { x${i} = 0 }`,
    `val list${i} = x${i} :: list${i - 1}`,
    `val stream${i} = rasync(stream${i - 1}) { while (await(stream${i - 1}).nonEmpty) { yield(list${i}.size) } }`,
  ];
}

/** Reading, lowering and checking a program of so many statements. */
export function timeCheck(count: number): number {
  const text = [
    'class Box { var value: Int; var next: Box; def twice(): Int = this.value * 2 }',
    'val x0 = 0; val list0 = List[Int](); val stream0 = start',
    ...Array.from({ length: Math.ceil(count / 5) }, (_, i) => statements(i + 1)).flat(),
    'x0',
  ].join('\n');
  ray();
  return medianMs(() => prepared({ file: 'generated.ray', text }));
}

export function timeVerify(path: string): { ms: number; steps: number } {
  const start = ray().start(prepared(readSource(path)));
  let steps = 0;
  const ms = medianMs(() => {
    const machine = new Machine(ray(), start, createScheduler('round-robin'));
    const violation = drive(machine, { maxSteps: NO_LIMIT, verify: true });
    if (violation !== undefined) throw new Error(`${path} violates ${violation.property.name}`);
    steps = machine.steps;
  });
  return { ms, steps };
}
