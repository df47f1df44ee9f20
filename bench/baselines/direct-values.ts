export type RayValue = number | boolean | null | Option | List | Instance | Observable;

export class Option {
  constructor(readonly value: RayValue | undefined) {}
}

export class List {
  constructor(
    readonly head: RayValue,
    readonly tail: List | undefined,
    readonly size: number,
  ) {}
}

export const NONE = new Option(undefined);
export const NIL = new List(null, undefined, 0);

/** Both tables are indexed by a member's number. */
export interface ClassInfo<Method = unknown> {
  readonly name: string;
  readonly offsets: number[];
  readonly methods: Method[];
}

export class Instance {
  constructor(
    readonly info: ClassInfo,
    readonly fields: RayValue[],
  ) {}
}

/** A subscriber's queue is the part of its source's log from `position` on, so publishing touches no queue. */
export interface Subscription {
  readonly source: Observable;
  position: number;
}

export class Observable<Frame = unknown> {
  readonly events: RayValue[] = [];
  readonly waiters: Frame[] = [];
  done = false;

  constructor(
    readonly name: string,
    readonly subscriptions: readonly Subscription[],
  ) {}

  subscriptionTo(source: Observable): Subscription | undefined {
    for (const subscription of this.subscriptions) if (subscription.source === source) return subscription;
    return undefined;
  }
}

function itemsOf(list: List): RayValue[] {
  const items = [];
  for (let rest = list; rest.tail !== undefined; rest = rest.tail) items.push(rest.head);
  return items;
}

export function equal(a: RayValue | undefined, b: RayValue | undefined): boolean {
  if (a === b) return true;
  if (a instanceof Option) return equal(a.value, (b as Option).value);
  if (!(a instanceof List) || a.size !== (b as List).size) return false;
  const others = itemsOf(b as List);
  return itemsOf(a).every((item, i) => equal(item, others[i]));
}

export function toJson(value: RayValue | undefined): unknown {
  if (value instanceof Option) return value.value === undefined ? 'None' : { Some: toJson(value.value) };
  if (value instanceof List) return itemsOf(value).map(toJson);
  if (value instanceof Instance) return `<${value.info.name}>`;
  return value instanceof Observable ? '<Observable>' : value;
}
