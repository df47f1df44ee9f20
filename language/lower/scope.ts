import type { Signature } from '../../engine/rules/signature.js';
import type { Name } from '../../engine/terms/value.js';

export interface Variable {
  readonly written: string;
  /** Unique in its method. */
  readonly name: Name;
  readonly kind: 'val' | 'var' | 'let' | 'parameter' | 'predefined';
  /** How many `rasync` bodies enclose its declaration. */
  readonly depth: number;
  /** How many assignments to it have been lowered so far. */
  assignments: number;
}

/** Names that the rules or the initial configuration bind. */
const TAKEN = ['r', '_', 'start', 'this'];

/** The variables of one method, or of main. Renames binders apart. */
export class Scope {
  private readonly uses = new Map(TAKEN.map((stem) => [stem, 1]));
  private readonly visible = new Map<string, Variable[]>();
  private readonly declared: Variable[] = [];
  private readonly byName = new Map<Name, Variable>();

  constructor(
    private readonly signature: Signature,
    predefined: 'start' | 'this',
  ) {
    const name = signature.name('Var', predefined);
    this.declare({ written: predefined, name, kind: 'predefined', depth: 0, assignments: 0 });
  }

  /** A name for a binder that the user wrote: `x`, then `x%2`. */
  rename(stem: string): Name {
    const count = this.count(stem);
    return this.signature.name('Var', count === 1 ? stem : `${stem}%${count}`);
  }

  temporary(stem = ''): Name {
    return this.signature.name('Var', `${stem}%${this.count(stem)}`);
  }

  declare(variable: Variable): void {
    const shadowed = this.visible.get(variable.written);
    if (shadowed === undefined) this.visible.set(variable.written, [variable]);
    else shadowed.push(variable);
    this.declared.push(variable);
    this.byName.set(variable.name, variable);
  }

  find(written: string): Variable | undefined {
    return this.visible.get(written)?.at(-1);
  }

  /** Nothing, for a temporary. */
  variableNamed(name: Name): Variable | undefined {
    return this.byName.get(name);
  }

  visibleNames(): string[] {
    return this.declared.map(({ written }) => written);
  }

  /** Gives what `leave` takes to forget the declarations made in between. */
  enter(): number {
    return this.declared.length;
  }

  leave(entered: number): void {
    for (const { written } of this.declared.splice(entered)) this.visible.get(written)?.pop();
  }

  private count(stem: string): number {
    const count = (this.uses.get(stem) ?? 0) + 1;
    this.uses.set(stem, count);
    return count;
  }
}
