/** Reads a formula from MathML, the form in which it is kept once KaTeX has parsed it. */

/** An element of MathML. Only a token, such as `mi` or `mo`, has text. */
export interface MathNode {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: MathNode[];
  text: string;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#x27": "'" };

export const escapeXml = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

export const unescapeXml = (text: string): string =>
  text.replace(/&(#?\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity);

/** The elements as one row. KaTeX writes no comments, and always quotes attributes. */
export function readMathml(mathml: string): MathNode {
  const open: MathNode[] = [{ tag: "mrow", attributes: {}, children: [], text: "" }];
  for (const [, end, tag, inside, text] of mathml.matchAll(/<(\/?)(\w+)([^>]*)>|([^<]+)/g)) {
    const parent = open[open.length - 1];
    if (text) parent.text += unescapeXml(text);
    else if (end) open.length = Math.max(1, open.length - 1);
    else {
      const pairs = [...inside.matchAll(/(\w+)="([^"]*)"/g)].map(([, name, is]) => [name, is]);
      const node = { tag, attributes: Object.fromEntries(pairs), children: [], text: "" };
      parent.children.push(node);
      if (!inside.endsWith("/")) open.push(node);
    }
  }
  return open[0];
}

export const isToken = ({ tag, children }: MathNode): boolean =>
  children.length === 0 && ["mi", "mn", "mo", "mtext"].includes(tag);

/** Where Unicode's mathematical capitals start, and those that it had already placed elsewhere. */
const ALPHABETS: Record<string, [number, string, string] | undefined> = {
  "double-struck": [0x1d538, "CHNPQRZ", "ℂℍℕℙℚℝℤ"],
  script: [0x1d49c, "BEFHILMR", "ℬℰℱℋℐℒℳℛ"],
  fraktur: [0x1d504, "CHIRZ", "ℭℌℑℜℨ"],
};

/** A token's characters and their face. As in TeX, capital Greek is upright. */
export function tokenOf({ tag, attributes, text }: MathNode): {
  text: string;
  italic: boolean;
  bold: boolean;
} {
  const {
    mathvariant: variant = tag === "mi" && /^[a-zα-ωϑϕϖϱϵµ]$/i.test(text) && !/[Α-Ω]/.test(text)
      ? "italic"
      : "",
  } = attributes;
  const [start, early, placed] = ALPHABETS[variant] ?? [0, "", ""];
  const letters = text
    .replace(/[\u2061-\u2064\u200b]/g, "")
    .replace(/[A-Z]/g, (capital) =>
      start
        ? (placed[early.indexOf(capital)] ??
          String.fromCodePoint(start + capital.charCodeAt(0) - 65))
        : capital,
    );
  return { text: letters, italic: variant.includes("italic"), bold: variant.includes("bold") };
}

const RELATION = /^[=<>≤≥≠≈≡∼≃≅∝≪≫→←↔⇒⇐⇔⟶⟹↦∈∉∋⊂⊆⊃⊇∣:≺≻⪯⪰⩽⩾⊥]/;
const BINARY = /^[+−±∓×⋅·÷∗∘∪∩∧∨∖⊗⊕]$|^mod$/;
const APPLY = "\u2061";
export const LARGE_OPERATOR = /^[∑∏∫∬∮⋃⋂]$/;

const nucleus = (node: MathNode): MathNode =>
  /^m(sub|sup|under|over)/.test(node.tag) ? nucleus(node.children[0]) : node;
const lastToken = (node: MathNode): MathNode =>
  node.tag === "mrow" && node.children.length > 0
    ? lastToken(node.children[node.children.length - 1])
    : node;
const signOf = (node: MathNode): string => (nucleus(node).tag === "mo" ? nucleus(node).text : "");

/** The space before each item of a row, in eighteenths of an em, much as TeX sets it. */
export function spacesIn(row: MathNode[], inScript: boolean): number[] {
  const signs = row.map(signOf);
  const around = signs.map((sign, index) => {
    if (inScript || row[index].attributes.lspace === "0em") return 0;
    if (RELATION.test(sign)) return 5;
    const before = signs[index - 1] ?? "(";
    const unary = RELATION.test(before) || BINARY.test(before) || /^[([{,;]$/.test(before);
    return BINARY.test(sign) && !unary && index < row.length - 1 ? 4 : 0;
  });
  return row.map((_, index) => {
    if (index === 0) return 0;
    const [before, sign] = [signs[index - 1], signs[index]];
    if (RELATION.test(before) && RELATION.test(sign)) return 0;
    const applied =
      lastToken(nucleus(row[index - 1])).text === APPLY || LARGE_OPERATOR.test(before);
    const named = signs[index + 1] === APPLY && before === "";
    const thin = (applied && !/^[([{]/.test(sign)) || named || (!inScript && /^[,;]$/.test(before));
    return Math.max(around[index - 1], around[index], thin ? 3 : 0);
  });
}

const ACCENTS = new Map(
  [..."^ˆˉ¯‾~˜˙¨⃗→ˇ˘ˊˋ˚"].map((sign, index) => [
    sign,
    "\u0302\u0302\u0304\u0304\u0305\u0303\u0303\u0307\u0308\u20d7\u20d7\u030c\u0306\u0301\u0300\u030a"[
      index
    ],
  ]),
);

/** The combining character for the accent that an `mover` sets, if it is one. */
export function accentOf({ tag, attributes, children }: MathNode): string | undefined {
  return tag === "mover" && attributes.accent ? ACCENTS.get(children[1].text) : undefined;
}

/** The base of an element with scripts or limits, and what stands below and above it. */
export function scriptsOf({ tag, children }: MathNode): (MathNode | undefined)[] | undefined {
  if (tag === "msup" || tag === "mover") return [children[0], undefined, children[1]];
  return ["msub", "munder", "msubsup", "munderover"].includes(tag) ? children : undefined;
}
