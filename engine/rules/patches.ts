import type { PatchItem, Span } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { didYouMean } from '../nearest.js';
import { readUse } from '../notation/declarations.js';
import type { Action, ItemKind, TextItem } from '../notation/items.js';
import type { Module, ModulePlan } from './modules.js';

/** An item of a module, whether it was written or came as data. */
export interface Change {
  readonly module: string;
  readonly action: Action;
  readonly kind: ItemKind;
  /** For `use` the role, and for `given` that word. */
  readonly name: string;
  readonly at?: Span;
  readonly when: readonly string[];
  readonly item: TextItem | PatchItem;
}

/** The change that last defined a name, and those before it. */
export interface Slot extends Change {
  readonly previous?: Slot;
  readonly redefinitions: number;
}

export function isText(item: TextItem | PatchItem): item is TextItem {
  return 'lines' in item;
}

export function place(at: Span | undefined): string {
  return at === undefined ? '' : ` at ${at.file}:${at.line}`;
}

function subjectOf(item: TextItem | PatchItem): Pick<Change, 'action' | 'kind' | 'name' | 'at'> {
  if (isText(item))
    return { ...item, name: item.kind === 'use' ? readUse(item).role : item.kind === 'given' ? 'given' : item.name };
  switch (item.action) {
    case 'remove':
      return item;
    case 'replace-constructor':
      return { action: 'replace', kind: 'constructor', name: item.declaration.name, at: item.at };
    case 'extend-sort':
    case 'extend-helper':
      return {
        action: 'extend',
        kind: item.action === 'extend-sort' ? 'sort' : 'helper',
        name: item.name,
        at: item.at,
      };
    default: {
      const { action, item: defined } = item;
      const name = defined.kind === 'use' ? defined.role : defined.kind === 'given' ? 'given' : defined.name;
      return { action, kind: defined.kind, name, at: item.at ?? defined.at };
    }
  }
}

const PHASES: readonly Action[] = ['remove', 'add', 'replace', 'extend'];

/** A module's changes, in an order that does not depend on how they are spread over its files. */
export function changesOf({ name: module, items, manifest }: Module): Change[] {
  const changes = items.map((item): Change => {
    const { action, kind, name, at } = subjectOf(item);
    return { module, action, kind, name, at, when: item.when ?? [], item };
  });
  const order = manifest?.order ?? [];
  const names = changes.map(({ name }) => name);
  const unknown = order.find((name) => !names.includes(name));
  if (unknown !== undefined)
    refuse(
      'unknown-rule',
      `\`order\` names ${unknown}, which ${module} does not have`,
      manifest?.at,
      didYouMean(unknown, names),
    );
  const rank = ({ name }: Change): number => (order.includes(name) ? order.indexOf(name) : order.length);
  return changes.sort((a, b) => PHASES.indexOf(a.action) - PHASES.indexOf(b.action) || rank(a) - rank(b));
}

/** Applies modules by name alone. Nothing in an item is read here, so a rule that is removed need not make sense. */
export class Patched {
  /** Every change to a sort or a constructor, in order. */
  readonly syntaxChanges: Change[] = [];
  private readonly tables = new Map<ItemKind, Map<string, Slot>>();
  /** Why a name is no longer there. */
  private readonly gone = new Map<string, string>();

  constructor(private readonly plan: ModulePlan) {
    const modules = [...plan.base, ...plan.added];
    const position = (name: string): number => modules.findIndex((module) => module.name === name);
    const turns = modules.map((): Change[] => []);
    const deferred = modules.map((): Change[] => []);
    modules.forEach((module, index) => {
      for (const change of changesOf(module).filter(({ when }) => when.every((name) => position(name) >= 0))) {
        const last = Math.max(index, ...change.when.map(position));
        (last === index ? turns : deferred)[last].push(change);
      }
    });
    for (const { kind, name, module, action } of plan.leftOut.flatMap(changesOf)) {
      if (action === 'add') this.gone.set(`${kind} ${name}`, `it belongs to ${module}, which was left out`);
    }
    modules.forEach((_, index) => {
      for (const change of [...turns[index], ...deferred[index]]) this.apply(change);
      if (index === plan.base.length - 1) for (const name of plan.withoutItems) this.leaveOut(name);
    });
  }

  /** In reading order. */
  slots(kind: ItemKind): Slot[] {
    return [...this.table(kind).values()];
  }

  private table(kind: ItemKind): Map<string, Slot> {
    const table = this.tables.get(kind) ?? new Map<string, Slot>();
    this.tables.set(kind, table);
    return table;
  }

  private leaveOut(name: string): void {
    const kinds = (['rule', 'property'] as const).filter(
      (kind) => this.table(kind).delete(name) || this.gone.has(`${kind} ${name}`),
    );
    for (const kind of kinds) this.gone.set(`${kind} ${name}`, `it was left out by --without ${name}`);
    if (kinds.length > 0) return;
    const known = [
      ...this.plan.base.filter(({ kind }) => kind !== 'set'),
      ...this.slots('rule'),
      ...this.slots('property'),
    ];
    const later = this.plan.added.find((module) => changesOf(module).some((change) => change.name === name));
    const names = known.map((each) => each.name);
    const notes = later ? [`${later.name} adds it, but --with is applied after --without`] : didYouMean(name, names);
    refuse(
      'unknown-name',
      `cannot leave out ${name}: ${this.plan.set.name} has no repair, variant, rule or property of that name`,
      undefined,
      notes,
    );
  }

  private apply(change: Change): void {
    const { action, kind, name, at } = change;
    if (kind === 'sort' || kind === 'constructor') this.syntaxChanges.push(change);
    if (kind === 'constructor') return;
    const table = this.table(kind);
    const previous = table.get(name);
    const subject =
      kind === 'use' ? `the role ${name}` : kind === 'given' ? 'the given metavariable' : `${kind} ${name}`;
    if (action === 'add' && previous !== undefined) {
      const operand = kind === 'use' || kind === 'given' ? '…' : name;
      refuse('duplicate-name', `${subject} is already defined by ${previous.module}${place(previous.at)}`, at, [
        `to change it, write \`replace ${kind} ${operand}\`; otherwise choose another name`,
      ]);
    }
    if (action !== 'add' && previous === undefined) {
      const reason = this.gone.get(`${kind} ${name}`);
      const advice = action === 'replace' ? ['to add it, drop the word `replace`'] : [];
      const notes = reason === undefined ? [...didYouMean(name, table.keys()), ...advice] : advice;
      refuse('nothing-to-change', `cannot ${action} ${subject}: ${reason ?? 'there is none'}`, at, notes);
    }
    if (action === 'remove') {
      table.delete(name);
      this.gone.set(`${kind} ${name}`, `it was removed by ${change.module}${place(at)}`);
    } else {
      const redefinitions = previous === undefined ? 0 : previous.redefinitions + 1;
      if (redefinitions > LIMITS.redefinitions)
        refuse('limit', `${subject} may be changed at most ${LIMITS.redefinitions} times`, at);
      table.set(name, { ...change, previous, redefinitions });
    }
  }
}
