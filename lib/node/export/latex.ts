import { isTex } from "../../plot/tex/label.js";
import type { Label } from "../../plot/tex/label.js";
import { endsInMathematics } from "../../plot/tex/tex.js";
import { ACCENTS, MATHEMATICS, TEXT } from "./latex-symbols.js";
import type { Settings } from "./settings.js";

/** Unicode has no capital subscripts, so small capitals stand in for them, as in pᴀ. */
const SMALL_CAPITALS = "ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘꞯʀꜱᴛᴜᴠᴡʏᴢ";
const CAPITALS = "ABCDEFGHIJKLMNOPQRSTUVWYZ";
const BELOW = `₀-₎ₐ-ₓₕ-ₜᵢ-ᵪⱼ${SMALL_CAPITALS}`;
const ABOVE = "⁰¹²³ⁱ⁴-ⁿʰʲʳʷʸˡˢˣᴬ-ᵡᶜᶠᶻ";
/** A character with its accents, and the subscripts and superscripts that follow it. */
const UNIT = new RegExp(`([^${BELOW}${ABOVE}]?\\p{M}*)([${BELOW}]*)([${ABOVE}]*)`, "gsu");

function script(sign: string, raised: string): string {
  const plain = [...raised.normalize("NFKD")].map((character) =>
    MATHEMATICS.has(character)
      ? `{${MATHEMATICS.get(character)}}`
      : (CAPITALS[SMALL_CAPITALS.indexOf(character)] ?? character.replace(/[^ -~]/u, "?")),
  );
  return raised && `${sign}{${plain.join("")}}`;
}

function accented(base: string, marks: string[], mode: 0 | 1): string {
  return marks.reduce(
    (inner, mark) => (ACCENTS.has(mark) ? `\\${ACCENTS.get(mark)?.[mode]}{${inner}}` : inner),
    base,
  );
}

function inText(base: string, marks: string[]): string {
  if (/^[ -~]?$/.test(base) || TEXT.has(base)) return accented(TEXT.get(base) ?? base, marks, 0);
  // "½" and its like are spelt out. Anything else is named, so that the snippet still compiles.
  const spelt = base.normalize("NFKD");
  if (spelt !== base) return escapeLatex(spelt);
  return `[U+${base.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`;
}

/** Plain text as LaTeX that pdflatex sets with no package: "μ̂ ≥ r₁₁" and "50% & more" alike. */
export function escapeLatex(text: string): string {
  const flat = text.replace(/[\p{Cc} ]+/gu, " ");
  const escaped = flat.replace(
    UNIT,
    (_, letter: string, below: string, above: string, offset: number) => {
      const [base = "", ...marks] = MATHEMATICS.has(letter)
        ? [letter]
        : [...letter.normalize("NFD")];
      const scripts = script("_", below) + script("^", above);
      const isSymbol =
        scripts !== "" && /[a-z]/i.test(base) && !/\p{L}/u.test(flat[offset - 1] ?? "");
      if (MATHEMATICS.has(base) || isSymbol)
        return `$${accented(MATHEMATICS.get(base) ?? base, marks, 1)}${scripts}$`;
      return inText(base, marks) + (scripts && `\${}${scripts}$`);
    },
  );
  // Neighbouring symbols make one formula.
  return escaped.replace(/(?<!\\)\$\$/g, " ");
}

/** Characters beyond ASCII, with any letter that they are the accent or script of. */
const FOREIGN = new RegExp(
  `(?:(?<![\\\\\\p{L}])[a-zA-Z](?=[${BELOW}${ABOVE}])|(?<!\\\\[a-zA-Z]*)[a-zA-Z](?=\\p{M}))?[^\\p{ASCII}][\\p{M}${BELOW}${ABOVE}]*`,
  "gu",
);

/** Plain text escaped. `tex` is left as typed, but for characters that pdflatex cannot read. */
export function latexOf(label: Label): string {
  if (!isTex(label)) return escapeLatex(label);
  // An empty line would end the paragraph, which a caption may not do.
  const source = label.latex.replace(/\s*\n\s*/g, " ");
  return source.replace(FOREIGN, (unit, offset: number) => {
    const spelt = escapeLatex(unit);
    if (!endsInMathematics(source.slice(0, offset)))
      return /^[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]$/.test(unit) ? unit : spelt;
    const formula = /^\$([^$]*)\$$/.exec(spelt)?.[1] ?? `\\mbox{${spelt}}`;
    // Braces would take away the space round a relation.
    return /^\\[a-zA-Z]+$/.test(formula)
      ? `${formula} `
      : /^[-<>]$/.test(formula)
        ? formula
        : `{${formula}}`;
  });
}

/** In millimetres. Anything wider spans both columns of a two-column page. */
export const WIDEST_COLUMN = 100;

/** LaTeX numbers figures and tables itself, so our number is dropped. */
export function latexCaption(caption: Label, kind: "Figure" | "Table", label: string): string[] {
  const number = new RegExp(`^${kind}[ ~][\\w.]*\\w[.:] +`);
  return [`  \\caption{${latexOf(caption).replace(number, "").trim()}}`, `  \\label{${label}}`];
}

/** A `figure` environment for an exported file. */
export function latexFigure(
  id: string,
  caption: Label | undefined,
  { formats, millimetres }: Settings,
): string {
  const graphic = formats.includes("pdf") ? "pdf" : formats.includes("png") ? "png" : "svg";
  const [command, needs] =
    graphic === "svg" ? ["includesvg", "svg"] : ["includegraphics", "graphicx"];
  const environment = millimetres > WIDEST_COLUMN ? "figure*" : "figure";
  return [
    `% Needs \\usepackage{${needs}}.`,
    `\\begin{${environment}}`,
    "  \\centering",
    `  \\${command}[width=${millimetres}mm]{${id}.${graphic}}`,
    ...(caption === undefined ? [] : latexCaption(caption, "Figure", `fig:${id}`)),
    `\\end{${environment}}`,
    "",
  ].join("\n");
}
