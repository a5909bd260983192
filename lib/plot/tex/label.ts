/** Text that is either plain or LaTeX. Nothing here needs the parser. */
import { quote } from "../../support/checks.js";

/** A stretch of LaTeX text, and how it reads. */
export interface Piece {
  readonly latex: string;
  /** As Unicode. */
  readonly text: string;
  readonly mathml?: string;
  readonly italic?: boolean;
  readonly bold?: boolean;
}

/** LaTeX text, as `tex` makes it. As a string it is readable Unicode. */
export interface Tex {
  /** The source, with what was interpolated. */
  readonly latex: string;
  /** @internal */
  readonly pieces: readonly Piece[];
  toString(): string;
}

/** A plain string, which is never read as TeX, or what `tex` gives. */
export type Label = string | Tex;

export function isTex(value: unknown): value is Tex {
  const { latex, pieces } = (value ?? {}) as Partial<Tex>;
  return typeof latex === "string" && Array.isArray(pieces);
}

export function plainText(label: Label): string {
  return isTex(label) ? label.pieces.map(({ text }) => text).join("") : label;
}

const ESCAPES: Record<string, string | undefined> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  "-": "-{}",
  "'": "'{}",
};

/** What each of those escapes stands for. */
export const ESCAPED = new Map(Object.entries(ESCAPES).map(([sign, latex]) => [latex, sign]));

/** Plain text as LaTeX that reads the same. What is not ASCII is left for the export to spell. */
export function escapeSigns(text: string): string {
  return text
    .replace(/\s*[\r\n]\s*/g, " ")
    .replace(/[\\~^<>|`#$%&_{}]|-(?=-)|'(?=')/g, (sign) => ESCAPES[sign] ?? `\\${sign}`);
}

export function texOf(pieces: readonly Piece[]): Tex {
  const tex = { latex: pieces.map(({ latex }) => latex).join(""), pieces };
  return Object.defineProperty(tex, "toString", { value: () => plainText(tex) });
}

/** Labels one after another. The result is a plain string if they all are. */
export function joinLabels(labels: readonly Label[]): Label {
  if (!labels.some(isTex)) return labels.join("");
  return texOf(
    labels.flatMap((text) => (isTex(text) ? text.pieces : { latex: escapeSigns(text), text })),
  );
}

/** Refuses anything but a label. `name` is for the error. */
export function checkLabel(name: string, value: unknown): Label {
  if (typeof value === "string" || isTex(value)) return value;
  throw new TypeError(`${name} is ${quote(value)}; it must be text.`);
}
