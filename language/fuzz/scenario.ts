import type { Supply } from '../../engine/fuzz/supply.js';
import { Seq } from '../../engine/terms/seq.js';
import { equal } from '../../engine/terms/unify.js';
import { type Name, Node, type Value } from '../../engine/terms/value.js';
import { Block } from './block.js';
import type { Class, Classes, Member } from './classes.js';

/** Where statements are being written. A stream is given by its variable and its event type. */
interface Place {
  readonly block: Block;
  /** The streams in scope. */
  readonly streams: Member[];
  /** What the enclosing body publishes. */
  readonly event: Value;
  readonly depth: number;
}

const MAX_DEPTH = 2;

/** Sketches main: shared objects, producers and consumers. What they compute is left to gaps. */
export class Scenario {
  private readonly objects: { readonly name: Name; readonly of: Class }[] = [];
  private readonly start: Name;
  private published = 0;

  constructor(
    private readonly supply: Supply,
    private readonly classes: Classes,
    /** Whether to count, loop and look into options. */
    private readonly computes: boolean,
  ) {
    this.start = supply.signature.name('Var', 'start');
  }

  main(): Value {
    const { supply } = this;
    const block = new Block(supply);
    const place: Place = { block, streams: [], event: this.classes.int, depth: 0 };
    this.data(block);
    for (const of of this.classes.all) {
      const created = supply.signature.node('New', of.name, this.arguments(block, of.fields));
      this.objects.push({ name: block.bind('shared', created), of });
    }
    for (let count = 1 + supply.random.below(4); count > 0; count--) {
      if (supply.chance(0.2)) this.improvise(block);
      if (place.streams.length === 0 || supply.chance(0.25)) this.producer(place);
      else this.consumer(place);
    }
    return block.end(this.gap());
  }

  /** Its type is for the typing rules to find, from where its value goes. */
  private gap(): Value {
    const { supply } = this;
    return supply.gap('Expr', supply.chance(0.6) ? 1 : 3 + supply.random.below(4));
  }

  private improvise(block: Block): void {
    const value = block.bind('x', this.gap());
    if (this.supply.chance(0.4)) this.expose(block, value);
  }

  /** An observable of its own brings a value of any type into the outcome. */
  private expose(block: Block, value: Name): void {
    const { signature } = this.supply;
    const body = signature.node('Yield', value);
    block.keep(signature.node('RAsync', signature.hole('Type'), Seq.empty, body), 'shown');
  }

  /** Operands for what is generated later. A list of several items would seldom come about by chance. */
  private data(block: Block): void {
    const { supply } = this;
    const numbers = Array.from({ length: 1 + supply.random.below(2) }, () => block.bind('n', supply.integer()));
    if (!this.computes || supply.chance(0.6)) return;
    const empty = block.run('NilLiteral');
    block.bind(
      'list',
      numbers.reduce((list, number) => block.operate(number, 'Prepend', list), empty),
    );
    for (let count = supply.random.below(3); count > 0; count--) this.expose(block, block.bind('x', this.gap()));
  }

  private arguments(block: Block, members: readonly Member[]): Seq {
    return Seq.of(members.map(() => block.keep(this.supply.gap('Expr', 1))));
  }

  private observable(place: Place, stem: string, sources: Name[], event: Value, write: (inner: Place) => void): void {
    const block = new Block(this.supply);
    write({ block, streams: [...place.streams], event, depth: place.depth + 1 });
    const created = this.supply.signature.node('RAsync', event, Seq.of(sources), block.end(false));
    place.streams.push({ name: place.block.bind(stem, created), type: event });
  }

  /** One that does not wait for main is done before anyone can subscribe. */
  private producer(place: Place): void {
    const { supply } = this;
    const waits = supply.chance(0.85);
    this.observable(place, 'producer', waits ? [this.start] : [], this.classes.type(), (inner) => {
      if (waits) inner.block.run('Await', this.start);
      for (let count = 1 + supply.random.below(3); count > 0; count--) {
        if (supply.chance(0.4)) this.act(inner);
        if (this.computes && supply.chance(0.15)) this.repeat(inner);
        else this.publish(inner);
      }
    });
  }

  private consumer(place: Place, first = this.supply.random.pick(place.streams)): void {
    const { supply } = this;
    const { random } = supply;
    const sources = supply.chance(0.25) ? [first, random.pick(place.streams)] : [first];
    // What is published while it waits for main is queued.
    const waits = supply.chance(0.25);
    const listed = [...(waits ? [this.start] : []), ...sources.map(({ name }) => name)];
    const event = supply.chance(0.7) ? first.type : this.classes.type();
    this.observable(place, 'consumer', listed, event, (inner) => {
      if (waits) inner.block.run('Await', this.start);
      for (let count = 1 + random.below(3); count > 0; count--) {
        const source = random.pick(sources);
        if (supply.chance(0.25)) {
          // A gap favours the latest variables.
          inner.block.bind('source', source.name);
          this.improvise(inner.block);
        }
        if (this.computes && supply.chance(0.25)) this.drain(inner, source);
        else this.take(inner, source);
        if (supply.chance(0.3)) this.act(inner);
      }
    });
  }

  private act(place: Place): void {
    const { supply } = this;
    if (this.objects.length > 0 && supply.chance(0.5)) this.share(place);
    else if (place.streams.length > 0 && place.depth < MAX_DEPTH && supply.chance(0.35)) this.consumer(place);
    else this.improvise(place.block);
  }

  private publish({ block, event }: Place): void {
    const isCounted = equal(event, this.classes.int) && this.supply.chance(0.4);
    block.run('Yield', block.bind('v', isCounted ? ++this.published : this.gap()));
  }

  /** Publishes a value, if it can, so that it shows in the outcome. */
  private reveal(place: Place, { name, type }: Member): void {
    if (equal(type, place.event) && this.supply.chance(0.8)) place.block.run('Yield', name);
    else if (this.supply.chance(0.5)) this.publish(place);
  }

  private share(place: Place): void {
    const { supply } = this;
    const { block } = place;
    const { name: object, of } = supply.random.pick(this.objects);
    if (of.methods.length > 0 && supply.chance(0.6)) {
      const { name, parameters, type } = supply.random.pick(of.methods);
      const call = supply.signature.node('Invoke', object, name, this.arguments(block, parameters));
      this.reveal(place, { name: block.bind('answer', call), type });
      return;
    }
    const { name, type } = supply.random.pick(of.fields);
    const write = (): Name => block.run('Assign', object, name, block.keep(this.gap()));
    if (supply.chance(0.3)) write();
    const seen = block.bind('seen', block.member(object, name.text));
    if (supply.chance(0.5)) write();
    this.reveal(place, { name: seen, type });
  }

  private within(place: Place, write: (inner: Place) => void): Value {
    const block = new Block(this.supply);
    write({ ...place, block, streams: [...place.streams] });
    return block.end(false);
  }

  private receive(place: Place, next: Name, { type }: Member): void {
    const name = place.block.bind('event', place.block.member(next, 'get'));
    const isStream = type instanceof Node && this.supply.signature.constructorAt(type.tag)?.name === 'ObservableType';
    if (isStream && place.depth < MAX_DEPTH) this.consumer(place, { name, type: type.a as Value });
    this.reveal(place, { name, type });
  }

  private take(place: Place, source: Member): void {
    const { block } = place;
    const next = block.bind('next', this.supply.signature.node('Await', source.name));
    if (!this.computes || this.supply.chance(0.25)) return;
    const arrived = block.keep(block.member(next, 'nonEmpty'));
    const otherwise = this.within(place, (inner) => this.supply.chance(0.3) && this.publish(inner));
    block.run(
      'Cond',
      arrived,
      this.within(place, (inner) => this.receive(inner, next, source)),
      otherwise,
    );
  }

  private drain(place: Place, source: Member): void {
    const { block } = place;
    const next = block.keep(this.supply.signature.node('Await', source.name), 'next');
    this.loop(
      place,
      (within) => within.keep(within.member(next, 'nonEmpty')),
      (inner) => {
        this.receive(inner, next, source);
        if (this.supply.chance(0.25)) this.act(inner);
        inner.block.run('Set', next, inner.block.run('Await', source.name));
      },
    );
  }

  private repeat(place: Place): void {
    const counter = place.block.keep(0, 'i');
    const rounds = 2 + this.supply.random.below(2);
    this.loop(
      place,
      (within) => within.operate(counter, 'Less', within.keep(rounds)),
      (inner) => {
        const { block } = inner;
        this.reveal(inner, { name: block.bind('round', counter), type: this.classes.int });
        block.run('Set', counter, block.operate(counter, 'Add', block.keep(1)));
      },
    );
  }

  private loop(place: Place, test: (block: Block) => Name, write: (inner: Place) => void): void {
    const flag = test(place.block);
    const body = this.within(place, (inner) => {
      write(inner);
      inner.block.run('Set', flag, test(inner.block));
    });
    const value = place.block.run('While', flag, body);
    if (this.supply.chance(0.1)) this.expose(place.block, value);
  }
}
