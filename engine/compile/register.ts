import type { Expr, Graph } from './graph.js';
import type { Writer } from './writer.js';

/** A variable of the generated code, and its value before it is assigned. A draft is updated in place. */
export interface Register {
  readonly place: string;
  readonly value: Expr;
}

function isPartOf(expr: Expr, whole: Expr): boolean {
  return expr.field !== undefined && (expr.args[0] === whole || isPartOf(expr.args[0], whole));
}

/** Whether `value` only puts constants and parts of the node `old` together in a new way. */
function rearranges(value: Expr, old: Expr): boolean {
  const leavesOf = (expr: Expr): Expr[] =>
    expr.isMade ? expr.args.flatMap(leavesOf) : expr.constant || expr === old ? [] : [expr];
  const leaves = leavesOf(value);
  return value.isMade === true && leaves.length > 0 && leaves.every((leaf) => isPartOf(leaf, old));
}

/** Code in a loop is rearranged in the same way on every round, so each node keeps what it became. */
function recalled(writer: Writer, graph: Graph, old: Expr, value: Expr): string {
  const [node, name] = [writer.use(old), graph.name('recalled')];
  const site = graph.hoisted(`newSite(/* ${value.id} */)`).render();
  writer.line(`let ${name} = recall(${node}, ${site});`);
  writer.block(`if (${name} === undefined)`, (first) =>
    first.line(`${name} = keep(${node}, ${site}, ${first.use(value)});`),
  );
  return name;
}

/** Computes now whatever the new value needs, and gives the statement that stores it. */
export function assignment(writer: Writer, graph: Graph, { place, value: old }: Register, value: Expr): string {
  const updates: Expr[] = [];
  let base = value;
  for (; old.isDraft === true && base.isUpdate === true; base = base.args[0]) updates.unshift(base);
  if (updates.length === 0)
    return `${place} = ${rearranges(value, old) ? recalled(writer, graph, old, value) : writer.use(value)};`;
  const start = base === old ? writer.peek(base) : writer.use(base);
  const puts = updates.map(({ args }) => {
    const [key, item, ignored] = args.slice(1).map((arg) => writer.use(arg));
    return `${args.length > 3 ? `if (${key} !== ${ignored}) ` : ''}map = map.put(${key}.index, ${item});`;
  });
  return `{ let map = ${start}; ${puts.join(' ')} ${base === old ? `if (map !== ${start}) ` : ''}${place} = map; }`;
}
