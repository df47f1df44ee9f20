import { Journal, channelStem } from '../run/journal.js';
import { readObservation } from '../run/observation.js';
import { NameMap } from '../terms/name-map.js';
import { type Name, type Node, TUPLE } from '../terms/value.js';
import type { Interner } from './interner.js';
import { TupleTable } from './tuples.js';

/** What has been observed on the way to a state. Two with one id lead to the same outcomes. */
export interface History {
  readonly id: number;
  /** For each topic, the number of its observations in order. How topics interleave is not kept. */
  readonly topics: NameMap;
  readonly latest?: { readonly observation: Node; readonly earlier: History['latest'] };
}

/** A topic is the result, a channel, or the channels that are given one name, since those are numbered in order. */
type Topic = 'result' | number | `named ${string}`;

const NOTHING_YET = -1;

export class Histories {
  readonly empty: History;
  private readonly lists = new TupleTable();
  private readonly indices = new Map<Topic, number>();

  constructor(private readonly interner: Interner) {
    const topics = NameMap.empty(TUPLE);
    this.empty = { id: interner.idOf(topics), topics };
  }

  after(history: History, observed: readonly Node[]): History {
    if (observed.length === 0) return history;
    const { interner, lists } = this;
    let { topics, latest } = history;
    const add = (topic: Topic, id: number): void => {
      const index = this.indexOf(topic);
      const earlier = topic === 'result' ? undefined : (topics.at(index) as number | undefined);
      topics = topics.setAt(index, lists.of(earlier ?? NOTHING_YET, id));
    };
    for (const observation of observed) {
      const { what, subject, detail } = readObservation(observation);
      add(what === 'result' ? what : interner.idOf(subject), interner.idOf(observation));
      if (what === 'name') add(`named ${channelStem(detail as Name)}`, interner.idOf(subject));
      latest = { observation, earlier: latest };
    }
    return { id: interner.idOf(topics), topics, latest };
  }

  private indexOf(topic: Topic): number {
    if (!this.indices.has(topic)) this.indices.set(topic, this.indices.size);
    return this.indices.get(topic) as number;
  }
}

export function journalOf(history: History): Journal {
  const backwards: Node[] = [];
  for (let entry = history.latest; entry !== undefined; entry = entry.earlier) backwards.push(entry.observation);
  const journal = new Journal();
  for (const observation of backwards.reverse()) journal.note(observation);
  return journal;
}
