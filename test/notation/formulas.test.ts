import { describe, expect, it } from 'vitest';
import { formulaParser } from '../../engine/notation/parser.js';
import { printDefinition } from '../../engine/print/index.js';
import { assemble } from '../../engine/rules/assemble.js';
import { ruleSetToData } from '../../engine/rules/rule-set-data.js';
import { builtinCatalogue } from '../../loader/rule-sets.js';
import { builtin, cache, omitting, patched, refusalOf, ruleText, shippedSelections } from './support.js';

type Data = Record<string, unknown>;

/** Rule data as an s-expression. A lifted metavariable has a star. */
function sketch(data: unknown): string {
  if (Array.isArray(data)) return data.map(sketch).join(' ');
  const { kind, name, op, value, text, lifted, index } = data as Data;
  if (kind === 'meta') return `${name}${index ? `_${index}` : ''}${lifted ? '*' : ''}`;
  if (kind === 'int' || kind === 'bool') return String(value);
  if (kind === 'name') return `${(data as Data).sort}:${text}`;
  const parts = Object.entries(data as Data).filter(([key, part]) => key !== 'at' && typeof part === 'object');
  const head = kind === 'collection' ? (data as Data).sort : (name ?? op ?? kind ?? 'case');
  return `(${[head, ...parts.map(([, part]) => sketch(part))].join(' ').trim()})`;
}

function premiseOf(text: string, rules = 'paper') {
  const conclusion = rules === 'lambda' ? 'S, P ⇝ S, P' : undefined;
  return patched(ruleText([text], conclusion), rules).rules.find(({ name }) => name === 'Mine')?.premises[0];
}

describe('a premise', () => {
  it.each([
    ['L(ys) = ps', '(= (lookup L ys*) ps*)'],
    ['xs = ys', '(= xs ys)'],
    ['L(ȳ) = p̄', '(= (lookup L ys*) ps*)'],
    ["H_0' = H₁", "(= H0' H1)"],
    ['H(L(y)) = ⟨C, fs ↦ L(ys)⟩', '(= (lookup H (lookup L y)) (Object C (FieldMap (entry fs* (lookup L ys*)))))'],
    ['L = [xs ↦ vs, "this" ↦ o]', '(= L (Locals (entry xs* vs*) (entry Var:this o)))'],
    ['e = x.m(y, z)', '(= e (Invoke x m (Var* y z)))'],
    ['e = x.m()', '(= e (Invoke x m (Var*)))'],
    ['e = x.m(y :: zs)', '(= e (Invoke x m (cons y zs)))'],
    ['tn = "o1"', '(= tn Address:o1)'],
    ['tn = "o01"', '(= tn Text:o01)'],
    ['F = ⟨L, s⟩^s_x', '(= F (Caller (Frame L s (Sync)) x))'],
    ['F = ⟨L, e⟩^{a(o, ps)}', '(= F (Frame L e (Async o ps)))'],
    ['FS = ε', '(= FS (EmptyStack))'],
    ['q = ε', '(= q (Value*))'],
    ["q = v :: q' ++ q'' :: v'", "(= q (concat (cons v q') (snoc q'' v')))"],
    ['Ss = Rs ⊎ {⟨o, []⟩}', '(= Ss (sum Rs (Subscribers (entry o (Value*)))))'],
    ['i = 1 - 2 - j * -3', '(= i (- (- 1 2) (* j -3)))'],
    ['i-1 < |q|', '(< (- i 1) (size q))'],
    ['c ∈ {null, true}', '(∈ c ({Constant} (Null) true))'],
    ['ps ⊆ dom(H) ∪ {o}', '(⊆ ps (union (dom H) ({Address} o)))'],
    ["Γ' = Γ, x : σ, ys : τs", "(= Γ' (extend Γ (entry x σ) (entry ys* τs*)))"],
    ['t ∈ parts(e)', '(∈ t (parts e))'],
    ['¬ x = y ∧ y = z ∧ z = x ∨ i = j ⇒ j = k', '(implies (or (and (not (= x y)) (= y z) (= z x)) (= i j)) (= j k))'],
    ['x = y ∧ ∀ o ∈ ps. o = p ∨ i = j', '(and (= x y) (forall o ps (or (= o p) (= i j))))'],
    ['∀ F ≠ G ∈ Fs. obsIds(F) # obsIds(G)', '(forall F G Fs (# (obsIds F) (obsIds G)))'],
    ['∀ i ∈ 1..n. H_i = H_{i-1}', '(for-index (= H_i H_i-1))'],
    ['i = cases\n    1  if x = y\n    2', '(cases i (case 1 (= x y)) (case 2))'],
  ])('%s', (text, expected) => {
    expect(sketch(premiseOf(text))).toBe(expected);
  });

  it.each([
    ['e = e1 e2 e3 + e4', '(= e (Add (App (App e1 e2) e3) e4))'],
    ['e = e1 λx: τ. e2 e3', '(= e (App e1 (Lambda x τ (App e2 e3))))'],
    ['e = !e1 e2', '(= e (App (Deref e1) e2))'],
    ['τ = Ref σ → σ → (τ)', '(= τ (FunctionType (RefType σ) (FunctionType σ τ)))'],
    ['e = i + j', '(= e (Add i j))'],
    ['k = i + j', '(= k (+ i j))'],
    ['i + j = k', '(= (+ i j) k)'],
  ])('under precedences: %s', (text, expected) => {
    expect(sketch(premiseOf(text, 'lambda'))).toBe(expected);
  });

  it('has the exact place of each part', () => {
    const place = (line: number, column: number, length: number) => ({
      at: { file: 'mine.rule', line, column, length },
    });
    expect(premiseOf('H(L(y))\n\t= ⟨σ, FM⟩')).toMatchObject({
      left: { ...place(4, 3, 7), args: [place(4, 3, 1), place(4, 5, 4)] },
      right: { ...place(5, 4, 7), args: [place(5, 5, 1), place(5, 8, 2)] },
    });
  });

  it('is refused when it is too long or too deep', () => {
    expect(refusalOf(() => premiseOf(`v = ${'Some('.repeat(400)}v${')'.repeat(400)}`)).message).toContain(
      'at most 1000',
    );
    expect(refusalOf(() => premiseOf(`v = ${'Some('.repeat(250)}v${')'.repeat(250)}`)).message).toContain(
      'at most 200',
    );
  });
});

const ASCII = new Map(
  String.raw`⟨ < ⟩ > ↦ |-> → -> ↠ ->> ⇝ ~> ⊢ |- ⇒ => ≠ != ≤ <= ≥ >= ∧ /\ ∨ \/ ∀ forall ¬ not ∈ \in ∉ \notin ∪ \cup
  ⊎ \uplus ∘ \circ ⊆ \subseteq ∅ \emptyset ⋆ \star λ \lambda ε \epsilon σ sigma τ tau ρ rho γ gamma ψ psi Γ Gamma Δ Delta`
    .match(/\S+ \S+/g)
    ?.map((pair) => pair.split(' ') as [string, string]),
);

function inAscii(text: string) {
  const spelt = text.replace(/[^\n -~]/gu, (symbol, at) => {
    const ascii = ASCII.get(symbol) ?? symbol;
    return /[λ¬∀]/.test(symbol) && text[at + 1] !== ' ' ? `${ascii} ` : ascii;
  });
  return spelt.replace(/^(\S.*\n)((?: +\S.*\n)+)(?=\n +\S)/gm, '$1  Described.\n');
}

describe.each(shippedSelections())('$rules $with', (selection) => {
  const ruleSet = builtin(selection.rules, ...selection.with);

  it('is the same in ASCII', () => {
    const catalogue = new Map(
      [...builtinCatalogue()].map(([name, { files = [] }]) => [
        name,
        { name, files: files.map(({ file, text }) => ({ file, text: inAscii(text) })) },
      ]),
    );
    const ascii = assemble(catalogue, selection, { parser: formulaParser, cache });
    const formal = ascii.sources.flatMap(
      ({ text }) => text.replace(/^\S.*\n(?: +\S.*\n)*|\/\/.*| -- .*/gm, '').match(/[^\n -~]/g) ?? [],
    );
    expect(formal).toEqual([]);
    const aside = ['at', 'description', 'gloss', 'sources', 'spaced', 'obsolete'];
    expect(omitting(aside, ruleSetToData(ascii))).toEqual(omitting(aside, ruleSetToData(ruleSet)));
  });

  it('reads back what the printer makes of it', () => {
    const definitions = (set: typeof ruleSet) => [...set.rules, ...set.helpers.values(), ...set.properties];
    const own = definitions(ruleSet).filter(({ module }) => selection.with.every((variant) => variant === module));
    const text = own.map((definition) => `replace ${printDefinition(ruleSet, definition)}\n`).join('\n');
    const reprinted = { name: 'printed', files: [{ file: 'printed.rule', text }] };
    const again = assemble(
      builtinCatalogue(),
      { ...selection, with: [...selection.with, reprinted] },
      { parser: formulaParser, cache },
    );
    const aside = ['at', 'module', 'replaces', 'obsolete', 'brackets', 'spaced'];
    expect(omitting(aside, definitions(again))).toEqual(omitting(aside, definitions(ruleSet)));
  });
});
