import { quote } from "../../support/checks.js";
import { plainNumber } from "../../support/number-text.js";
import { STORED_DIGITS } from "../../support/rounding.js";
import { escapeSigns, isTex } from "./label.js";
import type { Label, Tex } from "./label.js";
import { readTex } from "./parse.js";

/** Whether what follows `source` is mathematics. */
export function endsInMathematics(source: string): boolean {
  const modes = [false];
  for (const [token] of source.matchAll(/\\(?:text[a-z]*|mbox)\{|\\.|[${}]/gs)) {
    if (token === "$" || token === "\\(" || token === "\\)") modes.push(!modes.pop());
    else if (token === "{") modes.push(modes[modes.length - 1]);
    else if (token === "}") modes.pop();
    else if (/^\\[a-z]+\{/.test(token)) modes.push(false);
  }
  return modes.at(-1) === true;
}

function latexOf(value: unknown, before: string): string {
  const mathematics = endsInMathematics(before);
  // After these, TeX would take one character only, or read ours as part of a command's name.
  const held = (latex: string): string =>
    /(?:[_^]|\\[a-zA-Z]+|\\)$/.test(before) ? `{${latex}}` : latex;
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value))) {
    const digits = typeof value === "bigint" ? String(value) : plainNumber(value, STORED_DIGITS);
    const latex = digits.replace(/e(.*)/, " \\times 10^{$1}").replace("Infinity", "\\infty{}");
    if (mathematics) return held(latex);
    return /^[\d.]+$/.test(latex) ? latex : `$${latex}$`;
  }
  if (typeof value !== "string" && !isTex(value))
    throw new TypeError(
      `tex was given ${quote(value)} after \`${before}\`; it takes numbers, strings and tex.`,
    );
  const latex = isTex(value) ? value.latex : escapeSigns(value);
  if (!mathematics) return /\\[a-zA-Z]+$/.test(before) ? `{}${latex}` : latex;
  const formula = isTex(value) && value.pieces.length === 1 && /^\$(.*)\$$/s.exec(latex);
  return held(formula ? formula[1] : `\\textrm{${latex}}`);
}

/**
 * LaTeX text, with mathematics between `$` signs, for a title, label, heading, caption or claim.
 * An interpolated number is written as a number, a string stays text, and other `tex` is spliced
 * in. Bad TeX is an error at once.
 *
 * @example tex`Mean wait, $W_q$, with $\hat\mu = ${rate}$`
 */
export function tex(
  strings: TemplateStringsArray,
  ...values: readonly (Label | number | bigint)[]
): Tex {
  if (!Array.isArray(strings?.raw))
    throw new TypeError(
      `tex is a template tag, as in tex\`$W_q$\`; it was called with ${quote(strings)}.`,
    );
  const source = values.reduce<string>(
    (before, value, index) => before + latexOf(value, before) + strings.raw[index + 1],
    strings.raw[0],
  );
  return readTex(source);
}
