import type { Supply } from '../../engine/fuzz/supply.js';
import type { Name, Value } from '../../engine/terms/value.js';

/** A chain of `let`s under construction. */
export class Block {
  private readonly bindings: [Name, Value][] = [];

  constructor(private readonly supply: Supply) {}

  /** A variable that generated code may use. */
  bind(stem: string, value: Value): Name {
    return this.add(this.supply.fresh('Var', stem), value);
  }

  /** A variable that generated code leaves alone. */
  keep(value: Value, stem = 't'): Name {
    return this.add(this.supply.reserve('Var', stem), value);
  }

  /** Keeps the value of a constructor applied. */
  run(constructor: string, ...args: Value[]): Name {
    return this.keep(this.supply.signature.node(constructor, ...args));
  }

  operate(left: Name, operator: string, right: Name): Name {
    return this.run('Binary', left, this.supply.signature.node(operator), right);
  }

  member(receiver: Name, field: string): Value {
    const { signature } = this.supply;
    return signature.node('Select', receiver, signature.name('Field', field));
  }

  end(tail: Value): Value {
    return this.bindings.reduceRight(
      (rest, [name, value]) => this.supply.signature.node('Let', name, value, rest),
      tail,
    );
  }

  private add(name: Name, value: Value): Name {
    this.bindings.push([name, value]);
    return name;
  }
}
