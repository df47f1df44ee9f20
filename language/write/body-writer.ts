import { refuse } from '../../engine/diagnostic.js';
import { LIMITS } from '../../engine/limits.js';
import type { Signature } from '../../engine/rules/signature.js';
import { Hole, Name, Node, stemOf, unpack, type Value } from '../../engine/terms/value.js';
import { writeNode } from './constructors.js';
import { Lines } from './lines.js';
import { braces, isShort, PREFIX, type Text, tight } from './text.js';
import { isWritable, Variables } from './variables.js';
import { typeText } from './words.js';

/** Where a value goes: whether anything reads it, and the stem of the variable that would name it if an observable. */
export interface Destination {
  readonly used: boolean;
  readonly stem: string;
  /** It is known to be a Boolean. */
  readonly isLogical?: boolean;
}

export interface Block {
  readonly lines: string[];
  /** Set if the block is one expression. */
  readonly only?: Text;
}

function isInert(term: Value, lines: Lines): boolean {
  return term instanceof Name ? lines.peek(term) === undefined : !(term instanceof Node);
}

/** Writes the body of one method, or of main. */
export class BodyWriter {
  readonly variables: Variables;
  /** How many assignments to variables have been written. What holds one is never folded past another operand. */
  assignments = 0;
  private readonly literals = new Map<Name, Text>();
  private depth = 0;

  constructor(
    readonly signature: Signature,
    body: Value,
    /** What the rules bind a frame's last expression to, and so call an observable that is made there. */
    private readonly tailStem = 'r',
  ) {
    this.variables = new Variables(signature, body);
  }

  /** The intersection keeps TypeScript from concluding that a term of another constructor is no Node. */
  is(term: Value | undefined, constructor: string): term is Node & { readonly constructor: typeof Node } {
    return term instanceof Node && this.signature.constructorAt(term.tag)?.name === constructor;
  }

  /** The body of a method or an rasync. */
  frame(body: Value, used: boolean): Block {
    const copies = this.variables.copiedBy(body).map((name) => this.variables.written(name));
    const block = this.block(body, { used, stem: this.tailStem });
    return copies.length === 0 ? block : { lines: [...copies.map((name) => `var ${name} = ${name}`), ...block.lines] };
  }

  block(body: Value, destination: Destination): Block {
    if (++this.depth > LIMITS.programNesting) {
      refuse('limit', `the program nests deeper than the limit of ${LIMITS.programNesting} levels`);
    }
    const lines = new Lines();
    let tail = this.writeBindings(body, lines);
    if (destination.isLogical === true && this.is(tail, 'Ascribe') && this.is(tail.b, 'BooleanType')) {
      tail = tail.a as Value;
    }
    const isDropped = !destination.used && isInert(this.withoutNeedlessType(tail), lines);
    const last = isDropped ? undefined : this.expression(tail, lines, destination);
    if (last !== undefined) lines.add(last.text);
    this.depth--;
    const written = lines.finish();
    return { lines: written, only: written.length === 1 ? last : undefined };
  }

  expression(written: Value, lines: Lines, destination: Destination): Text {
    const term = this.withoutNeedlessType(written);
    if (typeof term === 'number') return term < 0 ? { text: String(term), level: PREFIX } : tight(String(term));
    if (typeof term === 'boolean') return tight(String(term));
    if (term instanceof Name) return this.operands([term], lines)[0];
    if (this.is(term, 'Let')) return tight(braces(this.block(term, destination).lines));
    const text = writeNode(this, term as Node, lines, destination);
    const { stem } = destination;
    return this.is(term, 'RAsync') && isWritable(stem) ? tight(`{ val ${stem} = ${text.text}; ${stem} }`) : text;
  }

  /** Folds from the last operand back, since the last is on top. */
  operands(names: readonly Name[], lines: Lines): Text[] {
    const texts = names.toReversed().map((name) => {
      const folded = this.variables.usage(name).assignments === 0 ? lines.take(name) : undefined;
      return folded ?? this.unfolded(name);
    });
    return texts.reverse();
  }

  unfolded(name: Name): Text {
    return this.literals.get(name) ?? tight(this.variables.written(name));
  }

  /** Drops an annotation that says nothing, or that the front end made for the sake of its messages. */
  private withoutNeedlessType(term: Value): Value {
    if (!this.is(term, 'Ascribe')) return term;
    const [inner, type] = unpack(term);
    const isOwn = this.is(type, typeof inner === 'number' ? 'IntType' : 'BooleanType') && typeof inner !== 'object';
    const isInferred = type instanceof Hole || (this.is(inner, 'NilLiteral') && (type as Node).a instanceof Hole);
    return isOwn || isInferred || typeText(type, this.signature) === undefined ? this.withoutNeedlessType(inner) : term;
  }

  /** Writes a chain of `let`s, flattening those nested in it, and gives what it ends in. */
  private writeBindings(body: Value, lines: Lines): Value {
    const waiting: Node[] = [];
    let term = body;
    for (;;) {
      for (; this.is(term, 'Let'); term = term.b as Value) waiting.push(term);
      const binding = waiting.pop();
      if (binding === undefined) return term;
      this.writeBinding(binding.a as Name, this.withoutNeedlessType(term), lines);
      term = binding.c as Value;
    }
  }

  private writeBinding(name: Name, bound: Value, lines: Lines): void {
    const { binders, reads, assignments } = this.variables.usage(name);
    const isAnnotated = this.is(bound, 'Ascribe') && !this.is(bound.a, 'NilLiteral');
    const term = isAnnotated ? (bound.a as Value) : bound;
    const annotation = isAnnotated ? `: ${typeText(bound.b as Value, this.signature) ?? ''}` : '';
    const stem = stemOf(name);
    const isObservable = this.is(term, 'RAsync');
    const isNamed = isObservable && isWritable(stem);
    const namesIt = isNamed && this.variables.written(name) === stem;
    const assignmentsBefore = this.assignments;
    const used = isAnnotated || reads + assignments > 0;
    if (!used && isInert(term, lines)) return;
    const value = this.expression(term, lines, { used, stem: namesIt ? '' : stem });

    const declaration = (): string => {
      // A declaration would give its own name to an observable that has none.
      const text = !namesIt && value.text.startsWith('rasync') ? `{ ${value.text} }` : value.text;
      return `${assignments > 0 ? 'var' : 'val'} ${this.variables.written(name)}${annotation} = ${text}`;
    };
    const canFold = binders === 1 && reads === 1 && !isAnnotated && !isNamed && this.assignments === assignmentsBefore;
    if (!used && !namesIt) {
      lines.add(value.text);
    } else if (canFold && assignments === 0 && typeof term !== 'object') {
      this.literals.set(name, value);
    } else if (canFold && assignments <= 1 && isShort(value)) {
      lines.defer({ name, value, declaration });
    } else {
      lines.add(declaration());
    }
  }
}
