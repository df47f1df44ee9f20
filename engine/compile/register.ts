import type { Expr } from './graph.js';
import type { Writer } from './writer.js';

/** A variable of the generated code, and its value before it is assigned. A draft is updated in place. */
export interface Register {
  readonly place: string;
  readonly value: Expr;
}

/** Computes now whatever the new value needs, and gives the statement that stores it. */
export function assignment(writer: Writer, { place, value: old }: Register, value: Expr): string {
  const updates: Expr[] = [];
  let base = value;
  for (; old.isDraft === true && base.isUpdate === true; base = base.args[0]) updates.unshift(base);
  if (updates.length === 0) return `${place} = ${writer.use(value)};`;
  const start = base === old ? writer.peek(base) : writer.use(base);
  const puts = updates.map(({ args }) => {
    const [key, item, ignored] = args.slice(1).map((arg) => writer.use(arg));
    return `${args.length > 3 ? `if (${key} !== ${ignored}) ` : ''}map = map.put(${key}.index, ${item});`;
  });
  return `{ let map = ${start}; ${puts.join(' ')} ${base === old ? `if (map !== ${start}) ` : ''}${place} = map; }`;
}
