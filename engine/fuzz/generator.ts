import type { Random } from '../random.js';
import type { Semantics } from '../semantics.js';
import { NameMap } from '../terms/name-map.js';
import { resolve } from '../terms/traverse.js';
import { Trail } from '../terms/unify.js';
import { type Name, type Value, deref } from '../terms/value.js';
import { Gap, type Goal, gapsIn } from './gap.js';
import { Narrowing } from './narrowing.js';
import { Supply } from './supply.js';
import { type Production, type Typing, typingOf } from './typing.js';

export interface Sketch {
  /** A program with gaps. */
  readonly program: Value;
  /** For a rule set that has no check: what to ask the typing judgment, in place of that. */
  readonly typingInputs?: readonly Value[];
}

/** What a front end knows about programs that are worth running. The typing rules have the last word. */
export interface Guide {
  /** `failures` counts the sketches that have come to nothing, so that later ones can ask less of the rules. */
  sketch(supply: Supply, failures: number): Sketch;
  /** By constructor, or by sort for a rule that types a whole sort. The default is 1. */
  readonly weights: ReadonlyMap<string, number>;
  /** How often a binder takes a name that is in scope already. */
  readonly shadowing: number;
}

/** Rules tried for one program. */
const FUEL = 4000;
/** How far a gap may outgrow its size to reach its type. */
const OVERDRAFT = 4;
const LEAF_WEIGHT_IN_LARGE_GAP = 0.02;

/** The whole program is one gap. */
function unguided({ signature, ruleSet, plans }: Semantics, typing: Typing): Guide {
  const { check } = ruleSet.roles;
  const checked = check === undefined ? undefined : plans.ofHelper(check).at(0)?.inputs[0].sort;
  const sort = checked ?? typing.inputSorts[typing.subject];
  const variables = typing.productions.filter(({ builds }) => signature.findSort(builds)?.kind === 'name');
  return {
    weights: new Map(variables.map(({ builds }) => [builds, 6])),
    shadowing: 0.15,
    sketch(supply: Supply): Sketch {
      const program = supply.gap(sort, 4 + supply.random.below(40));
      const typingInputs = typing.inputSorts.map((input, i) => (i === typing.subject ? program : supply.gap(input)));
      return { program, typingInputs };
    },
  };
}

/** Fills the gaps of one sketch, left to right, by running typing rules from their conclusions. */
class Filling {
  private fuel = FUEL;
  private readonly trails: Trail[] = [];

  constructor(
    private readonly typing: Typing,
    private readonly guide: Guide,
    private readonly supply: Supply,
    private readonly narrowing: Narrowing,
  ) {}

  fill(gap: Gap, around: readonly Value[]): boolean {
    if (gap.value !== undefined) return this.fillParts(gap, gap.size, around);
    return gap.goal === undefined ? this.fillUntyped(gap, around) : this.fillTyped(gap, gap.goal);
  }

  private fillTyped(gap: Gap, { inputs, outputs }: Goal): boolean {
    const { size } = gap;
    const asked = inputs.map((input, i) => (i === this.typing.subject ? gap : deref(input)));
    for (const { plan } of this.productionsFor(gap)) {
      if (this.fuel-- <= 0) return false;
      if (this.attempt(this.narrowing.solve([plan], asked, outputs), gap, size, asked)) return true;
    }
    return false;
  }

  /** A part that no premise mentions. */
  private fillUntyped(gap: Gap, around: readonly Value[]): boolean {
    const { supply } = this;
    const { signature } = supply;
    if (gap.size < -OVERDRAFT || this.fuel-- <= 0) return false;
    const inScope = around
      .flatMap((input) => (input instanceof NameMap ? signature.entries(input) : []))
      .flatMap(([key]): Name[] => (gap.tags.has(key.tag) ? [key] : []));
    const named = signature.sort(gap.sort).kind === 'name' && [...gap.tags].some((tag) => supply.nameSort(tag));
    const options = [...supply.latestFirst(inScope), ...(named ? [supply.fresh(gap.sort)] : supply.tops(gap))];
    return options.some((option) => {
      const trail = new Trail();
      return trail.solve(gap, option) && this.attempt(trail, gap, Math.min(gap.size, 0), around);
    });
  }

  /** Keeps what `trail` decided if the gaps that it opened can be filled. */
  private attempt(trail: Trail | undefined, gap: Gap, size: number, around: readonly Value[]): boolean {
    if (trail === undefined) return false;
    const kept = this.trails.push(trail) - 1;
    if (this.fillParts(gap, size, around)) return true;
    for (const undone of this.trails.splice(kept).reverse()) undone.undo(0);
    return false;
  }

  private fillParts(gap: Gap, size: number, around: readonly Value[]): boolean {
    const { random, signature } = this.supply;
    const termSort = this.typing.inputSorts[this.typing.subject];
    const parts = gapsIn(signature, gap);
    const terms = parts.filter(({ sort }) => signature.includes(sort, termSort));
    for (const part of parts) part.size = size > 1 ? 1 : size - 1;
    for (let spare = size - 1 - terms.length; spare > 0 && terms.length > 0; spare--) random.pick(terms).size++;
    return parts.every((part) => this.fill(part, around));
  }

  private productionsFor({ tags, size }: Gap): Production[] {
    const fitting = this.typing.productions.filter((rule) => [...rule.tags].some((tag) => tags.has(tag)));
    const weight = ({ builds }: Production): number => this.guide.weights.get(builds) ?? 1;
    if (size > 1) {
      return this.supply.shuffled(fitting, (rule) => weight(rule) * (rule.nests ? 1 : LEAF_WEIGHT_IN_LARGE_GAP));
    }
    const shuffled = this.supply.shuffled(fitting, weight);
    const lastResorts = shuffled.filter(({ nests, introduces }) => nests && introduces && size > -OVERDRAFT);
    return [...shuffled.filter(({ nests }) => !nests), ...lastResorts];
  }
}

/** Builds terms that the typing rules of a set accept. */
export class Generator {
  private readonly typing: Typing;
  private readonly guide: Guide;

  constructor(
    private readonly semantics: Semantics,
    guide?: Guide,
  ) {
    this.typing = typingOf(semantics);
    this.guide = guide ?? unguided(semantics, this.typing);
  }

  /** One try at a program. It may hold unification variables, and the set's check has yet to confirm it. */
  propose(random: Random, failures: number): Value | undefined {
    const { semantics, typing, guide } = this;
    const { ruleSet, plans, signature } = semantics;
    const supply = new Supply(ruleSet, random);
    const { program, typingInputs = [] } = guide.sketch(supply, failures);
    const narrowing = new Narrowing(plans, typing, supply, semantics.givenOf(program), guide.shadowing);
    const filling = new Filling(typing, guide, supply, narrowing);
    const { check } = ruleSet.roles;
    if (check !== undefined) {
      if (narrowing.solve(plans.ofHelper(check), [program]) === undefined) return undefined;
    } else {
      const context = typingInputs.filter((_, i) => i !== typing.subject);
      if (!context.flatMap((input) => gapsIn(signature, input)).every((gap) => filling.fill(gap, []))) return undefined;
      if (!narrowing.ask(typingInputs.map(resolve))) return undefined;
    }
    const gaps = program instanceof Gap ? [program] : gapsIn(signature, program);
    return gaps.every((gap) => filling.fill(gap, [])) ? resolve(program) : undefined;
  }
}
