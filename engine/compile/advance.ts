import { FIELDS } from '../terms/value.js';
import type { Unit } from './context.js';
import { copiedPlaces } from './copies.js';
import { type Path, type Rest, type Step, writePaths } from './decision.js';
import { type FlatRule, flatten, threadsAfter } from './flatten.js';
import type { Expr } from './graph.js';
import { type Place, includes } from './places.js';
import { type Register, Stores } from './register.js';
import { writeSpawns } from './spawn.js';
import { type Spine, findSpine, partsOf } from './spine.js';
import { Writer } from './writer.js';

/** What `advance` gives: PLAIN, DECLINED, or a sum of the effects that its caller must see to. */
export const PLAIN = 0;
export const CHANGED = 1;
export const ENDED = 2;
export const SPAWNED = 4;
export const OBSERVED = 8;
export const DECLINED = 16;

const DECLINE: Step = { kind: 'block', write: (writer) => writer.line(`return ${DECLINED};`) };

const DECLINE_IF_LOCAL = `if (shared === undefined) return ${DECLINED};`;

interface StateRegister extends Register {
  /** Where it stands among the inputs of a step rule. */
  readonly origin: Place;
  /** Whether a map can stand below its top. */
  readonly nestsMaps: boolean;
}

function freezing(registers: readonly Register[]): string {
  return registers.map(({ place, takes }) => (takes ? `${place}.freeze();` : '')).join(' ');
}

/** Code for whether `value` would be another object than `old`, which builds no map to find out. */
function differs(writer: Writer, value: Expr, old: Expr): string {
  const [base, change] = value.args;
  if (value.change === 'set' && value.args.length === 3) return 'true';
  if (value.change === 'setAll') return `${writer.use(change)}.length > 0 || ${differs(writer, base, old)}`;
  return `${writer.use(value)} !== ${writer.peek(old)}`;
}

/**
 * Writes `advance(thread, shared, effects)`, which takes a step in place if it is the thread's only one, and
 * `settle(thread)`, which makes the thread an ordinary term again. Given the thread alone, `advance` takes only a
 * local step: one that is PLAIN and has not looked at shared state.
 *
 * Between steps the thread's spine is not built: its parts are kept in the thread's registers. Maps are drafts,
 * updated in place wherever they stand, until a rule may keep one twice. Nothing is changed before all premises hold,
 * no other rule applies, and every output has been computed from the old state.
 */
export class AdvanceWriter {
  private readonly shared: StateRegister[];
  private readonly parts: StateRegister[] = [];
  private readonly spine: Spine;
  private readonly threadTags: ReadonlySet<number>;

  constructor(private readonly unit: Unit) {
    const { graph, plans } = unit;
    const sorts = plans
      .ofStep()
      .at(0)
      ?.inputs.map(({ sort }) => sort) ?? ['Bool'];
    const threadSort = sorts.pop() as string;
    this.threadTags = plans.ruleSet.signature.sort(threadSort).tags;
    this.shared = sorts.map((sort, i) => this.register(`shared[${i}]`, sort, { input: i, path: [] }, true));
    const term = graph.text('term');
    this.spine = findSpine(plans.ruleSet.signature, graph, this.rulesFor(term), term, threadSort);
  }

  write(lines: string[]): void {
    const whole = this.assemble(this.spine, { input: this.shared.length, path: [] });
    const outlined: string[] = [];
    // The host optimises small functions soon, and a rule that fires for the first time sets back only its own.
    const outline = (write: Rest): string => {
      const call = `${this.unit.graph.name('advance')}(thread, shared, effects)`;
      new Writer(outlined, { touch: DECLINE_IF_LOCAL }).block(`function ${call}`, write);
      return `const result = ${call}; if (result !== undefined) return result;`;
    };
    new Writer(lines, { touch: DECLINE_IF_LOCAL }).block('function settle(thread)', (body) =>
      body.block('if (thread.term === undefined)', (unpacked) =>
        unpacked.line(`${freezing(this.parts)} thread.term = ${unpacked.use(whole)};`),
      ),
    );
    const writer = new Writer(lines, { touch: DECLINE_IF_LOCAL, outline });
    writer.block('function advance(thread, shared, effects)', (body) => {
      body.line('const term = thread.term;');
      body.block('if (term !== undefined)', (packed) => this.unpack(packed));
      this.decide(body, this.rulesFor(whole), true);
    });
    lines.push(outlined.join('\n'));
  }

  private register(place: string, sort: string, origin: Place, isShared: boolean): StateRegister {
    const { graph, plans } = this.unit;
    const { signature } = plans.ruleSet;
    const takes = signature.sort(sort).kind === 'map' ? 'claim' : undefined;
    const nestsMaps = signature.canHoldMap(takes ? signature.mapSort(sort).value : sort);
    return { place, origin, takes, nestsMaps, value: graph.pure(`register ${place}`, [], () => place, { isShared }) };
  }

  private rulesFor(thread: Expr, known?: FlatRule['tags']): FlatRule[] {
    const args = [...this.shared.map(({ value }) => value), thread];
    return this.unit.plans.ofStep().flatMap((plan) => flatten(this.unit, plan, args, known));
  }

  private assemble(spine: Spine, origin: Place): Expr {
    if ('register' in spine)
      return (this.parts[spine.register] = this.register(`thread.r${spine.register}`, spine.sort, origin, false)).value;
    const below = (index: number): Place => ({ ...origin, path: [...origin.path, { view: 'field', index }] });
    return this.unit.graph.make(
      spine.tag,
      spine.parts.map((part, i) => this.assemble(part, below(i))),
    );
  }

  private unpack(writer: Writer): void {
    const { spine } = this;
    const tests: string[] = [];
    const stores: string[] = [];
    const visit = (part: Spine, code: string): void => {
      if ('register' in part) {
        const { place, takes } = this.parts[part.register];
        return void stores.push(`${place} = ${code}${takes ? `.${takes}()` : ''};`);
      }
      tests.push(`${code}.tag !== ${part.tag}`);
      part.parts.forEach((inner, i) => visit(inner, `${code}.${FIELDS[i]}`));
    };
    visit(spine, 'term');
    if ('tag' in spine) {
      const term = this.unit.graph.pure('packed', [], () => 'thread.term');
      const otherTags = new Set([...this.threadTags].filter((tag) => tag !== spine.tag));
      writer.block(`if (${tests[0]})`, (other) =>
        this.decide(other, this.rulesFor(term, new Map([[term, otherTags]])), false),
      );
      if (tests.length > 1) writer.line(`if (${tests.slice(1).join(' || ')}) return ${DECLINED};`);
    }
    writer.line(`${stores.join(' ')} thread.term = undefined;`);
  }

  private decide(writer: Writer, rules: readonly FlatRule[], isUnpacked: boolean): void {
    const paths = rules.map((rule): Path => {
      const choice = rule.steps.findIndex((step) => step.kind === 'block' && step.repeats === true);
      const succeed: Path['succeed'] = (end, later) => {
        const rivals = later.map(({ steps }): Path => ({ steps: [...steps, DECLINE], succeed: () => undefined }));
        writePaths(end, rivals, '');
        this.commit(end, rule, isUnpacked);
      };
      return { steps: choice < 0 ? rule.steps : [...rule.steps.slice(0, choice), DECLINE], succeed };
    });
    writePaths(writer, paths, '');
    writer.line(`return ${DECLINED};`);
  }

  /** Sees to it that no map at the `copied` places, and none made from one, is a draft after the step. */
  private freeze(writer: Writer, copied: readonly Place[], registers: readonly StateRegister[], stores: Stores): void {
    const twiceKept = registers.filter(({ origin }) => copied.some((place) => includes(place, origin)));
    for (const { value } of twiceKept) writer.touch(value);
    // What is made from a frozen map is frozen. So if these come first, and hold no others, the rest can stay drafts.
    const suffice = twiceKept.filter(({ nestsMaps, value }) => !nestsMaps && !writer.hasPassed(value));
    if (copied.every((place) => suffice.some(({ origin }) => includes(origin, place))))
      writer.line(freezing(twiceKept));
    else stores.statements.push(freezing(twiceKept), 'freezeStoredDrafts();');
  }

  private commit(writer: Writer, rule: FlatRule, isUnpacked: boolean): void {
    const { outputs, observed, chain } = rule;
    const { next, ends, spawned } = threadsAfter(this.unit, rule);
    if (ends || spawned) writer.line(DECLINE_IF_LOCAL);
    const parts = ends || !isUnpacked ? undefined : partsOf(this.spine, next);
    const copied = copiedPlaces(this.unit.plans, chain);
    const held = isUnpacked ? this.parts : [];
    const code = held.filter(({ takes, nestsMaps }) => !takes && !nestsMaps).map(({ value }) => value);
    const stores = new Stores(writer, this.unit.graph, copied.length === 0, code);
    const { statements } = stores;
    if (copied.length > 0) this.freeze(writer, copied, [...this.shared, ...held], stores);
    const effects = ends ? [String(ENDED)] : [];
    // A comprehension may freeze a map that it reads, so it runs before the stores thaw any.
    if (spawned) {
      const layout = { spine: this.spine, registers: this.parts };
      statements.push(`effects.spawned = ${writeSpawns(this.unit, writer, spawned, layout, copied.length === 0)};`);
      effects.push(String(SPAWNED));
    }
    this.shared.forEach((register, i) => {
      const [old, output] = [register.value, outputs[i]];
      if (output === old) return;
      writer.touch(old);
      effects.push(`(${differs(writer, output, old)} ? ${CHANGED} : 0)`);
      stores.assign(register, output);
    });
    if (parts) this.parts.forEach((register, i) => stores.assign(register, parts[i]));
    else if (!ends) statements.push(`thread.term = ${stores.use(next)};`);
    for (const observation of observed.flatMap((item) => ('one' in item ? [writer.use(item.one)] : []))) {
      writer.line(`if (${observation} !== false) ${DECLINE_IF_LOCAL}`);
      statements.push(`if (${observation} !== false) effects.observed.push(${observation});`);
      effects.push(`(${observation} !== false ? ${OBSERVED} : 0)`);
    }
    writer.line(`${statements.join(' ')} return ${effects.join(' | ') || PLAIN};`);
  }
}
