import type { Signature } from '../../engine/rules/signature.js';
import { Seq } from '../../engine/terms/seq.js';
import { Name, Node, stemOf, unpack, type Value } from '../../engine/terms/value.js';
import { formsOf } from '../forms.js';
import { BUILT_IN_WORDS, KEYWORDS } from '../read/vocabulary.js';

export interface Usage {
  binders: number;
  reads: number;
  assignments: number;
}

/** A method's or an rasync's body: what it binds and what it assigns. */
interface Frame {
  readonly bound: Set<Name>;
  readonly assigned: Set<Name>;
}

export function isWritable(name: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) && !KEYWORDS.has(name) && !BUILT_IN_WORDS.has(name);
}

/** How the variables of one method, or of main, are used, and the distinct names that they are written with. */
export class Variables {
  private readonly usages = new Map<Name, Usage>();
  private readonly frames = new Map<Value, Frame>();
  private readonly names = new Map<Name, string>();
  private readonly taken: Set<string>;
  private readonly suffixes = new Map<string, number>();

  constructor(signature: Signature, body: Value) {
    this.taken = new Set(['start', '_', ...formsOf(signature, 'Expr').keys()]);
    for (const predefined of ['start', 'this']) this.names.set(signature.name('Var', predefined), predefined);
    this.survey(signature, body);
    for (const frame of this.frames.keys()) {
      // Its copy reads it too.
      for (const name of this.copiedBy(frame)) this.usage(name).reads++;
    }
  }

  usage(name: Name): Usage {
    const usage = this.usages.get(name) ?? { binders: 0, reads: 0, assignments: 0 };
    this.usages.set(name, usage);
    return usage;
  }

  /** The outer variables that a body assigns. The core allows that, but program text must declare a copy. */
  copiedBy(body: Value): Name[] {
    const frame = this.frames.get(body);
    return frame === undefined ? [] : [...frame.assigned].filter((name) => !frame.bound.has(name));
  }

  written(name: Name): string {
    const text = this.names.get(name) ?? this.fresh(stemOf(name));
    this.names.set(name, text);
    return text;
  }

  fresh(stem: string): string {
    const base = isWritable(stem) ? stem : 't';
    let text = base;
    while (this.taken.has(text)) {
      const suffix = (this.suffixes.get(base) ?? 1) + 1;
      this.suffixes.set(base, suffix);
      text = `${base}${/\d$/.test(base) ? '_' : ''}${suffix}`;
    }
    this.taken.add(text);
    return text;
  }

  private newFrame(body: Value): [Value, Frame] {
    const frame = { bound: new Set<Name>(), assigned: new Set<Name>() };
    this.frames.set(body, frame);
    return [body, frame];
  }

  private survey(signature: Signature, body: Value): void {
    const work = [this.newFrame(body)];
    for (let item = work.pop(); item !== undefined; item = work.pop()) {
      const [term, frame] = item;
      if (term instanceof Name) this.usage(term).reads++;
      let parts = term instanceof Seq ? term.toArray() : [];
      if (term instanceof Node) {
        parts = unpack(term);
        const constructor = signature.constructorAt(term.tag)?.name;
        if (constructor === 'RAsync') work.push(this.newFrame(parts.pop() as Value));
        if (constructor === 'Let' || constructor === 'Set') {
          const name = parts.shift() as Name;
          (constructor === 'Let' ? frame.bound : frame.assigned).add(name);
          this.usage(name)[constructor === 'Let' ? 'binders' : 'assignments']++;
        }
      }
      for (const part of parts) work.push([part, frame]);
    }
  }
}
