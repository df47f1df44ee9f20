// What the page asks of the worker, and the plain data that it gets back.
import type { Diagnostic } from '../engine/diagnostic.js';
import type { StuckThread } from '../engine/explain/index.js';
import type { Status } from '../engine/run/outcome.js';
import type { PropertyViolation } from '../library/findings.js';
import type { Site, SiteSelection } from '../library/site.js';
import type { Span } from '../spec/rule.generated.js';

/** What messages call the rules that are written on the page. */
export const PATCH_FILE = 'your rules';
export const MOST_STEPS = 200_000;

export interface Setup extends SiteSelection {
  readonly file: string;
  readonly program: string;
  /** A rule file, applied last. */
  readonly patch: string;
  readonly scheduler: string;
  readonly seed: number;
  readonly unchecked: boolean;
  readonly verify: boolean;
}

export type Token =
  | { readonly kind: 'keyword' | 'name' | 'number' | 'meta' | 'plain'; readonly text: string; readonly alias?: string }
  | { readonly kind: 'sup' | 'sub'; readonly tokens: readonly Token[] };

/** A part of the state. `changed` is about the last step. */
export type Drawing = { readonly changed: boolean } & (
  | { readonly kind: 'term'; readonly tokens: readonly Token[] }
  /** A term in which metavariables stand for the large parts, which follow it. */
  | { readonly kind: 'record'; readonly head: Drawing; readonly fields: readonly Field[] }
  | { readonly kind: 'map'; readonly entries: readonly Entry[]; readonly more: number }
  | { readonly kind: 'list'; readonly items: readonly Drawing[]; readonly more: number }
);

export interface Field {
  readonly meta: string;
  /** The name of its sort. */
  readonly label: string;
  readonly value: Drawing;
}

export interface Entry {
  readonly key: string;
  /** The name that the rules have observed for it. */
  readonly alias?: string;
  readonly value: Drawing;
}

export interface ThreadView {
  readonly id: number;
  readonly name: string;
  /** What the last step did to it. */
  readonly last?: 'stepped' | 'started' | 'ended';
  /** The rule of each step that it can take. */
  readonly moves: readonly string[];
  readonly drawing?: Drawing;
}

export interface FiredRule {
  readonly name: string;
  readonly module: string;
  readonly description: string;
  readonly tex: string;
  readonly bindings: readonly { readonly tex: string; readonly value: readonly Token[] }[];
}

export interface LoggedStep {
  readonly step: number;
  readonly thread: string;
  readonly rule: string;
}

export interface Marble {
  readonly step: number;
  readonly channel: string;
  readonly value: string;
}

export interface View {
  readonly step: number;
  /** How far this run has been. The steps up to here can be gone through again. */
  readonly furthest: number;
  /** The first steps that the user, or a replay, chose in place of the scheduler. */
  readonly chosen: number;
  readonly status: Status | 'paused' | 'violation' | 'fault';
  readonly errors: readonly string[];
  readonly result?: string;
  readonly threads: readonly ThreadView[];
  readonly threadCount: number;
  readonly shared: readonly Field[];
  /** From the rule of the step judgment down to the one that did the work. */
  readonly fired: readonly FiredRule[];
  /** Where in the program the last step was taken. */
  readonly place?: Span;
  readonly trace: readonly LoggedStep[];
  readonly channels: readonly string[];
  readonly marbles: readonly Marble[];
  readonly marbleCount: number;
  readonly stuck: readonly StuckThread[];
  readonly violation?: PropertyViolation;
  /** Why the engine gave up on the next step. */
  readonly fault?: Diagnostic;
}

export interface DefinitionText {
  readonly kind: string;
  readonly name: string;
  /** All but the header. */
  readonly body: string;
}

export interface Loaded {
  readonly definitions: readonly DefinitionText[];
  /** The form of a new rule's conclusion. */
  readonly conclusion: string;
  readonly notices: readonly string[];
  /** Absent if there is a problem. */
  readonly view?: View;
  readonly problem?: Diagnostic & { readonly in: 'program' | 'rules' };
}

export interface OutcomeView {
  readonly status: Status | 'violation';
  readonly summary: string;
  readonly events: readonly (readonly [channel: string, values: string])[];
}

export interface Explored {
  readonly states: number;
  readonly found: number;
  /** Present once the search is over. */
  readonly outcomes?: readonly OutcomeView[];
  /** Why it did not cover every schedule. */
  readonly reason?: string;
}

/** No request works for much longer than a slice, so long work is a series of them, which the page can break off. */
export interface Api {
  open(site: Site): void;
  load(setup: Setup): Loaded;
  /** Goes towards a step. */
  seek(step: number): View;
  choose(thread: number, alternative: number): View;
  /** Makes the run follow the schedule of an outcome, from its start. */
  follow(outcome: number): View;
  /** Goes back to the start, and forgets the run. */
  reset(): View;
  explore(phase: 'start' | 'continue' | 'stop'): Explored;
}

export interface Request {
  readonly method: keyof Api;
  readonly args: readonly unknown[];
}

export type Reply = { readonly value: unknown } | { readonly failure: string };
