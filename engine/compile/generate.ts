import { type Plan, allInstructions } from '../plan/plan.js';
import type { Plans } from '../plan/plans.js';
import { AdvanceWriter } from './advance.js';
import type { Mode, Stream, Unit } from './context.js';
import { type Path, writePaths, writeSteps } from './decision.js';
import { type FlatRule, flatten, isCompiled, reachable, threadsAfter } from './flatten.js';
import { type Expr, Graph, literal } from './graph.js';
import { Writer } from './writer.js';

/** The helpers whose work grows with a run, and which are therefore compiled with its steps. */
const RUN_ROLES = ['thread-name', 'label', 'deadlock'] as const;

export type RunRole = (typeof RUN_ROLES)[number];

type Leaf = (writer: Writer, rule: FlatRule, isLast: boolean) => void;

/** Turns plans into the body of a JavaScript function; `link.ts` has the names that it may use. */
class Generator implements Unit {
  readonly graph = new Graph();
  private readonly lines: string[] = [];
  private readonly functions = new Map<string, string>();
  private readonly pending: (() => void)[] = [];
  /** Statements that forget what was remembered under another value of the given metavariable. */
  private readonly forgetting: string[] = [];
  private readonly sharedSorts: readonly string[];

  constructor(
    readonly plans: Plans,
    readonly mode: Mode,
  ) {
    this.sharedSorts =
      mode === 'all'
        ? (plans
            .ofStep()
            .at(0)
            ?.inputs.slice(0, -1)
            .map(({ sort }) => sort) ?? [])
        : [];
  }

  isShared(sort: string): boolean {
    return this.sharedSorts.some((shared) => this.plans.ruleSet.signature.overlaps(shared, sort));
  }

  /** A helper that searches, and is given only names, has few different calls. */
  isRemembered(helper: string): boolean {
    const plans = this.plans.ofHelper(helper);
    const nameTags = this.nameTagsOf(plans);
    return (
      plans.some(({ code }) => allInstructions(code).some(({ op }) => op === 'pick' || op === 'loop')) &&
      nameTags.length > 0 &&
      nameTags.every(({ length }) => length === 1) &&
      reachable(this.plans, plans).every(({ op }) => op !== 'hole' && op !== 'derive')
    );
  }

  functionFor(kind: 'helper' | 'judgment', name: string): string {
    const key = `${kind} ${name}`;
    const known = this.functions.get(key);
    if (known !== undefined) return known;
    const generated = this.graph.name(kind);
    this.functions.set(key, generated);
    this.pending.push(() => {
      if (kind === 'helper') this.helper(generated, name);
      else if (this.mode === 'all') this.everySolution(generated, this.plans.ofJudgment(name));
      else this.judgment(generated, this.plans.ofJudgment(name));
    });
    return generated;
  }

  /** The module gives `entry`, and a function that sets the given metavariable. */
  source(entry: string): string {
    for (const write of this.pending) write();
    return [
      ...this.graph.prelude,
      'let given;',
      ...this.lines.filter((line) => line !== ''),
      `return { entry: ${entry}, give(value) { given = value; ${this.forgetting.join(' ')} } };`,
    ].join('\n');
  }

  /** Gives the outputs as they are for one, in an array for several and true for none; undefined on failure. */
  firstSolution(name: string, plans: readonly Plan[]): void {
    const params = this.parameters(plans, false);
    this.define(name, params, (writer) => {
      if (this.mode === 'first') writer.line('const mark = trail.mark;');
      this.decide(writer, plans, params, (end, { outputs }) => {
        const values = outputs.map((output) => end.use(output));
        end.line(`return ${values.length > 1 ? `[${values.join(', ')}]` : (values[0] ?? 'true')};`);
      });
    });
  }

  /** See `Stepper.step` for what the function gives. */
  step(): void {
    const { graph } = this;
    const [all, thread] = [graph.text('shared'), graph.variable()];
    const shared = this.sharedSorts.map((_, i) =>
      graph.pure(`shared ${i}`, [all], (list) => `${list}[${i}]`, { isShared: true }),
    );
    const plainRules: string[] = [];
    this.define('step', [all, thread], (writer) => {
      writer.line('let found = NOTHING;');
      this.decide(writer, this.plans.ofStep(), [...shared, thread], (end, rule, isLast) => {
        const { next, ends, spawned } = threadsAfter(this, rule);
        const changed = shared.flatMap((before, i) => (rule.outputs[i] === before ? [] : [i]));
        const isFixed = rule.rules.every((trace) => typeof trace === 'string');
        const isChoice = rule.steps.some((step) => step.kind === 'block' && step.repeats);
        if (isLast && isFixed && !isChoice && !ends && !spawned && changed.length === 0) {
          const quiet = rule.observed.map((observed) =>
            'one' in observed ? `${end.use(observed.one)} === false` : 'false',
          );
          const index = plainRules.push(this.rulesCode(end, rule)) - 1;
          const result = end.use(next);
          end.line(
            `if (${['found === NOTHING', ...quiet].join(' && ')}) { registers.plain = ${index}; return ${result}; }`,
          );
        }
        const same = changed.map((i) => `${end.pass(rule.outputs[i])} === ${end.pass(shared[i])}`).join(' && ');
        const after =
          changed.length === 0
            ? 'shared'
            : `${same} ? shared : [${shared.map((_, i) => end.pass(rule.outputs[i])).join(', ')}]`;
        const threads = `${ends ? 'undefined' : end.use(next)}, ${spawned ? this.arrayCode(end, spawned) : 'NOTHING'}`;
        end.line(
          `found = including(found, new Successor(${this.rulesCode(end, rule)}, ${after}, ${threads}, ${this.observedCode(end, rule)}));`,
        );
      });
      writer.line('return found;');
    });
    this.lines.push(`registers.plainRules = [${plainRules.join(', ')}];`);
    new AdvanceWriter(this).write(this.lines);
  }

  private parameters(plans: readonly Plan[], tracksSharing: boolean): Expr[] {
    return plans.at(0)?.inputs.map(({ sort }) => this.graph.variable(tracksSharing && this.isShared(sort))) ?? [];
  }

  private define(name: string, params: readonly Expr[], body: (writer: Writer) => void): void {
    new Writer(this.lines, { touch: 'registers.touched = true;' }).block(
      `function ${name}(${params.map((param) => param.render()).join(', ')})`,
      body,
    );
  }

  private decide(writer: Writer, plans: readonly Plan[], args: readonly Expr[], leaf: Leaf): void {
    const paths = plans
      .flatMap((plan) => flatten(this, plan, args))
      .map((rule): Path => ({ steps: rule.steps, succeed: (end, later) => leaf(end, rule, later.length === 0) }));
    writePaths(writer, paths, this.mode === 'first' ? 'trail.undo(mark);' : '');
  }

  private arrayCode(writer: Writer, { steps, item }: Stream): string {
    const array = this.graph.name('items');
    writer.line(`const ${array} = [];`);
    writer.block('', (inner) => writeSteps(inner, steps, (end) => end.line(`${array}.push(${end.use(item)});`)));
    return array;
  }

  private rulesCode(writer: Writer, { rules }: FlatRule): string {
    const code = `[${rules.map((rule) => (typeof rule === 'string' ? literal(rule) : `...${writer.use(rule)}.rules`)).join(', ')}]`;
    return rules.every((rule) => typeof rule === 'string') ? this.graph.hoisted(code).render() : code;
  }

  private observedCode(writer: Writer, { observed }: FlatRule): string {
    if (observed.length === 0) return 'NOTHING';
    const code = `[${observed.map((item) => ('one' in item ? writer.use(item.one) : `...${writer.use(item.of)}.observed`)).join(', ')}]`;
    return observed.every((item) => 'of' in item || item.one.isMade) ? code : `${code}.filter(Boolean)`;
  }

  private everySolution(name: string, plans: readonly Plan[]): void {
    const params = this.parameters(plans, true);
    this.define(name, params, (writer) => {
      writer.line('let found = NOTHING;');
      this.decide(writer, plans, params, (end, rule) => {
        const outputs = rule.outputs.map((output) => end.pass(output)).join(', ');
        const [rules, observed] = [this.rulesCode(end, rule), this.observedCode(end, rule)];
        end.line(`found = including(found, { outputs: [${outputs}], rules: ${rules}, observed: ${observed} });`);
      });
      writer.line('return found;');
    });
  }

  private judgment(name: string, plans: readonly Plan[]): void {
    const isCostly = plans.some(({ code }) => allInstructions(code).some(({ op }) => op === 'derive' || op === 'loop'));
    if (!isCostly || plans[0].outputs.length > 0 || plans[0].inputs.length === 0)
      return this.firstSolution(name, plans);
    const derive = this.graph.name('judgment');
    this.firstSolution(derive, plans);
    this.lines.push(`const ${name} = remembering(${derive}, trail);`);
    this.forgetting.push(`${name}.forget();`);
  }

  private nameTagsOf(plans: readonly Plan[]): number[][] {
    return (plans.at(0)?.inputs ?? []).map(({ sort }) => this.plans.ruleSet.signature.nameTags(sort, false));
  }

  private helper(name: string, helper: string): void {
    const plans = this.plans.ofHelper(helper);
    if (!this.isRemembered(helper)) return this.firstSolution(name, plans);
    const nameTags = this.nameTagsOf(plans);
    const [compute, memo] = [this.graph.name('helper'), this.graph.name('memo')];
    this.firstSolution(compute, plans);
    this.lines.push(`const ${memo} = [];`);
    this.forgetting.push(`${memo}.length = 0;`);
    const args = nameTags.map((_, i) => `a${i}`);
    const call = `${compute}(${args.join(', ')})`;
    const place = args.reduce((table, arg, i) => `${i === 0 ? table : `(${table} ??= [])`}[${arg}.index]`, memo);
    const areNames = args.map((arg, i) => `${arg}.tag === ${nameTags[i][0]}`).join(' && ');
    this.lines.push(`function ${name}(${args.join(', ')}) { return ${areNames} ? (${place} ??= ${call}) : ${call}; }`);
  }
}

export function generateStep(plans: Plans): string {
  const generator = new Generator(plans, 'all');
  generator.step();
  const roles = RUN_ROLES.flatMap((role) => {
    const helper = plans.ruleSet.roles[role];
    if (helper === undefined || !isCompiled(plans, helper)) return [];
    return `${literal(role)}: ${generator.functionFor('helper', helper)}`;
  });
  return generator.source(`{ step, advance, settle, roles: { ${roles.join(', ')} } }`);
}

/** The module's entry is an array with a function for each of `properties`. */
export function generateProperties(plans: Plans, properties: readonly Plan[]): string {
  const generator = new Generator(plans, 'first');
  const names = properties.map((plan) => {
    const name = generator.graph.name('property');
    generator.firstSolution(name, [plan]);
    return name;
  });
  return generator.source(`[${names.join(', ')}]`);
}
