// Generated from spec/configuration.schema.json by scripts/generate.ts. Do not edit.

/**
 * A state of the whole machine.
 */
export type Configuration = {
  kind: 'Configuration';
  H: Heap;
  P: Stack[];
};
/**
 * What an address refers to.
 */
export type HeapObject =
  | {
      kind: 'Object';
      σ: Type;
      FM: FieldMap;
    }
  | {
      kind: 'Observable';
      ψ: ObservableType;
      st: Status;
    };
/**
 * Types.
 */
export type Type =
  | Class
  | {
      kind: 'BooleanType';
    }
  | {
      kind: 'IntType';
    }
  | {
      kind: 'OptionType';
      σ: Type;
    }
  | {
      kind: 'ListType';
      σ: Type;
    }
  | {
      kind: 'ObservableType';
      σ: Type;
    };
/**
 * Class names.
 */
export type Class = string;
/**
 * What a variable, a field or an event holds.
 */
export type Value =
  | number
  | boolean
  | Address
  | {
      kind: 'Null';
    }
  | {
      kind: 'Some';
      v: Value;
    }
  | {
      kind: 'None';
    }
  | {
      kind: 'List';
      vs: Value[];
    };
/**
 * Heap addresses.
 */
export type Address = string;
/**
 * Observable types.
 */
export type ObservableType = {
  kind: 'ObservableType';
  σ: Type;
};
/**
 * Whether an observable can still publish.
 */
export type Status =
  | {
      kind: 'Running';
      Fs: Frame[];
      Ss: Subscribers;
    }
  | {
      kind: 'Done';
      Ss: Subscribers;
    };
/**
 * Activation records.
 */
export type Frame =
  | {
      kind: 'Frame';
      L: Locals;
      e: Expr;
      l: Label;
    }
  | {
      kind: 'Caller';
      F: Frame;
      x: Var;
    };
/**
 * Expressions, in A-normal form.
 */
export type Expr =
  | number
  | boolean
  | Var
  | {
      kind: 'Null';
    }
  | {
      kind: 'Cond';
      x: Var;
      e: Expr;
      "e'": Expr;
    }
  | {
      kind: 'While';
      x: Var;
      e: Expr;
    }
  | {
      kind: 'Select';
      x: Var;
      f: Field;
    }
  | {
      kind: 'Assign';
      x: Var;
      f: Field;
      y: Var;
    }
  | {
      kind: 'Invoke';
      x: Var;
      m: Method;
      ys: Var[];
    }
  | {
      kind: 'New';
      C: Class;
      ys: Var[];
    }
  | {
      kind: 'Let';
      x: Var;
      e: Expr;
      "e'": Expr;
    }
  | {
      kind: 'RAsync';
      σ: Type;
      ys: Var[];
      e: Expr;
    }
  | {
      kind: 'Await';
      x: Var;
    }
  | {
      kind: 'Yield';
      x: Var;
    }
  | {
      kind: 'Binary';
      x: Var;
      op: Operator;
      y: Var;
    }
  | {
      kind: 'Unary';
      uop: UnaryOperator;
      x: Var;
    }
  | {
      kind: 'Set';
      x: Var;
      y: Var;
    }
  | {
      kind: 'NoneLiteral';
    }
  | {
      kind: 'NilLiteral';
    }
  | {
      kind: 'Ascribe';
      e: Expr;
      τ: Type;
    };
/**
 * Local variables.
 */
export type Var = string;
/**
 * Field names.
 */
export type Field = string;
/**
 * Method names.
 */
export type Method = string;
/**
 * Binary operators.
 */
export type Operator =
  | {
      kind: 'Add';
    }
  | {
      kind: 'Subtract';
    }
  | {
      kind: 'Multiply';
    }
  | {
      kind: 'Divide';
    }
  | {
      kind: 'Remainder';
    }
  | {
      kind: 'Less';
    }
  | {
      kind: 'LessOrEqual';
    }
  | {
      kind: 'Greater';
    }
  | {
      kind: 'GreaterOrEqual';
    }
  | {
      kind: 'Equal';
    }
  | {
      kind: 'NotEqual';
    }
  | {
      kind: 'Prepend';
    };
/**
 * Unary operators.
 */
export type UnaryOperator =
  | {
      kind: 'Not';
    }
  | {
      kind: 'Negate';
    }
  | {
      kind: 'Wrap';
    };
/**
 * A frame's kind.
 */
export type Label =
  | {
      kind: 'Sync';
    }
  | {
      kind: 'Async';
      o: Address;
      ps: Address[];
    };
/**
 * Frame stacks; each is one thread.
 */
export type Stack =
  | {
      kind: 'EmptyStack';
    }
  | {
      kind: 'Push';
      F: Frame;
      FS: Stack;
    };
/**
 * Class declarations.
 */
export type ClassDecl = {
  kind: 'ClassDecl';
  C: Class;
  fds: FieldDecl[];
  mds: MethodDecl[];
};
/**
 * Field declarations.
 */
export type FieldDecl = {
  kind: 'FieldDecl';
  f: Field;
  σ: Type;
};
/**
 * Method declarations.
 */
export type MethodDecl = {
  kind: 'MethodDecl';
  m: Method;
  pds: Param[];
  τ: Type;
  e: Expr;
};
/**
 * Parameters.
 */
export type Param = {
  kind: 'Param';
  x: Var;
  σ: Type;
};

/**
 * A configuration of the rule set ray.
 */
export interface ConfigurationFile {
  $schema?: string;
  format: 'raylab configuration';
  version: 1;
  configuration: Configuration;
  given?: ClassTable;
}
/**
 * The state that all threads share.
 */
export interface Heap {
  [k: string]: HeapObject;
}
/**
 * The fields of an object.
 */
export interface FieldMap {
  [k: string]: Value;
}
/**
 * The local variables of a frame. The wildcard _ is never stored.
 */
export interface Locals {
  [k: string]: Value;
}
/**
 * The subscribers that are not waiting, each with its queue.
 */
export interface Subscribers {
  [k: string]: Value[];
}
/**
 * Every class of the program, by name.
 */
export interface ClassTable {
  [k: string]: ClassDecl;
}
