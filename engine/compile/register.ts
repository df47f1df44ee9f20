import type { Expr, Graph } from './graph.js';
import type { Writer } from './writer.js';

/** A variable of the generated code, and its value before it is assigned. */
export interface Register {
  readonly place: string;
  readonly value: Expr;
  /** For a map that is updated in place: the method of NameMap by which another map is taken into the register. */
  readonly takes?: 'claim' | 'freeze';
}

function isPartOf(expr: Expr, whole: Expr): boolean {
  return expr === whole || (expr.field !== undefined && isPartOf(expr.args[0], whole));
}

/** Whether `value` only puts constants, `old` and its parts together in a new way. */
function rearranges(value: Expr, old: Expr): boolean {
  const leavesOf = (expr: Expr): Expr[] => (expr.isMade ? expr.args.flatMap(leavesOf) : expr.constant ? [] : [expr]);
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

/**
 * Computes now whatever new values need, and gathers the statements that store them. Those change drafts, so they
 * must come after everything that reads the old state.
 */
export class Stores {
  readonly statements: string[] = [];

  /**
   * `ownsMaps` says that the new values are the only holders of the maps in them, however deep. What is built from
   * one of the `code` terms alone is built once, wherever it is stored.
   */
  constructor(
    private readonly writer: Writer,
    private readonly graph: Graph,
    private readonly ownsMaps = false,
    private readonly code: readonly Expr[] = [],
  ) {}

  assign({ place, value: old, takes }: Register, value: Expr): void {
    const { writer, statements } = this;
    if (value === old) return;
    if (takes === undefined) {
      const code = rearranges(value, old) ? recalled(writer, this.graph, old, value) : this.use(value);
      return void statements.push(`${place} = ${code};`);
    }
    const isPut = ({ change }: Expr): boolean => change === 'set' || change === 'setAll';
    const { base, changes } = this.changesOf(value, isPut, 'map', 'map = ');
    const start = base === old ? writer.peek(base) : `${writer.use(base)}.${takes}()`;
    statements.push(
      `{ let map = ${start}; ${changes} ${base === old ? `if (map !== ${start}) ` : ''}${place} = map; }`,
    );
  }

  /** Code for a value that is whole only once the statements have run. */
  use(value: Expr): string {
    return this.writer.use(this.reusing(value));
  }

  /** The value, with the terms in it recalled that can be, and each changed map as a draft still to be changed. */
  private reusing(value: Expr): Expr {
    const { writer, graph } = this;
    if (writer.has(value)) return value;
    const source = this.code.find((term) => rearranges(value, term));
    if (source !== undefined) return graph.text(recalled(writer, graph, source, value));
    if (value.isMade) {
      return graph.make(
        value.tag as number,
        value.args.map((arg) => this.reusing(arg)),
      );
    }
    const isChange = (step: Expr): boolean => step.change !== undefined && !writer.has(step);
    if (!this.ownsMaps || !isChange(value)) return value;
    const draft = graph.variable();
    const { base, changes } = this.changesOf(value, isChange, draft.render(), '');
    writer.line(`const ${draft.render()} = ${writer.use(base)}.thaw();`);
    this.statements.push(changes);
    return draft;
  }

  /** Splits a map into the one that it starts from and the statements that make its changes to `map`. */
  private changesOf(
    value: Expr,
    isChange: (step: Expr) => boolean,
    map: string,
    assigned: string,
  ): { base: Expr; changes: string } {
    if (!isChange(value)) return { base: value, changes: '' };
    const { writer } = this;
    const { base, changes } = this.changesOf(value.args[0], isChange, map, assigned);
    const key = writer.use(value.args[1]);
    if (value.change === 'remove') return { base, changes: `${changes} ${map}.remove(${key}.index);` };
    if (value.change === 'setAll') return { base, changes: `${changes} ${assigned}${map}.putAll(${key});` };
    const unless = value.args.length > 3 ? `if (${key} !== ${writer.use(value.args[3])}) ` : '';
    return { base, changes: `${changes} ${unless}${assigned}${map}.put(${key}.index, ${this.use(value.args[2])});` };
  }
}
