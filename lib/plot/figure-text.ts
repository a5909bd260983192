import { isRecord, quote } from "../support/checks.js";
import { checkLabel, isTex } from "./tex/label.js";
import type { Label } from "./tex/label.js";

/** Refuses anything but text with something in it. `wanted` says what the text is for. */
export function checkText(name: string, value: unknown, wanted: string): string {
  if (typeof value === "string" && value.trim() !== "") return value;
  throw new TypeError(
    `${name} is ${value === undefined ? "missing" : quote(value)}; it must be ${wanted}.`,
  );
}

/** The same for text that may be `tex`. */
export function checkProse(name: string, value: unknown, wanted: string): Label {
  return isTex(value) && value.latex.trim() !== ""
    ? value
    : checkText(name, isTex(value) ? "" : value, wanted);
}

/** A title for each of some columns. It may hold names that a chart or table does not use. */
export type Titles = Readonly<Record<string, Label | undefined>>;

export function checkTitles(titles: unknown): void {
  if (titles === undefined || (isRecord(titles) && !(titles instanceof Map) && !isTex(titles)))
    return;
  throw new TypeError(
    `titles is ${quote(titles)}; it must be a record such as { load: "Load, ρ" }.`,
  );
}

/** What `titles` calls a column, if anything. */
export function titleIn(titles: Titles | undefined, column: string): Label | undefined {
  const title = titles && Object.hasOwn(titles, column) ? titles[column] : undefined;
  return title === undefined ? undefined : checkLabel(`titles.${column}`, title);
}

/** An id names files, so it must be a name on any system. */
export function checkId(id: unknown, owner = "figure"): string {
  const reserved = /^(con|prn|aux|nul|com\d|lpt\d)$/i;
  if (typeof id === "string" && /^[a-z0-9][a-z0-9_-]{0,79}$/i.test(id) && !reserved.test(id))
    return id;
  throw new RangeError(
    `The ${owner}'s id is ${id === undefined ? "missing" : quote(id)}; it names files, so it must be up to 80 letters, ` +
      'digits, "-" and "_", such as "fig-04", and not a name that Windows reserves.',
  );
}
