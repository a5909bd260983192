/** A formula in one line: as Unicode, or as HTML that needs no style sheet, font or script. */
import { escapeHtml } from "../../support/html.js";
import { accentOf, isToken, readMathml, scriptsOf, spacesIn, tokenOf } from "./mathml.js";
import type { MathNode } from "./mathml.js";

interface Writer {
  token(token: ReturnType<typeof tokenOf>): string;
  script(sign: "_" | "^", inner: string): string;
  fraction(above: string, below: string, grouped: (part: 0 | 1) => [string, string]): string;
}

function pairs(plain: string, moved: string): Map<string, string> {
  return new Map([...plain].map((sign, index) => [sign, moved[index]]));
}

const MOVED = {
  _: pairs("0123456789+−=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"),
  "^": pairs("0123456789+−=()ijkntT′∗∘", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱʲᵏⁿᵗᵀ′*°"),
};

const UNICODE: Writer = {
  token: ({ text }) => text,
  script(sign, inner) {
    const moved = [...inner].map((character) => MOVED[sign].get(character));
    if (moved.every(Boolean)) return moved.join("");
    return /^[\p{L}\p{N}\p{M}∞]+$/u.test(inner) ? sign + inner : `${sign}(${inner})`;
  },
  fraction: (above, below, grouped) => `${grouped(0).join(above)}/${grouped(1).join(below)}`,
};

const HTML: Writer = {
  token({ text, italic, bold }) {
    // A lone "$" is safe from Jupyter's own typesetter.
    const safe = escapeHtml(text).replaceAll("$", "<span>$</span>");
    const slanted = italic ? `<i>${safe}</i>` : safe;
    return bold ? `<b>${slanted}</b>` : slanted;
  },
  script: (sign, inner) =>
    sign === "_" ? `<sub>${inner}</sub>` : /^′+$/.test(inner) ? inner : `<sup>${inner}</sup>`,
  fraction(above, below, grouped) {
    // Where styles are stripped, the hidden signs appear and the fraction still reads rightly.
    const hidden = (text: string): string => text && `<span style="display:none">${text}</span>`;
    const [[open, close], [opening, closing]] = [grouped(0), grouped(1)];
    return (
      '<span style="display:inline-block;vertical-align:middle;text-align:center;font-size:85%;line-height:1.2">' +
      `${hidden(open)}<span style="display:block;border-bottom:1px solid">${above}</span>` +
      `${hidden(`${close}/${opening}`)}<span style="display:block">${below}</span>${hidden(closing)}</span>`
    );
  },
};

/** The brackets that a part of a fraction or root needs, once it is written in a line. */
function bracketsFor(node: MathNode): [string, string] {
  const single = /^(?:[\d.]+|\p{L}\p{M}*[^\s+−/\p{L}]*|\([^()]*\))$/u.test(write(node, UNICODE));
  return single || isToken(scriptsOf(node)?.[0] ?? node) ? ["", ""] : ["(", ")"];
}

function write(node: MathNode, writer: Writer, inScript = false): string {
  const { tag, children, attributes } = node;
  const inner = (child: MathNode): string => write(child, writer, inScript);
  if (isToken(node)) return writer.token(tokenOf(node));
  const accent = accentOf(node);
  if (accent) return inner(children[0]).replace(/(?:<\/\w+>)*$/, (closing) => accent + closing);
  const [base, below, above] = scriptsOf(node) ?? [];
  if (base) {
    const script = (sign: "_" | "^", part?: MathNode): string =>
      part ? writer.script(sign, write(part, writer, true)) : "";
    return inner(base) + script("_", below) + script("^", above);
  }
  if (tag === "mfrac" && attributes.linethickness === "0px")
    return children.map(inner).join(" choose ");
  if (tag === "mfrac")
    return writer.fraction(inner(children[0]), inner(children[1]), (part) =>
      bracketsFor(children[part]),
    );
  if (tag === "msqrt" || tag === "mroot") {
    const index = tag === "mroot" ? writer.script("^", inner(children[1])) : "";
    return `${index}√${bracketsFor(children[0]).join(inner(children[0]))}`;
  }
  if (tag === "mtable") return children.map((row) => row.children.map(inner).join(", ")).join("; ");
  if (tag === "mspace") return parseFloat(attributes.width ?? "1") > 0 ? " " : "";
  if (tag === "mphantom") return "";
  const spaces = spacesIn(children, inScript);
  const items = children.map((child, index) => {
    // "1/2x" would be read as 1/(2x).
    const crowded =
      writer === UNICODE && child.tag === "mfrac" && (children[index + 1]?.tag ?? "mo") !== "mo";
    return (spaces[index] > 0 ? " " : "") + (crowded ? `(${inner(child)})` : inner(child));
  });
  return items.join("");
}

/** "W_q", "r₁₁", "μ̂" or "λ/(μ − λ)". */
export const formulaText = (mathml: string): string =>
  write(readMathml(mathml), UNICODE).replace(/\s+/g, " ").normalize();

export const formulaHtml = (mathml: string): string => write(readMathml(mathml), HTML);
