import type { Supply } from '../../engine/fuzz/supply.js';
import { Seq } from '../../engine/terms/seq.js';
import type { Name, Node, Value } from '../../engine/terms/value.js';
import { Block } from './block.js';

export interface Member {
  readonly name: Name;
  readonly type: Value;
}

export interface Method extends Member {
  readonly parameters: readonly Member[];
}

export interface Class {
  readonly name: Name;
  readonly fields: readonly Member[];
  readonly methods: readonly Method[];
}

/** The classes and types of one generated program. */
export class Classes {
  readonly all: Class[] = [];
  readonly int: Node;

  constructor(private readonly supply: Supply) {
    this.int = supply.signature.node('IntType');
  }

  /** Mostly Int, whose values show in an outcome and differ from one another. */
  type(depth = 2): Value {
    const { supply } = this;
    const { random, signature } = supply;
    if (supply.chance(0.5)) return this.int;
    const wrappers = ['OptionType', 'ListType', 'ObservableType'].filter((name) => signature.findConstructor(name));
    if (depth > 0 && supply.chance(0.5)) return signature.node(random.pick(wrappers), this.type(depth - 1));
    return this.all.length > 0 && supply.chance(0.3) ? random.pick(this.all).name : signature.node('BooleanType');
  }

  declare(withMethods: boolean): void {
    const { supply } = this;
    const several = <T>(least: number, most: number, make: (index: number) => T): T[] =>
      Array.from({ length: least + supply.random.below(most - least + 1) }, (_, index) => make(index));
    const fields = several(1, 2, (i) => ({ name: supply.fresh('Field', 'f'), type: i === 0 ? this.int : this.type() }));
    const methods = several(0, withMethods ? 2 : 0, () => ({
      name: supply.fresh('Method', 'm'),
      parameters: several(0, 2, () => ({ name: supply.fresh('Var', 'a'), type: this.type() })),
      type: this.type(),
    }));
    this.all.push({ name: supply.fresh('Class', 'C'), fields, methods });
  }

  table(): Value {
    const { signature } = this.supply;
    const declared = (constructor: string, members: readonly Member[]): Seq =>
      Seq.of(members.map(({ name, type }) => signature.node(constructor, name, type)));
    const entries = this.all.map(({ name, fields, methods }): [Name, Value] => {
      const definitions = methods.map((method) => {
        const parameters = declared('Param', method.parameters);
        return signature.node('MethodDecl', method.name, parameters, method.type, this.body(fields));
      });
      return [name, signature.node('ClassDecl', name, declared('FieldDecl', fields), Seq.of(definitions))];
    });
    return signature.map('ClassTable', entries);
  }

  /** Half of all methods change their object. */
  private body(fields: readonly Member[]): Value {
    const { supply } = this;
    const block = new Block(supply);
    if (supply.chance(0.5)) {
      const self = supply.signature.name('Var', 'this');
      const { name } = supply.random.pick(fields);
      block.bind('old', block.member(self, name.text));
      block.run('Assign', self, name, block.keep(supply.gap('Expr', 1)));
    }
    return block.end(supply.gap('Expr', 1 + supply.random.below(3)));
  }
}
