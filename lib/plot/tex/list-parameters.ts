import { cellText } from "../../support/cell-text.js";
import { checkChoice, checkOptions, isRecord, quote } from "../../support/checks.js";
import { valueText } from "../../support/number-text.js";
import { checkTitles, titleIn } from "../figure-text.js";
import type { Titles } from "../figure-text.js";
import { isTex, joinLabels, texOf } from "./label.js";
import type { Label } from "./label.js";

/** What follows the last ", " that is outside mathematics and braces. */
function symbolOf(title: Label): Label {
  if (!isTex(title)) return title.split(", ").at(-1) ?? title;
  let [start, depth] = [0, 0];
  for (const [index, { latex, text }] of title.pieces.entries()) {
    if (text === "") depth += Number(latex.endsWith("{")) - Number(latex === "}");
    else if (depth === 0 && /^,\s+$/.test(latex)) start = index + 1;
  }
  return texOf(title.pieces.slice(start));
}

/**
 * "λ = 3, μ = 4", for a caption. Each symbol is what follows the last ", " in that parameter's
 * title; failing that the whole title, or the name. It is a plain string unless a symbol is `tex`.
 *
 * @example listParameters({ arrivalRate: 3, servers: 2 }, { arrivalRate: "Arrival rate, λ" }, { except: ["servers"] })
 */
export function listParameters(
  values: object,
  titles: Titles = {},
  options: { except?: readonly string[] } = {},
): Label {
  if (!isRecord(values) || values instanceof Map)
    throw new TypeError(`values is ${quote(values)}; it must be a record such as { load: 0.8 }.`);
  checkTitles(titles);
  checkOptions("listParameters", options, ["except"]);
  const { except = [] } = options;
  if (!Array.isArray(except))
    throw new TypeError(`except is ${quote(except)}; it must be a list of names.`);
  const known = [...new Set([...Object.keys(values), ...Object.keys(titles)])];
  except.forEach((name, index) => checkChoice(`except[${index}]`, name, known));
  const entries = Object.entries(values)
    .filter(([name, value]) => value !== undefined && !except.includes(name))
    .flatMap(([name, value]) => [
      ", ",
      symbolOf(titleIn(titles, name) || name),
      " = ",
      isTex(value) ? value : typeof value === "number" ? valueText(value) : cellText(value),
    ]);
  return joinLabels(entries.slice(1));
}
