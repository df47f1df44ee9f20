import type {
  Addition,
  ConstructorDeclaration,
  SortDeclaration,
  SortExtension,
  Span,
} from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { didYouMean } from '../nearest.js';
import { Roots } from '../notation/roots.js';
import {
  type Alternatives,
  readAlternatives,
  readConstructor,
  readSort,
  readSortHead,
  type SortHead,
  type SortScope,
} from '../notation/sorts.js';
import { type Change, isText, place } from './patches.js';

const MOST_NESTED_SORT = 8;

function dataOf({ item }: Change): SortDeclaration {
  return (item as Addition).item as SortDeclaration;
}

function headOf(change: Change): SortHead {
  if (isText(change.item)) return readSortHead(change.item);
  const { name, roots, shape } = dataOf(change);
  return { name, roots, alias: shape.kind === 'alias' ? shape.of : undefined, at: change.at };
}

/** The sorts of a rule set, after all patches. */
export class SortTable implements SortScope {
  readonly roots: Roots;
  private readonly heads = new Map<string, SortHead>();
  private readonly declared = new Map<string, SortDeclaration>();

  constructor(changes: readonly Change[]) {
    const definitions = new Map<string, number>();
    changes.forEach((change, index) => {
      if (change.kind !== 'sort' || change.action === 'extend') return;
      definitions.set(change.name, index);
      this.heads.set(change.name, headOf(change));
      if (/[*{}]/.test(change.name)) refuse('bad-name', `\`${change.name}\` is not a name for a sort`, change.at);
      if (this.heads.size > LIMITS.sorts)
        refuse('limit', `a rule set may have at most ${LIMITS.sorts} sorts`, change.at);
    });
    this.roots = this.gatherRoots();
    // Replacing a sort drops its earlier definition, and all that was added to it.
    changes.forEach((change, index) => {
      if (change.kind === 'constructor') this.changeConstructor(change);
      else if (index === definitions.get(change.name)) this.define(change);
      else if (index > (definitions.get(change.name) ?? 0)) this.extend(change);
    });
  }

  get declarations(): SortDeclaration[] {
    return [...this.heads.keys()].map((name) => this.declared.get(name) as SortDeclaration);
  }

  canonical(sort: string, at?: Span, depth = 0): string {
    if (sort === 'Int' || sort === 'Bool') return sort;
    if (depth > MOST_NESTED_SORT)
      refuse('sort-cycle', `sort ${sort} is defined by itself, or nested more than ${MOST_NESTED_SORT} deep`, at);
    if (sort.endsWith('*')) return `${this.canonical(sort.slice(0, -1), at, depth + 1)}*`;
    if (/^\{.*\}$/.test(sort)) return `{${this.canonical(sort.slice(1, -1), at, depth + 1)}}`;
    const head = this.heads.get(sort);
    if (head === undefined) {
      const owner = [...this.heads.values()].find(({ roots }) => roots.includes(sort));
      const notes = owner
        ? [`${sort} is a metavariable; its sort is ${owner.name}`]
        : didYouMean(sort, ['Int', 'Bool', ...this.heads.keys()]);
      refuse('unknown-sort', `unknown sort \`${sort}\``, at, notes);
    }
    return head.alias === undefined ? sort : this.canonical(head.alias, head.at, depth + 1);
  }

  private gatherRoots(): Roots {
    const owners = new Map<string, SortHead>();
    for (const head of this.heads.values()) {
      if ((head.name === 'Int' || head.name === 'Bool') && head.alias !== head.name) {
        refuse(
          'bad-sort',
          `${head.name} is built in, and can only be declared \`= ${head.name === 'Int' ? 'integer' : 'boolean'}\``,
          head.at,
        );
      }
      for (const root of head.roots) {
        const owner = owners.get(root);
        if (owner !== undefined)
          refuse('duplicate-root', `the root ${root} already belongs to sort ${owner.name}${place(owner.at)}`, head.at);
        owners.set(root, head);
      }
    }
    return new Roots(new Map([...owners].map(([root, { name, at }]) => [root, this.canonical(name, at)])));
  }

  private define(change: Change): void {
    const declaration = isText(change.item) ? readSort(change.item, this) : dataOf(change);
    const { shape } = declaration;
    this.declared.set(
      change.name,
      shape.kind === 'union' ? { ...declaration, shape: { ...shape, includes: [], constructors: [] } } : declaration,
    );
    if (shape.kind === 'union') this.addAlternatives(change, shape);
  }

  private extend(change: Change): void {
    this.addAlternatives(
      change,
      isText(change.item) ? readAlternatives(change.item.lines, this.roots) : (change.item as SortExtension),
    );
  }

  private addAlternatives({ name, at }: Change, { includes, constructors }: Alternatives): void {
    const shape = this.declared.get(name)?.shape;
    if (shape?.kind !== 'union') refuse('bad-sort', `sort ${name} has no alternatives, so it cannot be extended`, at);
    shape.includes = [...new Set([...shape.includes, ...includes])];
    for (const added of constructors) {
      const taken = this.allConstructors()
        .flat()
        .find((other) => other.name === added.name);
      if (taken !== undefined) {
        refuse('duplicate-name', `constructor ${added.name} is already defined${place(taken.at)}`, added.at, [
          `to change it, write \`replace constructor ${added.name}\`; otherwise choose another name`,
        ]);
      }
      shape.constructors.push(added);
    }
  }

  private allConstructors(): ConstructorDeclaration[][] {
    return [...this.declared.values()].flatMap(({ shape }) => (shape.kind === 'union' ? [shape.constructors] : []));
  }

  private changeConstructor({ action, name, item, at }: Change): void {
    const siblings = this.allConstructors().find((list) => list.some((declared) => declared.name === name));
    if (siblings === undefined) {
      const names = this.allConstructors()
        .flat()
        .map((declared) => declared.name);
      refuse('nothing-to-change', `cannot ${action} constructor ${name}: there is none`, at, didYouMean(name, names));
    }
    const index = siblings.findIndex((declared) => declared.name === name);
    if (action === 'remove') {
      siblings.splice(index, 1);
    } else if (isText(item)) {
      const replacement = item.lines.length === 1 ? readConstructor(item.lines[0], this.roots) : undefined;
      if (replacement?.name !== name)
        refuse('bad-constructor', `this takes one line, \`${name}: notation\`, and no description`, at);
      siblings[index] = replacement;
    } else if (item.action === 'replace-constructor') {
      siblings[index] = item.declaration;
    }
  }
}
