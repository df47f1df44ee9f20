import { Layout } from '../../engine/print/layout.js';
import { quote } from '../../engine/print/quote.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import type { Constructor, Signature } from '../../engine/rules/signature.js';
import type { Journal } from '../../engine/run/journal.js';
import { NameMap } from '../../engine/terms/name-map.js';
import { Seq } from '../../engine/terms/seq.js';
import { equal } from '../../engine/terms/unify.js';
import { Node, type Value, stemOf, unpack } from '../../engine/terms/value.js';
import type { Term } from '../../spec/rule.generated.js';
import type { Drawing, Field } from '../protocol.js';
import { abridged, tokensOf } from './tokens.js';

/** By how many collections lie around a thing. Nothing deeper is opened, which also bounds the recursion here. */
const ENTRIES_SHOWN = [40, 40, 10, 6];
const ITEMS_SHOWN = [8, 8, 12, 6];
const CODE_ROOM = [400, 200, 70, 40];
const HEAD_LEVELS = 4;
const VALUE_ROOM = 60;

/** A value, and what stood in its place before the last step. Something new has no `was`. */
export interface Part {
  readonly meta: string;
  readonly sort: string;
  readonly value: Value;
  readonly was?: Value;
}

const differs = (value: Value, was: Value | undefined): boolean =>
  was === undefined || (was !== value && !equal(was, value));

/** The union with the most constructors is taken for the language's expressions. */
function codeSortOf({ declarations }: Signature): string | undefined {
  const sizes = declarations.map(({ shape }) => (shape.kind === 'union' ? shape.constructors.length : 0));
  return declarations.at(sizes.indexOf(Math.max(...sizes)))?.name;
}

/** Draws any rule set's state from its declarations: maps as tables, stacks and collections as lists, the rest as terms. */
export class Drawer {
  private readonly signature: Signature;
  private readonly codeSort: string | undefined;
  private readonly aliases = new Map<string, string>();

  constructor(
    private readonly ruleSet: RuleSet,
    journal: Journal,
  ) {
    this.signature = ruleSet.signature;
    this.codeSort = codeSortOf(this.signature);
    for (const [channel, name] of journal.names)
      if (typeof channel === 'object' && 'text' in channel) this.aliases.set(channel.text, name);
  }

  field({ meta, sort, value, was }: Part, depth = 0): Field {
    const root = meta.replace(/[\d_']+$/, '');
    const label = this.signature.declarations.find(({ roots }) => roots.includes(root))?.name ?? sort;
    return {
      meta,
      label: label.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').toLowerCase(),
      value: this.draw(value, was, sort, depth),
    };
  }

  draw(value: Value, was: Value | undefined, sort: string, depth = 0): Drawing {
    const changed = differs(value, was);
    const isEmpty = (value instanceof NameMap || value instanceof Seq) && value.size === 0;
    if (depth < ENTRIES_SHOWN.length && !isEmpty) {
      if (value instanceof NameMap) return { changed, ...this.map(value, was, depth) };
      if (value instanceof Seq || this.isStack(value, sort)) return { changed, ...this.list(value, was, sort, depth) };
      if (this.isOpened(value, sort)) return { changed, ...this.record(value as Node, was, sort, depth) };
    }
    const room = this.isCode(sort) ? (CODE_ROOM.at(depth) ?? VALUE_ROOM) : VALUE_ROOM;
    return {
      changed,
      kind: 'term',
      tokens: tokensOf(abridged(this.ruleSet, value, room, sort), (text) => this.aliases.get(text)),
    };
  }

  private declared(value: Value | undefined): Constructor | undefined {
    return value instanceof Node ? this.signature.constructorAt(value.tag) : undefined;
  }

  private isCode(sort: string): boolean {
    return this.codeSort !== undefined && this.signature.includes(sort, this.codeSort);
  }

  /** State is opened up. Code and plain data are written out. */
  private isOpened(value: Value, sort: string): boolean {
    const declared = this.declared(value);
    if (declared === undefined || this.isCode(sort)) return false;
    const holdsCode =
      !this.isCode(declared.sort) && !this.isPartOfCode(declared) && declared.argSorts.some((arg) => this.isCode(arg));
    return holdsCode || this.signature.isState(declared.tag);
  }

  private isPartOfCode({ tag }: Constructor): boolean {
    return this.codeSort !== undefined && this.signature.sort(this.codeSort).tags.has(tag);
  }

  /** Built like a list, of something that holds state. */
  private isStack(value: Value | undefined, sort: string): boolean {
    const declared = this.declared(value);
    if (declared?.argSorts.length !== 2 || !this.isOpened(value as Node, sort)) return false;
    return declared.argSorts[1] === declared.sort && !this.signature.overlaps(declared.argSorts[0], declared.sort);
  }

  private itemsOf(collection: Value | undefined, sort: string): Value[] {
    if (collection instanceof Seq) return collection.toArray();
    const items: Value[] = [];
    if (!this.isStack(collection, sort)) return items;
    let rest = collection as Value;
    for (; rest instanceof Node && rest.tag === (collection as Node).tag; rest = rest.b as Value)
      items.push(rest.a as Value);
    return rest instanceof Node && rest.a === undefined ? items : [...items, rest];
  }

  private list(
    value: Value,
    was: Value | undefined,
    sort: string,
    depth: number,
  ): Omit<Drawing & { kind: 'list' }, 'changed'> {
    const declared = this.signature.sort(sort);
    const itemSort = this.declared(value)?.argSorts[0] ?? ('item' in declared ? declared.item : sort);
    const [items, old] = [this.itemsOf(value, sort), this.itemsOf(was, sort)];
    const kept = new Set(old);
    // A stack grows at its head. What is left of a collection that shrank is not news.
    const counterpart = (item: Value, i: number): Value | undefined =>
      (typeof item === 'object' || old.length >= items.length) && kept.has(item)
        ? item
        : old[i + old.length - items.length];
    const shown = items
      .slice(0, ITEMS_SHOWN[depth])
      .map((item, i) => this.draw(item, counterpart(item, i), itemSort, depth + 1));
    return { kind: 'list', items: shown, more: items.length - shown.length };
  }

  private map(map: NameMap, was: Value | undefined, depth: number): Omit<Drawing & { kind: 'map' }, 'changed'> {
    const { signature } = this;
    const old = was instanceof NameMap && was.tag === map.tag ? was : undefined;
    const { value: sort } = signature.mapSort(signature.sortOf(map).name);
    const all = signature.entries(map).sort(([a], [b]) => Number(stemOf(a) === '') - Number(stemOf(b) === ''));
    const room = ENTRIES_SHOWN[depth];
    const news = all.slice(room).filter(([key, value]) => old !== undefined && old.get(key) !== value);
    const entries = [...all.slice(0, room), ...news.slice(-room)].map(([key, value]) => ({
      key: key.text,
      alias: this.aliases.get(key.text),
      value: this.draw(value, old?.get(key), sort, depth + 1),
    }));
    return { kind: 'map', entries, more: all.length - entries.length };
  }

  /** The node in its notation, with a metavariable for each large part, and those parts. */
  private split(root: Node, rootSort: string): { head: Term; parts: Part[] } {
    const parts: Part[] = [];
    const term = (value: Value, meta: string, sort: string, level: number): Term => {
      const isNested = this.isOpened(value, sort) && !this.isStack(value, sort) && level < HEAD_LEVELS;
      if (isNested) {
        const { name, notation } = this.declared(value) as Constructor;
        const slots = notation.filter((part) => 'sort' in part);
        return {
          kind: 'node',
          name,
          args: unpack(value as Node).map((arg, i) => term(arg, slots[i].meta, slots[i].sort, level + 1)),
        };
      }
      if (!(value instanceof NameMap || value instanceof Seq || this.isCode(sort) || this.isOpened(value, sort))) {
        return quote(this.signature, value, { depth: HEAD_LEVELS, width: 4 }, sort);
      }
      let name = meta;
      while (parts.some((part) => part.meta === name)) name += "'";
      parts.push({ meta: name, sort, value });
      return { kind: 'meta', name, sort };
    };
    return { head: term(root, '', rootSort, 0), parts };
  }

  private record(
    node: Node,
    was: Value | undefined,
    sort: string,
    depth: number,
  ): Omit<Drawing & { kind: 'record' }, 'changed'> {
    const { head, parts } = this.split(node, sort);
    const old = was !== undefined && this.isOpened(was, sort) ? this.split(was as Node, sort) : undefined;
    const tokens = tokensOf(new Layout(this.ruleSet, { ground: true }).term(head), (text) => this.aliases.get(text));
    const fields = parts
      .sort((a, b) => Number(this.isCode(b.sort)) - Number(this.isCode(a.sort)))
      .map((part) => {
        const before = old?.parts.find(({ meta }) => meta === part.meta)?.value;
        return this.field({ ...part, was: before }, this.isOpened(part.value, part.sort) ? depth + 1 : depth);
      });
    return {
      kind: 'record',
      head: { kind: 'term', tokens, changed: JSON.stringify(head) !== JSON.stringify(old?.head) },
      fields,
    };
  }
}
