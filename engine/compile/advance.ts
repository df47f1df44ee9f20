import { FIELDS } from '../terms/value.js';
import type { Unit } from './context.js';
import { type Path, type Rest, type Step, writePaths } from './decision.js';
import { type FlatRule, flatten } from './flatten.js';
import type { Expr } from './graph.js';
import { type Register, assignment } from './register.js';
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

/**
 * Writes `advance(thread, shared, effects)`, which takes a step in place if it is the thread's only one, and
 * `settle(thread)`, which makes the thread an ordinary term again.
 *
 * Between steps the thread's spine is not built: its parts are kept in the thread's registers. A map in a register
 * is a draft, updated in place, until a rule uses it in any way but a lookup; the Writer freezes it there. Nothing
 * is changed before all premises hold, no other rule applies, and every output has been computed from the old state.
 */
export class AdvanceWriter {
  private readonly shared: Register[];
  private readonly parts: Register[] = [];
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
    this.shared = sorts.map((sort, i) => this.register(`shared[${i}]`, sort));
    const term = graph.text('term');
    this.spine = findSpine(plans.ruleSet.signature, graph, this.rulesFor(term), term, threadSort);
  }

  write(lines: string[]): void {
    const whole = this.assemble(this.spine);
    const outlined: string[] = [];
    // The host optimises small functions soon, and a rule that fires for the first time sets back only its own.
    const outline = (write: Rest): string => {
      const call = `${this.unit.graph.name('advance')}(thread, shared, effects)`;
      new Writer(outlined).block(`function ${call}`, write);
      return `const result = ${call}; if (result !== undefined) return result;`;
    };
    const writer = new Writer(lines, undefined, outline);
    writer.block('function settle(thread)', (body) =>
      body.block('if (thread.term === undefined)', (unpacked) =>
        unpacked.line(`thread.term = ${unpacked.use(whole)};`),
      ),
    );
    writer.block('function advance(thread, shared, effects)', (body) => {
      body.line('const term = thread.term;');
      body.block('if (term !== undefined)', (packed) => this.unpack(packed));
      this.decide(body, this.rulesFor(whole), true);
    });
    lines.push(outlined.join('\n'));
  }

  private register(place: string, sort: string): Register {
    const isDraft = this.unit.plans.ruleSet.signature.sort(sort).kind === 'map';
    return { place, value: this.unit.graph.pure(`register ${place}`, [], () => place, { isDraft }) };
  }

  private rulesFor(thread: Expr, known?: FlatRule['tags']): FlatRule[] {
    const args = [...this.shared.map(({ value }) => value), thread];
    return this.unit.plans.ofStep().flatMap((plan) => flatten(this.unit, plan, args, known));
  }

  private assemble(spine: Spine): Expr {
    if ('tag' in spine)
      return this.unit.graph.make(
        spine.tag,
        spine.parts.map((part) => this.assemble(part)),
      );
    return (this.parts[spine.register] = this.register(`thread.r${spine.register}`, spine.sort)).value;
  }

  private unpack(writer: Writer): void {
    const { spine } = this;
    const tests: string[] = [];
    const stores: string[] = [];
    const visit = (part: Spine, code: string): void => {
      if ('register' in part) return void stores.push(`thread.r${part.register} = ${code};`);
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

  private commit(writer: Writer, { outputs, observed }: FlatRule, isUnpacked: boolean): void {
    const [next, spawned] = outputs.slice(-2);
    const ends = next.constant?.kind === 'literal' && next.constant.value === false;
    const parts = ends || !isUnpacked ? undefined : partsOf(this.spine, next);
    const assignments = (registers: readonly Register[], values: readonly Expr[]): string[] =>
      registers.flatMap((register, i) =>
        values[i] === register.value ? [] : [assignment(writer, this.unit.graph, register, values[i])],
      );
    const stores = assignments(this.shared, outputs);
    const effects = [String(ends ? ENDED : PLAIN)];
    this.shared.forEach(({ value: old }, i) => {
      if (outputs[i].isUpdate && outputs[i].args.length === 3) effects.push(String(CHANGED));
      else if (outputs[i] !== old) effects.push(`(${writer.use(outputs[i])} !== ${writer.peek(old)} ? ${CHANGED} : 0)`);
    });
    if (parts) stores.push(...assignments(this.parts, parts));
    else if (!ends) stores.push(`thread.term = ${writer.use(next)};`);
    if (spawned.constant?.kind !== 'empty') {
      stores.push(`effects.spawned = ${writer.use(spawned)};`);
      effects.push(String(SPAWNED));
    }
    for (const observation of observed.flatMap((item) => ('one' in item ? [writer.use(item.one)] : []))) {
      stores.push(`if (${observation} !== false) effects.observed.push(${observation});`);
      effects.push(`(${observation} !== false ? ${OBSERVED} : 0)`);
    }
    writer.line(`${stores.join(' ')} return ${effects.join(' | ')};`);
  }
}
