import { quote } from "../support/checks.js";

/** Refuses anything but text with something in it. `wanted` says what the text is for. */
export function checkText(name: string, value: unknown, wanted: string): string {
  if (typeof value === "string" && value.trim() !== "") return value;
  throw new TypeError(
    `${name} is ${value === undefined ? "missing" : quote(value)}; it must be ${wanted}.`,
  );
}

/** An id names files, so it must be a name on any system. */
export function checkId(id: unknown): string {
  const reserved = /^(con|prn|aux|nul|com\d|lpt\d)$/i;
  if (typeof id === "string" && /^[a-z0-9][a-z0-9_-]{0,79}$/i.test(id) && !reserved.test(id))
    return id;
  throw new RangeError(
    `The figure's id is ${id === undefined ? "missing" : quote(id)}; it names files, so it must be up to 80 letters, ` +
      'digits, "-" and "_", such as "fig-04", and not a name that Windows reserves.',
  );
}
