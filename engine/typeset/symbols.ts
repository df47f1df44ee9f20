/** How TeX spaces a symbol. An `arrow` is a relation that a long line is best broken before. */
export type Spacing = 'arrow' | 'relation' | 'operator' | 'ordinary';

export interface TexSymbol {
  readonly tex: string;
  readonly spacing: Spacing;
}

function table(spacing: Spacing, pairs: string): [string, TexSymbol][] {
  return [...pairs.matchAll(/(\S+)\s+(\S+)/g)].map(([, text, tex]) => [text, { tex, spacing }]);
}

/** Only commands that pdflatex with amssymb, KaTeX and MathJax all have. */
const SYMBOLS: ReadonlyMap<string, TexSymbol> = new Map([
  ...table(
    'arrow',
    String.raw`
    → \longrightarrow ↠ \twoheadrightarrow ⇝ \leadsto ⇒ \Rightarrow ⇓ \Downarrow ↪ \hookrightarrow ⟶ \longrightarrow
    ⟹ \Longrightarrow ⇔ \Leftrightarrow ↔ \leftrightarrow ⇉ \rightrightarrows ⇀ \rightharpoonup ⊸ \multimap`,
  ),
  ...table(
    'relation',
    String.raw`
    = = : : :: :: := := ::= ::= == == < < > > ≠ \neq ≤ \leq ≥ \geq ∈ \in ∉ \notin ∋ \ni ⊆ \subseteq ⊂ \subset
    ⊇ \supseteq ⊃ \supset ↦ \mapsto ⊢ \vdash ⊣ \dashv ⊨ \vDash ⊩ \Vdash ← \leftarrow ⇐ \Leftarrow ↓ \downarrow
    ↑ \uparrow ⇑ \Uparrow ≡ \equiv ∼ \sim ≈ \approx ≃ \simeq ≅ \cong ≺ \prec ≻ \succ ⪯ \preceq ⪰ \succeq
    ⊑ \sqsubseteq ⊒ \sqsupseteq ∥ \parallel ≪ \ll ≫ \gg ≜ \triangleq ∣ \mid`,
  ),
  ...table(
    'operator',
    String.raw`
    + + - - − - * * ∪ \cup ⊎ \uplus ∩ \cap ∘ \circ ∧ \wedge ∨ \vee × \times ÷ \div ± \pm · \cdot • \bullet ⊕ \oplus
    ⊗ \otimes ⊙ \odot ⊔ \sqcup ⊓ \sqcap ▷ \triangleright ◁ \triangleleft ⋄ \diamond ∖ \setminus † \dagger`,
  ),
  ...table(
    'ordinary',
    String.raw`
    ( ( ) ) [ [ ] ] { \lbrace } \rbrace ⟨ \langle ⟩ \rangle ⟦ [\![ ⟧ ]\!] ⌊ \lfloor ⌋ \rfloor ⌈ \lceil ⌉ \rceil , , ; ;
    . . .. \ldots … \ldots ! {!} ? {?} / / | \vert \ \backslash # \# % \% & \& $ \$ _ \_ @ @ ~ {\sim} ^ {\wedge} ′ {}'
    ∀ \forall ∃ \exists ¬ \neg ∅ \emptyset ⋆ {\star} ⊥ \bot ⊤ \top ∞ \infty □ \square ◇ \lozenge ✓ \checkmark ℓ \ell
    ∇ \nabla ∂ \partial ℕ \mathbb{N} ℤ \mathbb{Z} ℝ \mathbb{R} 𝔹 \mathbb{B}
    α \alpha β \beta γ \gamma δ \delta ε \epsilon ϵ \epsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu
    µ \mu ν \nu ξ \xi ο o π \pi ρ \rho ς \varsigma σ \sigma τ \tau υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega
    Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega`,
  ),
  ...Array.from('ΑΒΕΖΗΙΚΜΝΟΡΤΧ').flatMap((letter, i) => table('ordinary', `${letter} \\mathrm{${'ABEZHIKMNOPTX'[i]}}`)),
]);

export function texSymbol(text: string): TexSymbol | undefined {
  return SYMBOLS.get(text);
}
