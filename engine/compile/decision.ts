import type { Expr } from './graph.js';
import { type Writer, tagCode, tagTest } from './writer.js';

/** Writes what follows a success. Code that falls through backtracks. */
export type Rest = (writer: Writer) => void;

export type Step =
  | { readonly kind: 'tag'; readonly value: Expr; readonly tags: ReadonlySet<number> }
  | { readonly kind: 'guard'; readonly condition: Expr }
  /** Has effects or loops, so no test is moved across it. One that `repeats` can succeed more than once. */
  | { readonly kind: 'block'; readonly write: (writer: Writer, rest: Rest) => void; readonly repeats?: boolean };

/** One way through a rule. `succeed` is told what remains of the later paths that may apply as well. */
export interface Path {
  readonly steps: readonly Step[];
  readonly succeed: (writer: Writer, later: readonly Path[]) => void;
}

/** Paths that do not test a value are copied into every case of a switch on it; this bounds the copying. */
const MOST_COPIED = 3;

export function writeSteps(writer: Writer, steps: readonly Step[], rest: Rest, from = 0): void {
  const step = steps.at(from);
  if (step === undefined) return rest(writer);
  const next: Rest = (inner) => writeSteps(inner, steps, rest, from + 1);
  if (step.kind === 'block') step.write(writer, next);
  else if (step.kind === 'guard') writer.block(`if (${writer.use(step.condition)})`, next);
  else writer.block(`if (${tagTest(writer.use(step.value), step.tags)})`, next);
}

function movable({ steps }: Path): readonly Step[] {
  const block = steps.findIndex(({ kind }) => kind === 'block');
  return block < 0 ? steps : steps.slice(0, block);
}

function testsOf(path: Path, head: Step): Step[] {
  return movable(path).filter((step) =>
    step.kind === 'tag'
      ? head.kind === 'tag' && step.value === head.value
      : step.kind === 'guard' && head.kind === 'guard' && step.condition === head.condition,
  );
}

function past(path: Path, tests: readonly Step[]): Path {
  return { ...path, steps: path.steps.filter((step) => !tests.includes(step)) };
}

/** Writes the paths as a decision tree that reaches them in their order. `afterPath` undoes a failed path's effects. */
export function writePaths(
  writer: Writer,
  paths: readonly Path[],
  afterPath: string,
  later: readonly Path[] = [],
): void {
  if (paths.length === 0) return;
  const head = paths[0].steps.at(0);
  let taken = 1;
  if (head === undefined || head.kind === 'block') {
    writer.block('', (inner) =>
      writeSteps(inner, paths[0].steps, (end) => paths[0].succeed(end, [...paths.slice(1), ...later])),
    );
    if (afterPath !== '') writer.line(afterPath);
  } else {
    const tests = paths.map((path) => testsOf(path, head));
    const untested = tests.filter(({ length }) => length === 0).length;
    const takesAll = untested <= (head.kind === 'tag' ? MOST_COPIED : 0);
    taken = takesAll ? paths.length : tests.findIndex(({ length }) => length === 0);
    const remainders = paths.slice(0, taken).map((path, i) => past(path, tests[i]));
    const write =
      (chosen: readonly Path[]): Rest =>
      (inner) =>
        writePaths(inner, chosen, afterPath, [...paths.slice(taken), ...later]);
    if (head.kind === 'guard') writer.block(`if (${writer.use(head.condition)})`, write(remainders));
    else writeSwitch(writer, head.value, remainders, tests, write);
  }
  writePaths(writer, paths.slice(taken), afterPath, later);
}

function writeSwitch(
  writer: Writer,
  value: Expr,
  paths: readonly Path[],
  tests: readonly Step[][],
  write: (chosen: readonly Path[]) => Rest,
): void {
  const tagsOf = (step: Step): ReadonlySet<number> => (step as Step & { kind: 'tag' }).tags;
  const tested = new Set(paths.flatMap((_, i) => tests[i].flatMap((step) => [...tagsOf(step)])));
  const cases = new Map<string, { tags: Set<number>; chosen: Path[] }>();
  for (const tag of tested) {
    const admits = paths.map((_, i) => tests[i].every((step) => tagsOf(step).has(tag)));
    const key = admits.map(Number).join('');
    if (!cases.has(key)) cases.set(key, { tags: new Set(), chosen: paths.filter((_, i) => admits[i]) });
    cases.get(key)?.tags.add(tag);
  }
  const others = paths.filter((_, i) => tests[i].length === 0);
  const subject = writer.use(value);
  if (tested.size <= 3) {
    [...cases.values()].forEach(({ tags, chosen }, i) => {
      writer.block(`${i > 0 ? 'else ' : ''}if (${tagTest(subject, tags)})`, write(chosen));
    });
    if (others.length > 0) writer.block('else', write(others));
    return;
  }
  writer.block(`switch (${tagCode(subject, tested)})`, (body) => {
    for (const { tags, chosen } of cases.values()) {
      const isLeaf = chosen.length * 2 <= paths.length;
      body.block([...tags].map((tag) => `case ${tag}:`).join(' '), (inner) =>
        isLeaf ? inner.apart(write(chosen)) : write(chosen)(inner),
      );
      body.line('break;');
    }
    if (others.length > 0) body.block('default:', write(others));
  });
}
