import type { Constructor } from '../../engine/rules/signature.js';
import { didYouMean } from '../../engine/nearest.js';
import { formsOf } from '../forms.js';
import { itemsOf, type Token, type TypeSyntax } from '../read/tree.js';
import type { Placed, Terms } from './terms.js';

export const BUILT_IN_TYPES: ReadonlySet<string> = new Set(['Int', 'Boolean', 'Observable', 'Option', 'List']);

/** The types that a program can write: its classes, and the rule set's type constructors. */
export class Types {
  private readonly forms: ReadonlyMap<string, readonly Constructor[]>;

  constructor(
    private readonly terms: Terms,
    private readonly classes: ReadonlySet<string>,
  ) {
    this.forms = formsOf(terms.signature, 'Type');
  }

  className(name: Token): Placed {
    if (this.classes.has(name.value)) return this.terms.name('Class', name);
    const notes = didYouMean(name.value, this.classes);
    return this.terms.locator.refuse('unknown-class', `unknown class \`${name.value}\``, name, notes);
  }

  lower(type: TypeSyntax): Placed {
    const { locator, signature } = this.terms;
    const word = type.name.value;
    const args = itemsOf(type.args);
    if (this.classes.has(word)) {
      if (args.length > 0) locator.refuse('type-arguments', `class \`${word}\` takes no type arguments`, type);
      return this.className(type.name);
    }
    const candidates = this.forms.get(word) ?? this.refuseUnknown(type.name);
    const { name, argSorts } = candidates.find((form) => form.argSorts.length === args.length) ?? candidates[0];
    if (!argSorts.every((sort) => signature.includes('Type', sort))) {
      locator.refuse('no-syntax', `a program cannot write the type \`${word}\`: not all its arguments are types`, type);
    }
    if (argSorts.length !== args.length) {
      const usage = argSorts.length === 0 ? word : `${word}[${argSorts.map(() => 'type').join(', ')}]`;
      locator.refuse('type-arguments', `wrong number of type arguments: expected \`${usage}\``, type);
    }
    return this.terms.node(name, type, ...args.map((arg) => this.lower(arg)));
  }

  private refuseUnknown(name: Token): never {
    const { locator } = this.terms;
    if (BUILT_IN_TYPES.has(name.value)) {
      locator.refuse('no-syntax', `this rule set has no syntax for the type \`${name.value}\``, name);
    }
    const notes = didYouMean(name.value, [...this.classes, ...this.forms.keys()]);
    return locator.refuse('unknown-type', `unknown type \`${name.value}\``, name, notes);
  }
}
