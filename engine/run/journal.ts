import { type Name, type Node, type Value, stemOf } from '../terms/value.js';
import { readObservation } from './observation.js';

/** Channels with one stem are told apart by a number. */
export function channelStem(name: Name): string {
  return stemOf(name) || name.text;
}

/** What the rules have observed in one run: the channels' names, their events, and the result. */
export class Journal {
  result: Value | undefined = undefined;
  readonly events = new Map<Value, Value[]>();
  readonly names = new Map<Value, string>();
  private readonly uses = new Map<string, number>();

  note(observation: Node): void {
    const { what, subject, detail } = readObservation(observation);
    if (what === 'result') this.result = subject;
    else if (what === 'publish') {
      const events = this.events.get(subject);
      if (events === undefined) this.events.set(subject, [detail]);
      else events.push(detail);
    } else if (what === 'name') {
      const stem = channelStem(detail as Name);
      const use = (this.uses.get(stem) ?? 0) + 1;
      this.uses.set(stem, use);
      this.names.set(subject, use === 1 ? stem : `${stem}#${use}`);
    }
  }

  /** A channel that no rule has named is shown as it is written. */
  nameOf(channel: Value): string {
    return this.names.get(channel) ?? (typeof channel === 'object' ? (channel as Name).text : String(channel));
  }
}
