/** From the text after `-p name=` to a value, and from a value to code that can only be data. */
import { isRecord, quote } from "../../support/checks.js";
import { isDecimal } from "../../support/decimal.js";

function readNumber(text: string): number | undefined {
  const parts = text.split("/").map((part) => part.trim());
  if (parts.length > 2 || !parts.every(isDecimal)) return undefined;
  const value = Number(parts[0]) / Number(parts[1] ?? 1);
  return Number.isNaN(value) || Number(parts[1]) === 0 ? undefined : value;
}

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads `text` as a value of the same kind as `usual`, or as whatever it looks like without one. */
export function parseValue(name: string, text: string, usual: unknown): unknown {
  const refuse = (wanted: string): never => {
    throw new Error(`The parameter ${name} is ${quote(text)}; it must be ${wanted}.`);
  };
  const json = readJson(text);
  if (typeof usual === "string") return typeof json === "string" ? json : text;
  if (typeof usual === "number") return readNumber(text) ?? refuse("a number, such as 0.5 or 1/3");
  if (typeof usual === "boolean") return typeof json === "boolean" ? json : refuse("true or false");
  if (isRecord(usual)) return isRecord(json) ? json : refuse(`JSON like ${quote(usual)}`);
  if (!Array.isArray(usual)) return readNumber(text) ?? json ?? text;
  if (Array.isArray(json)) return json;
  if (typeof usual[0] === "object") refuse(`JSON like ${quote(usual)}`);
  const items = text.replace(/^\s*\[(.*)\]\s*$/s, "$1").split(",");
  return items.map((item) => parseValue(name, item.trim(), usual[0]));
}

export function formatValue(value: unknown): string {
  if (typeof value === "number") return String(value);
  if (Array.isArray(value)) return `[${value.map(formatValue).join(", ")}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  // In code, a plain "__proto__" key would set the prototype.
  const key = (name: string): string =>
    name === "__proto__" ? '["__proto__"]' : formatValue(name);
  const entries = Object.entries(value).map(([name, item]) => `${key(name)}: ${formatValue(item)}`);
  return `{ ${entries.join(", ")} }`;
}
