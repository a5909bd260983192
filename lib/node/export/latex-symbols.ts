/** What plain pdflatex, with no package, calls the characters that it cannot read as they are. */

function commands(characters: string, names: string): [string, string][] {
  return names
    .split(" ")
    .map((name, index) => [[...characters][index], name.length > 1 ? `\\${name}` : name]);
}

/** In mathematics. */
export const MATHEMATICS = new Map<string, string>([
  ...commands(
    "αβγδεζηθικλμνξοπρςστυφχψωϵϑϕϱµ",
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega epsilon vartheta phi varrho mu",
  ),
  ...commands("ΓΔΘΛΞΠΣΥΦΨΩ∆", "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega Delta"),
  ...commands("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "A B E Z H I K M N O P T X"),
  ...commands(
    "−<>|∗≤≥≠≈≡∼∝≪≫×·⋅÷±∓",
    "- < > | * leq geq neq approx equiv sim propto ll gg times cdot cdot div pm mp",
  ),
  ...commands(
    "→←↔⇒⇐⇔↑↓↦∞∂∇∑∏∫√",
    "to leftarrow leftrightarrow Rightarrow Leftarrow Leftrightarrow uparrow downarrow mapsto infty partial nabla sum prod int surd",
  ),
  ...commands(
    "∈∉⊂⊆∪∩∅∖∀∃¬∧∨⋯⋮ℓ",
    "in notin subset subseteq cup cap emptyset setminus forall exists neg wedge vee cdots vdots ell",
  ),
  ...commands("⌊⌋⌈⌉⟨⟩•∘⊗", "lfloor rfloor lceil rceil langle rangle bullet circ otimes"),
  ["′", "{}^{\\prime}"],
  ["″", "{}^{\\prime\\prime}"],
  ["°", "{}^{\\circ}"],
]);

/** In running text. */
export const TEXT = new Map<string, string>([
  ...[..."#$%&_{}"].map((sign): [string, string] => [sign, `\\${sign}`]),
  ...commands(
    "\\~^…§¶†£€©ßæÆœŒøØłŁ",
    "textbackslash textasciitilde textasciicircum ldots textsection textparagraph dag pounds texteuro copyright ss ae AE oe OE o O l L",
  ).map(([sign, name]): [string, string] => [sign, `${name.length > 1 ? name : `\\${name}`}{}`]),
  ["–", "--"],
  ["—", "---"],
  ["‘", "`"],
  ["’", "'"],
  ["“", "``"],
  ["”", "''"],
  ['"', "\\texttt{\\char34}"],
  ["`", "\\textasciigrave{}"],
  ["⁄", "/"],
  ["\u00a0", "~"],
  ["\u2009", "\\,"],
  ["\u202f", "\\,"],
]);

/** Each combining accent's command in text, and in mathematics. */
export const ACCENTS = new Map<string, [string, string]>([
  ["\u0300", ["`", "grave"]],
  ["\u0301", ["'", "acute"]],
  ["\u0302", ["^", "hat"]],
  ["\u0303", ["~", "tilde"]],
  ["\u0304", ["=", "bar"]],
  ["\u0305", ["=", "bar"]],
  ["\u0306", ["u", "breve"]],
  ["\u0307", [".", "dot"]],
  ["\u0308", ['"', "ddot"]],
  ["\u030a", ["r", "mathring"]],
  ["\u030b", ["H", "ddot"]],
  ["\u030c", ["v", "check"]],
  ["\u0327", ["c", "underline"]],
]);
