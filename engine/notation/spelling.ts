import type { NotationPart } from '../../spec/rule.generated.js';
import { LIMITS } from '../limits.js';

function table(pairs: string): Map<string, string> {
  const words = pairs.trim().split(/\s+/);
  return new Map(words.flatMap((word, index) => (index % 2 === 0 ? [[word, words[index + 1]] as const] : [])));
}

export const GREEK: ReadonlyMap<string, string> = table(`
  alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ
  sigma σ tau τ upsilon υ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ
  Omega Ω`);

/** The ASCII spellings of symbols, and the look-alikes that come with text copied from a paper. */
export const SYMBOLS: ReadonlyMap<string, string> = table(String.raw`
  |-> ↦ ->> ↠ -> → ~> ⇝ |- ⊢ => ⇒ != ≠ <= ≤ >= ≥ /\ ∧ \/ ∨
  ⟼ ↦ ⟶ → ↝ ⇝ ⟹ ⇒ 〈 ⟨ 〉 ⟩ ◦ ∘ − - ∗ * ∷ :: ϵ ε`);

const LATEX: ReadonlyMap<string, string> = table(`
  in ∈ notin ∉ cup ∪ uplus ⊎ circ ∘ subseteq ⊆ emptyset ∅ varnothing ∅ star ⋆ forall ∀ exists ∃ neg ¬ lnot ¬
  land ∧ wedge ∧ lor ∨ vee ∨ mapsto ↦ to → rightarrow → twoheadrightarrow ↠ leadsto ⇝ rightsquigarrow ⇝ vdash ⊢
  Rightarrow ⇒ neq ≠ ne ≠ leq ≤ le ≤ geq ≥ ge ≥ langle ⟨ rangle ⟩ varepsilon ε leftarrow ← Downarrow ⇓ downarrow ↓
  uparrow ↑ times × cdot · bullet • bot ⊥ top ⊤ cap ∩ oplus ⊕ otimes ⊗ models ⊨ vDash ⊨ equiv ≡ sim ∼ approx ≈
  preceq ⪯ sqsubseteq ⊑ sqcup ⊔ sqcap ⊓ triangleright ▷ triangleleft ◁ parallel ∥ hookrightarrow ↪ diamond ⋄
  llbracket ⟦ rrbracket ⟧ dashv ⊣ setminus ∖`);

/** Words that also spell a symbol. They stay available as keywords. */
export const WORD_SYMBOLS: ReadonlyMap<string, string> = table('forall ∀ not ¬');

const LATIN = String.raw`A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u1e00-\u1eff`;
const PRIMES = `['′’]*`;

/** Patterns, for the `u` flag. A letter that is not Latin is a word by itself, so that `λx` is two. */
export const WORD =
  String.raw`(?:[${LATIN}][${LATIN}\p{M}\d]*|\\[A-Za-z]+\d*|[λε]|\p{L}\p{M}*(?:s(?![A-Za-z]))?\d*)[₀-₉]*` + PRIMES;
export const SUBSCRIPT = String.raw`(?:_(?:\d+|\{\d+\})${PRIMES})?`;
export const INDEX = String.raw`(?:_(?:[in](?![A-Za-z\d'])|\{(?:i|n|i ?[\-−] ?1)\}))?`;
export const QUOTED = String.raw`"(?:[^"\\\n]|\\.){0,${LIMITS.lineLength}}"`;

/** The Unicode spelling of a symbol or a keyword. */
export function spell(text: string): string {
  const name = text.replace(/^\\(?=[A-Za-z])/, '');
  return SYMBOLS.get(text) ?? GREEK.get(name) ?? (name === text ? undefined : LATEX.get(name)) ?? text;
}

/** In a formula an angle bracket and its ASCII spelling are one token. */
export function keyOf(symbol: string): string {
  return symbol === '⟨' ? '<' : symbol === '⟩' ? '>' : symbol;
}

export function unquote(quoted: string): string {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    return quoted.slice(1, -1);
  }
}

/** A notation as it was declared. */
export function showNotation(notation: readonly NotationPart[]): string {
  return notation
    .map((part) => (part.spaced ? ' ' : '') + ('text' in part ? part.text : part.meta))
    .join('')
    .trim();
}
