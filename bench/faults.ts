import { refuse } from '../engine/diagnostic.js';
import { formulaParser } from '../engine/notation/parser.js';
import { type ModuleSource, assemble, emptyParseCache } from '../engine/rules/assemble.js';
import { Semantics } from '../engine/semantics.js';
import { type Rules, rulesOf } from '../library/rules.js';
import { builtinCatalogue } from '../loader/rule-sets.js';

export interface Fault {
  readonly name: string;
  readonly kind: 'reduction' | 'helper' | 'typing';
  /** Under rules/, without `.rule`. */
  readonly file: string;
  /** What stands once in the file, and what takes its place. */
  readonly edit: readonly [string, string];
  /** It breaks no property, so only a comparison with `ray` can show it. */
  readonly isTypeSafe: boolean;
}

type Row = readonly [name: string, file: string, before: string, after: string, safety?: 'type-safe'];

const YIELD = 'repairs/resubscribe/E-Yield';
const RETURN = 'repairs/resubscribe/E-RAsync-Return';
const APPLY = 'repairs/primitives/helpers/apply';

const REDUCTION: readonly Row[] = [
  ['a queue is last in, first out', YIELD, 'L(z) :: q', 'q :: L(z)', 'type-safe'],
  ['a queue keeps only its newest event', YIELD, 'L(z) :: q', '[L(z)]', 'type-safe'],
  ['yield never wakes a waiter', YIELD, 'Gs = resume(Fs, Some(L(z)))', 'Gs = resume(∅, Some(L(z)))'],
  ['the end never wakes a waiter', RETURN, 'resume(Fs, None)', 'resume(∅, None)'],
  ['a finished observable does not unsubscribe', RETURN, 'unsub(o, p_i, H)', 'H(p_i)'],
  ['a woken waiter is not subscribed again', YIELD, "Ss' ∪ resub(Fs)", "Ss'"],
  ['a waiter gets the event without Some', YIELD, 'resume(Fs, Some(L(z)))', 'resume(Fs, L(z))'],
  ['done goes back to running', 'paper/reduction/E-Await3', 'done(Rs ∪ {⟨o, q⟩})', 'running(ε, Rs ∪ {⟨o, q⟩})'],
  ['await leaves the event in the queue', 'paper/reduction/E-Await2', 'Rs ∪ {⟨o, q⟩}', 'Ss', 'type-safe'],
  ['a waiter stays a subscriber', 'paper/reduction/E-Await1', 'running(F :: Fs, Rs)', 'running(F :: Fs, Ss)'],
  ['a new waiter displaces the others', 'paper/reduction/E-Await1', 'F :: Fs', '{F}'],
  [
    'await can give None before the queue is empty',
    'repairs/await-done/E-Await4',
    '⟨o, []⟩ ∈ Ss',
    '⟨o, q⟩ ∈ Ss',
    'type-safe',
  ],
  ['a field assignment is lost', 'paper/reduction/E-Assign', 'FM[f ↦ L(y)]', 'FM', 'type-safe'],
  ["a return keeps the callee's variables", 'paper/reduction/E-Return', "⟨L'[x ↦ L(y)], e⟩", '⟨L[x ↦ L(y)], e⟩'],
  ['a method gets no this', 'paper/reduction/E-Method', ', "this" ↦ L(y)]', ']'],
  ['else runs the first branch', 'paper/reduction/E-Cond', '⟨L, let x = s in u⟩', '⟨L, let x = t in u⟩', 'type-safe'],
  ['a finished loop is true', 'repairs/loop-scratch/E-While', 'let x = false', 'let x = true', 'type-safe'],
];

const HELPERS: readonly Row[] = [
  ['unsub drops the other subscribers', 'paper/helpers/unsub', "o' ≠ o", "o' = o"],
  ['unsub revives a done source', 'paper/helpers/unsub', '⟨ψ, done(unsub(Ss, o))⟩', '⟨ψ, running(ε, unsub(Ss, o))⟩'],
  ['a late subscriber is ignored', 'repairs/late-subscribe/helpers/sub', 'done(⟨o, []⟩ :: Ss)', 'done(Ss)'],
  ['resume binds the awaited variable', 'paper/helpers/resume', 'L[x ↦ v]', 'L[x ↦ v, y ↦ v]'],
  ['≤ is <', APPLY, 'true  if i ≤ j', 'true  if i < j', 'type-safe'],
  [':: appends', APPLY, 'List(v :: vs)', 'List(vs :: v)', 'type-safe'],
  [
    'tail drops nothing',
    'repairs/primitives/helpers/member',
    '"tail") = List(vs)',
    '"tail") = List(v :: vs)',
    'type-safe',
  ],
  ['head has the type of the list', 'repairs/primitives/helpers/membertype', 'List[σ]) = σ', 'List[σ]) = List[σ]'],
];

const TYPING: readonly Row[] = [
  ['T-Yield ignores Δ', 'paper/typing/T-Yield', 'Γ; σ ∘ Δ ⊢ x : σ', 'Γ; σ ∘ Δ ⊢ x : τ'],
  ['T-Await allows await in main', 'repairs/await-type/T-Await', '  Δ ≠ ε\n', ''],
  ['T-Cond lets the branches differ', 'repairs/value-types/T-Cond', "Γ; Δ ⊢ e' : τ", "Γ; Δ ⊢ e' : σ"],
  ['T-While tests any type', 'repairs/value-types/T-While', 'Γ; Δ ⊢ x : Boolean', 'Γ; Δ ⊢ x : σ'],
  ['T-Assign takes any value', 'repairs/typing-gaps/programs/T-Assign', 'Γ; Δ ⊢ y : τ', "Γ; Δ ⊢ y : τ'"],
  ['T-Set takes any value', 'repairs/primitives/typing/T-Set', 'Γ; Δ ⊢ y : σ', 'Γ; Δ ⊢ y : τ'],
  ['T-Invoke ignores the arguments', 'repairs/typing-gaps/programs/T-Invoke', '  Γ, x : σ; Δ ⊢ ys : τs\n', ''],
  ['T-Method ignores the result type', 'repairs/typing-gaps/programs/T-Method', 'C ⊢ e : τ', "C ⊢ e : τ'"],
  ['T-Null has every type', 'paper/typing/T-Null', 'null : ρ', 'null : σ'],
];

/** One-line faults in `ray`. Nothing in the fuzzer knows of them. */
export const FAULTS: readonly Fault[] = (
  [
    ['reduction', REDUCTION],
    ['helper', HELPERS],
    ['typing', TYPING],
  ] as const
).flatMap(([kind, rows]) =>
  rows.map(([name, file, before, after, safety]) => ({
    name,
    kind,
    file,
    edit: [before, after],
    isTypeSafe: !!safety,
  })),
);

const cache = emptyParseCache();

/** `ray` with the fault. Refuses one that no longer fits the rule files. */
export function plant({ name, file, edit: [before, after] }: Fault): Rules {
  let places = 0;
  const edited = ({ files = [], ...module }: ModuleSource): ModuleSource => ({
    ...module,
    files: files.map((source) => {
      if (source.file !== `rules/${file}.rule`) return source;
      const pieces = source.text.split(before);
      places += pieces.length - 1;
      return { ...source, text: pieces.join(after) };
    }),
  });
  const catalogue = new Map([...builtinCatalogue()].map(([key, module]) => [key, edited(module)]));
  if (places !== 1)
    refuse('stale-fault', `"${name}" needs \`${before}\` once in rules/${file}.rule, not ${places} times`);
  return rulesOf(new Semantics(assemble(catalogue, {}, { parser: formulaParser, cache })));
}
