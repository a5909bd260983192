/** Reads LaTeX text. KaTeX parses the mathematics, and any command that is not named here. */
import { katex } from "#platform";
import { messageOf } from "../../support/checks.js";
import { ESCAPED, texOf } from "./label.js";
import type { Piece, Tex } from "./label.js";
import { formulaText } from "./linear.js";

type Style = Pick<Piece, "italic" | "bold">;

const TOKEN = /\\[a-zA-Z]+\*?|\\.?|\$\$?|---?|``|''|,\s+|[{}%#&_^~`,'-]|[^\\${}%#&_^~`,'-]+/gsy;
const SIGNS: Record<string, string> = {
  "--": "–",
  "---": "—",
  "``": "“",
  "''": "”",
  "`": "‘",
  "~": "\u00a0",
  "\\ ": " ",
  "\\,": "\u202f",
  "\\\\": "\n",
  "\\-": "",
  "\\/": "",
  "\\@": "",
};
const STYLES: Record<string, ((outer: Style) => Style) | undefined> = {
  "\\emph": (outer) => ({ ...outer, italic: !outer.italic }),
  "\\textit": (outer) => ({ ...outer, italic: true }),
  "\\textbf": (outer) => ({ ...outer, bold: true }),
  ...Object.fromEntries(
    ["textrm", "textsf", "texttt", "textsc", "text", "mbox"].map((name) => [
      `\\${name}`,
      (outer: Style) => outer,
    ]),
  ),
};
/** Commands whose meaning is in the paper, which we do not have. */
const REFERENCE = /^\\(?:(?:paren|text|auto)?cite[a-z]*|(?:eq|auto|page|[cC])?ref|label|url)\*?$/;

function mathmlOf(formula: string): string {
  const trust = ({ command }: { command: string }): never => {
    throw new Error(`${command} cannot be used here`);
  };
  // KaTeX would take the rest for a comment, and LaTeX would lose the closing "$" with it.
  if (/%/.test(formula.replace(/\\./gs, ""))) throw new Error("write \\% for the sign %");
  const page = katex().renderToString(formula, { output: "mathml", strict: "ignore", trust });
  return (
    /<semantics>(.*)<annotation /s
      .exec(page)?.[1]
      .replace(/^<mrow>(?!.*<\/mrow>.)(.*)<\/mrow>$/s, "$1") ?? ""
  );
}

/** Where `closing` next stands outside braces. */
function endOf(source: string, from: number, closing: string): number {
  for (let [at, depth] = [from, 0]; at < source.length; at++) {
    if (depth === 0 && source.startsWith(closing, at)) return at;
    if (source[at] === "\\") at++;
    else depth += Number(source[at] === "{") - Number(source[at] === "}");
  }
  throw new Error(`a closing ${source.includes(closing, from) ? "}" : closing} is missing`);
}

function piecesOf(source: string, style: Style): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < source.length;) {
    TOKEN.lastIndex = at;
    const [token] = TOKEN.exec(source) ?? [source[at]];
    const start = at;
    at += token.length;
    const upTo = (closing: string): string => {
      const inner = source.slice(at, endOf(source, at, closing));
      at += inner.length + closing.length;
      return inner;
    };
    const argument = (opening: string, closing: string): string | undefined =>
      source[at] === opening ? (at++, upTo(closing)) : undefined;
    const add = (text: string, more: Partial<Piece> = style): number =>
      pieces.push({ latex: source.slice(start, at), text, ...more });

    if (token === "$" || token === "\\(") {
      const mathml = mathmlOf(upTo(token === "$" ? "$" : "\\)"));
      add(formulaText(mathml), { mathml });
    } else if (token === "$$" || token === "\\[")
      throw new Error("displayed mathematics has no place in a line of text; use $…$");
    else if (token === "{" || Object.hasOwn(STYLES, token)) {
      const inner = token === "{" ? upTo("}") : argument("{", "}");
      if (inner === undefined) throw new Error(`${token} needs its text in braces`);
      pieces.push(
        { latex: token === "{" ? token : `${token}{`, text: "" },
        ...piecesOf(inner, STYLES[token]?.(style) ?? style),
        { latex: "}", text: "" },
      );
    } else if (REFERENCE.test(token)) {
      const notes = [argument("[", "]"), argument("[", "]")].flatMap((note) => note || []);
      const key = argument("{", "}");
      if (key === undefined) throw new Error(`${token} needs its key in braces`);
      const said = [key.replace(/,\s*/g, ", "), ...notes.map((note) => texOf(piecesOf(note, {})))];
      add(token === "\\label" ? "" : token === "\\url" ? key : `[${said.join(", ")}]`);
    } else if (Object.hasOwn(SIGNS, token)) add(SIGNS[token]);
    else if (/^\\[#$%&_{}]$/.test(token)) add(token[1]);
    else if (/^[#%&_^}]$/.test(token)) {
      const cure = token === "^" ? "" : `write \\${token} for the sign ${token}`;
      throw new Error(
        [/[_^]/.test(token) && `${token} belongs between $ signs`, cure].filter(Boolean).join("; "),
      );
    } else if (ESCAPED.has(`${token}{}`) && token[0] === "\\") add(ESCAPED.get(`${token}{}`) ?? "");
    else if (token[0] === "\\") {
      // An accent, such as \'e, or a named sign, such as \ldots.
      if (argument("{", "}") === undefined)
        at += /[a-z]$/i.test(token) ? (/^ */.exec(source.slice(at))?.[0].length ?? 0) : 1;
      add(formulaText(mathmlOf(`\\text{${source.slice(start, at)}}`)));
    } else add(token.replace(/\s*\n\s*/g, " "));
  }
  return pieces;
}

/** Throws a SyntaxError that quotes `source`, unless it is LaTeX that can be shown. */
export function readTex(source: string): Tex {
  try {
    return texOf(piecesOf(source, {}));
  } catch (error) {
    const reason = (error as { rawMessage?: string }).rawMessage ?? messageOf(error);
    throw new SyntaxError(`The TeX \`${source}\` cannot be read: ${reason}.`, { cause: error });
  }
}
