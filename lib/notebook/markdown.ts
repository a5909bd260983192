import { quote } from "../support/checks.js";
import { roundSignificant, STORED_DIGITS } from "../support/rounding.js";
import { display } from "./display.js";

const LONG_DECIMAL = /(?<![\w.])\d+\.\d{12,}(?![\d.]\d)/g;

/** A number put into text unrounded would differ between machines in its last digits. */
function roundDecimals(text: string): string {
  return text.replace(LONG_DECIMAL, (decimal) => {
    const digits = decimal.replace(/^[0.]+|\./g, "").length;
    return digits > STORED_DIGITS ? String(roundSignificant(Number(decimal))) : decimal;
  });
}

/** Shows prose that a cell has computed, as Markdown with `$mathematics$`. */
export function markdown(text: string): void {
  if (typeof text !== "string")
    throw new TypeError(`markdown takes text; it was given ${quote(text)}.`);
  const rounded = roundDecimals(text);
  display({ "text/markdown": rounded, "text/plain": rounded });
}
