import { roundSignificant } from "./rounding.js";

/** 10 to a whole power, as "10⁻¹²". */
export function powerOfTen(exponent: number): string {
  const raised = [...String(exponent)].map((sign) =>
    sign === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)],
  );
  return `10${raised.join("")}`;
}

/** A number to `digits` significant digits, as a program would read it: "-1.5e-7". */
export function plainNumber(value: number, digits: number): string {
  const isCount = Number.isInteger(value) && Math.abs(value) < 1e9;
  if (isCount || !Number.isFinite(value)) return String(value);
  const rounded = roundSignificant(value, digits);
  const size = Math.abs(rounded);
  return size < 1e-4 || size >= 1e7 ? rounded.toExponential().replace("+", "") : String(rounded);
}

/** Sets the numbers in `text` as a book would: "-1.5e-7" becomes "−1.5 × 10⁻⁷". */
export function typesetNumbers(text: string): string {
  return text
    .replace(/(?<=\d)e([+-]?\d+)/g, (_, exponent) => ` × ${powerOfTen(Number(exponent))}`)
    .replaceAll("Infinity", "∞")
    .replace(/(?<![\p{L}\d])-(?=[\d∞])/gu, "−");
}

/** A number to `digits` significant digits, for a reader. */
export function numberText(value: number, digits: number): string {
  return typesetNumbers(plainNumber(value, digits));
}

/** A count as a message gives it: 2,500,000. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 cell", "2,000 cells", "0.5 points". */
export function counted(count: number, noun: string): string {
  const amount = Number.isInteger(count) ? grouped(count) : valueText(count);
  return `${amount} ${noun}${amount === "1" ? "" : "s"}`;
}

/** A series, category or slider value, for a reader. */
export function valueText(value: unknown): string {
  return typeof value === "number" ? numberText(value, 6) : String(value);
}
