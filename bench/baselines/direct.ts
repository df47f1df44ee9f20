import type { Scheduler, Thread } from '../../engine/run/scheduler.js';
import { RoundRobinScheduler } from '../../schedulers/round-robin.js';
import { type CoreProgram, SELF } from './core.js';
import { type Code, FALSE, Member, type Method, Op, TAIL, resolve } from './direct-code.js';
import {
  type ClassInfo,
  Instance,
  List,
  NONE,
  Observable,
  Option,
  type RayValue,
  equal,
  toJson,
} from './direct-values.js';
import { type PlainOutcome, outcomeOf } from './outcome.js';

/** The `let`s that are waiting for a value, innermost first. */
class Pending {
  constructor(
    readonly binder: Code,
    readonly outer: Pending | undefined,
  ) {}
}

/** Its expression is `let x = code in …` for the innermost pending `let`, or `code` alone if there is none. */
class Frame {
  pending: Pending | undefined = undefined;

  constructor(
    readonly locals: RayValue[],
    public code: Code,
    /** The observable whose body this is. */
    readonly self: Observable<Frame> | undefined,
    public below: Frame | undefined,
  ) {}

  bind(value: RayValue): void {
    const { binder, outer } = this.pending as Pending;
    this.locals[binder.x] = value;
    this.code = binder.second;
    this.pending = outer;
  }
}

interface Stack extends Thread {
  top: Frame | undefined;
}

/**
 * The baseline: a mutable interpreter for well-typed RAY alone. It takes the steps that the rules of `ray` take,
 * one for one, and asks the same scheduler before each.
 */
export class DirectInterpreter {
  steps = 0;
  private threads = 0;
  private readonly root = new Observable<Frame>('', []);
  private readonly observables: Observable[] = [];
  private readonly errors: string[] = [];
  private result: RayValue | undefined = undefined;

  constructor(
    program: CoreProgram,
    private readonly scheduler: Scheduler = new RoundRobinScheduler(),
  ) {
    const { body, blank } = resolve(program);
    const bottom = new Frame([null, null], TAIL, this.root, undefined);
    bottom.pending = new Pending(TAIL, undefined);
    const main = new Frame(blank.slice(), body, undefined, bottom);
    main.locals[SELF] = this.root;
    this.start(main);
  }

  run(): void {
    const { scheduler } = this;
    let steps = 0;
    for (; this.threads > 0; steps++) {
      const stack = scheduler.next(steps) as Stack;
      if (stack.top === undefined) this.end(stack);
      else this.step(stack, stack.top);
    }
    this.steps = steps - this.errors.length;
  }

  outcome(): PlainOutcome {
    const observables = this.observables.map(({ name, events }) => ({ name, events: events.map(toJson) }));
    return outcomeOf({ result: toJson(this.result), errors: this.errors, observables });
  }

  private step(stack: Stack, frame: Frame): void {
    let { code } = frame;
    const { locals } = frame;
    if (frame.pending === undefined) {
      if (code.op === Op.Var) return this.leave(stack, frame);
      frame.pending = new Pending(code.op === Op.Let ? code : TAIL, undefined);
      if (code.op !== Op.Let) return;
      frame.code = code = code.first;
    }
    const a = locals[code.x];
    const b = locals[code.y];
    let value: RayValue;
    switch (code.op) {
      case Op.Var:
        value = a;
        break;
      case Op.Const:
        value = code.value;
        break;
      case Op.Set:
        value = locals[code.x] = b;
        break;
      case Op.Add:
        value = ((a as number) + (b as number)) | 0;
        break;
      case Op.Subtract:
        value = ((a as number) - (b as number)) | 0;
        break;
      case Op.Multiply:
        value = Math.imul(a as number, b as number);
        break;
      case Op.Less:
        value = (a as number) < (b as number);
        break;
      case Op.LessOrEqual:
        value = (a as number) <= (b as number);
        break;
      case Op.Greater:
        value = (a as number) > (b as number);
        break;
      case Op.GreaterOrEqual:
        value = (a as number) >= (b as number);
        break;
      case Op.Equal:
        value = equal(a, b);
        break;
      case Op.NotEqual:
        value = !equal(a, b);
        break;
      case Op.Prepend:
        value = new List(a, b as List, (b as List).size + 1);
        break;
      case Op.Not:
        value = a === false;
        break;
      case Op.Negate:
        value = -(a as number) | 0;
        break;
      case Op.Wrap:
        value = new Option(a);
        break;
      case Op.Divide:
      case Op.Remainder:
        if (b === 0) return this.fail(stack, 'division-by-zero');
        value = (code.op === Op.Divide ? (a as number) / (b as number) : (a as number) % (b as number)) | 0;
        break;
      case Op.Let:
        frame.pending = new Pending(code, frame.pending);
        frame.code = code.first;
        return;
      case Op.Cond:
        frame.code = a === true ? code.first : code.second;
        return;
      case Op.While:
        if (a === true) frame.pending = new Pending(code.first, frame.pending);
        frame.code = a === true ? code.first.first : FALSE;
        return;
      case Op.Select:
        return this.select(stack, frame, a, code.member);
      case Op.Assign:
        if (a === null) return this.fail(stack, 'null');
        (a as Instance).fields[(a as Instance).info.offsets[code.member]] = b;
        frame.code = code.first;
        return;
      case Op.New:
        value = new Instance(code.class as ClassInfo, valuesOf(code.args, locals));
        break;
      case Op.Invoke:
        return this.invoke(stack, frame, a as Instance | null);
      case Op.RAsync:
        return this.spawn(stack, frame);
      case Op.Await:
        return this.await(stack, frame, a as Observable<Frame> | null);
      case Op.Yield:
        value = this.publish(frame.self as Observable<Frame>, a);
        break;
    }
    frame.bind(value);
  }

  private select(stack: Stack, frame: Frame, from: RayValue, member: number): void {
    if (from === null) return this.fail(stack, 'null');
    if (from instanceof Instance) return frame.bind(from.fields[from.info.offsets[member]]);
    if (member === Member.Size) return frame.bind((from as List).size);
    const isEmpty = from instanceof Option ? from === NONE : (from as List).size === 0;
    if (member <= Member.NonEmpty) return frame.bind(isEmpty === (member === Member.IsEmpty));
    if (isEmpty) return this.fail(stack, 'empty');
    if (member === Member.Get) return frame.bind((from as Option).value as RayValue);
    frame.bind(member === Member.Head ? (from as List).head : ((from as List).tail as List));
  }

  private invoke(stack: Stack, frame: Frame, receiver: Instance | null): void {
    if (receiver === null) return this.fail(stack, 'null');
    const { args, member } = frame.code;
    const { body, blank } = receiver.info.methods[member] as Method;
    const locals = blank.slice();
    locals[SELF] = receiver;
    for (let i = 0; i < args.length; i++) locals[SELF + 1 + i] = frame.locals[args[i]];
    stack.top = new Frame(locals, body, undefined, frame);
  }

  private leave(stack: Stack, { self, below, locals, code }: Frame): void {
    stack.top = below;
    if (self === undefined) {
      if (below?.self === this.root) this.result = locals[code.x];
      (below as Frame).bind(locals[code.x]);
    } else {
      self.done = true;
      this.wake(self, NONE);
    }
  }

  private spawn(stack: Stack, frame: Frame): void {
    const { code, locals } = frame;
    const sources = valuesOf(code.args, locals);
    if (sources.includes(null)) return this.fail(stack, 'null');
    const subscriptions = (sources as Observable[]).map((source) => ({ source, position: source.events.length }));
    const created = new Observable<Frame>(code.name, subscriptions);
    this.observables.push(created);
    stack.top = new Frame(locals.slice(), code.first, created, frame);
    frame.bind(created);
  }

  private await(stack: Stack, frame: Frame, source: Observable<Frame> | null): void {
    if (source === null) return this.fail(stack, 'null');
    const subscription = frame.self?.subscriptionTo(source);
    if (subscription === undefined) return this.fail(stack, 'unsubscribed');
    if (subscription.position < source.events.length) {
      return frame.bind(new Option(source.events[subscription.position++]));
    }
    if (source.done) return frame.bind(NONE);
    // The next event is handed to a waiter, not queued.
    subscription.position++;
    source.waiters.push(frame);
    stack.top = frame.below;
    frame.below = undefined;
  }

  private publish(self: Observable<Frame>, value: RayValue): RayValue {
    self.events.push(value);
    if (self.waiters.length > 0) this.wake(self, new Option(value));
    return value;
  }

  private wake({ waiters }: Observable<Frame>, event: Option): void {
    for (let waiter = waiters.pop(); waiter !== undefined; waiter = waiters.pop()) {
      waiter.bind(event);
      this.start(waiter);
    }
  }

  private fail(stack: Stack, kind: string): void {
    this.errors.push(kind);
    this.end(stack);
  }

  /** Round-robin and random read neither a thread's id nor its name. */
  private start(top: Frame): void {
    const stack: Stack = { id: 0, name: '', top };
    this.threads++;
    this.scheduler.add(stack);
  }

  private end(stack: Stack): void {
    this.threads--;
    this.scheduler.remove(stack);
  }
}

function valuesOf(slots: readonly number[], locals: readonly RayValue[]): RayValue[] {
  return slots.map((slot) => locals[slot]);
}
