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

/** What a front end knows about programs that are worth running. The typing rules have the last word. */
export interface Guide {
  /** A program with gaps. `failures` counts the sketches that came to nothing, so that later ones can ask for less. */
  sketch(supply: Supply, failures: number): Value;
  /** How often to use a constructor, or a sort that one rule types as a whole, against 1 for an ordinary one. */
  weightOf(name: string): number;
  /** How often a binder takes a name that is in scope already. */
  readonly shadowing: number;
}

/** Rules tried for one program. */
const FUEL = 4000;
/** How far a gap may outgrow its size to reach its type. */
const OVERDRAFT = 4;
const LEAF_WEIGHT_IN_LARGE_GAP = 0.02;
const VARIABLE_WEIGHT = 6;

/** The whole program is one gap. */
function unguided({ signature }: Semantics, { programSort }: Typing): Guide {
  return {
    sketch: (supply) => supply.gap(programSort, 4 + supply.random.below(40)),
    weightOf: (name) => (signature.findSort(name)?.kind === 'name' ? VARIABLE_WEIGHT : 1),
    shadowing: 0.15,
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
    const parts = gapsIn(signature, gap);
    const terms = parts.filter(({ sort }) => signature.includes(sort, this.typing.termSort));
    for (const part of parts) part.size = size > 1 ? 1 : size - 1;
    for (let spare = size - 1 - terms.length; spare > 0 && terms.length > 0; spare--) random.pick(terms).size++;
    return parts.every((part) => this.fill(part, around));
  }

  private productionsFor({ tags, size }: Gap): Production[] {
    const fitting = this.typing.productions.filter((rule) => [...rule.tags].some((tag) => tags.has(tag)));
    const weight = ({ builds }: Production): number => this.guide.weightOf(builds);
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
    const program = guide.sketch(supply, failures);
    const narrowing = new Narrowing(plans, typing, supply, semantics.givenOf(program), guide.shadowing);
    const filling = new Filling(typing, guide, supply, narrowing);
    if (narrowing.solve(typing.check, [program]) === undefined) return undefined;
    const gaps = program instanceof Gap ? [program] : gapsIn(signature, program);
    return gaps.every((gap) => filling.fill(gap, [])) ? resolve(program) : undefined;
  }
}
