import { LIMITS } from '../limits.js';
import { printValue } from '../print/index.js';
import { readObservation } from '../run/observation.js';
import { type Outcome, toJson } from '../run/outcome.js';
import { stringify } from '../stringify.js';
import { journalOf } from './history.js';
import type { Move, Point, Space } from './space.js';

export interface GraphState {
  /** The configuration in the rule set's notation, abridged. */
  readonly configuration: string;
  /** Present if no thread can step. */
  outcome?: Outcome;
  /** False if the search stopped before it got to the state. */
  isExpanded: boolean;
}

export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  /** As the rule set names it, if it does. */
  readonly thread?: string;
  /** Absent if the move has only local steps. */
  readonly rule?: string;
  /** What the move published, each as `channel ! value`. */
  readonly events: readonly string[];
}

/** The first state is number 0. */
export interface StateGraph {
  readonly states: readonly GraphState[];
  readonly edges: readonly GraphEdge[];
}

const ABRIDGED = { depth: 7, width: 6 };

/** Keeps a search's states and moves, for as long as they are few enough to draw. */
export class GraphRecorder {
  private readonly points: Point[] = [];
  private readonly moves: { from: Point; position: number; move: Move; to: Point }[] = [];
  private readonly outcomes = new Map<number, Outcome>();
  private isTooLarge = false;

  constructor(private readonly space: Space) {}

  move(from: Point, position: number, move: Move, to: Point): void {
    this.isTooLarge ||= to.index >= LIMITS.graphStates;
    if (this.isTooLarge) return;
    this.points[to.index] ??= to;
    if (from.index >= 0) this.moves.push({ from, position, move, to });
  }

  end(state: number, outcome: Outcome): void {
    if (!this.isTooLarge) this.outcomes.set(state, outcome);
  }

  /** Gives undefined if there are too many states. */
  finish(): StateGraph | undefined {
    if (this.isTooLarge) return undefined;
    const { space, outcomes } = this;
    const { semantics } = space;
    const edges = this.moves.map(({ from, position, move, to }) => this.edge(from, position, move, to));
    const left = new Set(edges.map(({ from }) => from));
    const states = this.points.map((point, i) => ({
      configuration: printValue(semantics.ruleSet, semantics.configurationOf(space.stateOf(point)), ABRIDGED),
      outcome: outcomes.get(i),
      isExpanded: left.has(i) || outcomes.has(i),
    }));
    return { states, edges };
  }

  private edge(from: Point, position: number, { rule, observed }: Move, to: Point): GraphEdge {
    const { semantics, start } = this.space;
    const journal = journalOf(to.history);
    const name = semantics.stepper().play('thread-name', start.given, from.strands[position].term);
    const events = observed
      .map(readObservation)
      .filter(({ what }) => what === 'publish')
      .map(
        ({ subject, detail }) =>
          `${journal.nameOf(subject)} ! ${stringify(toJson(semantics, this.space.stateOf(to), detail))}`,
      );
    return {
      from: from.index,
      to: to.index,
      thread: name === undefined ? undefined : journal.nameOf(name),
      rule,
      events,
    };
  }
}
