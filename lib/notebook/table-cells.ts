/** The values of a table as text for a reader, and as CSV. */
import type { Row } from "../plot/spec.js";
import { isTex, plainText } from "../plot/tex/label.js";
import type { Label } from "../plot/tex/label.js";
import { toCsv } from "../support/csv.js";
import { estimateText, fractionText, isEstimate, isFraction } from "../support/estimate-text.js";
import { numberText, typesetNumbers } from "../support/number-text.js";
import { roundSignificant, STORED_DIGITS } from "../support/rounding.js";

/** `decimals`, if given, wins. */
export interface NumberFormat {
  digits: number;
  decimals?: number;
}

function fixed(value: number, decimals: number): string {
  // Digits past those that we store would differ between machines.
  if (!(Math.abs(value) < 10 ** STORED_DIGITS))
    return numberText(value, Math.min(STORED_DIGITS, decimals + 1));
  const options = {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
    useGrouping: false,
  };
  // Unlike toFixed, this rounds 1.005 as it is written: to 1.01.
  const text = roundSignificant(value).toLocaleString("en-US", options);
  return typesetNumbers(text.replace(/^-(?=[0.]+$)/, ""));
}

function cellText(value: unknown, format: NumberFormat): string {
  const { digits, decimals } = format;
  if (value === null || value === undefined) return "";
  if (typeof value === "number")
    return decimals === undefined ? numberText(value, digits) : fixed(value, decimals);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (isTex(value)) return plainText(value);
  if (isFraction(value)) return typesetNumbers(fractionText(value));
  if (isEstimate(value))
    return decimals === undefined
      ? typesetNumbers(estimateText(value))
      : `${fixed(value.mean, decimals)} ± ${fixed(value.halfWidth, decimals)}`;
  if (value instanceof Date)
    return (
      value
        .toJSON()
        ?.replace("T", " ")
        .replace(/( 00:00:00)?\.000Z$|Z$/, "") ?? ""
    );
  if (typeof value !== "object") return String(value);
  if (Symbol.iterator in value)
    return Array.from(value as unknown[], (item) => cellText(item, format)).join(", ");
  return Object.entries(value)
    .map(([name, item]) => `${name}: ${cellText(item, format)}`)
    .join(", ");
}

/** Writes the values of one column. If they are all whole, they get no decimals. */
export function columnWriter(values: unknown[], format: NumberFormat): (value: unknown) => Label {
  const isBroken = (value: unknown): boolean =>
    Number.isFinite(value)
      ? !Number.isInteger(value)
      : typeof value === "object" && value !== null && !isTex(value) && !isFraction(value);
  const own =
    format.decimals === undefined || values.some(isBroken) ? format : { ...format, decimals: 0 };
  return (value) => (isTex(value) ? value : cellText(value, own));
}

/** The numbers unrounded. A column with estimates is followed by one of their half-widths. */
export function tableCsv(rows: Row[], fields: string[]): string {
  const unused = (name: string): string => (fields.includes(name) ? unused(`${name}_`) : name);
  const plain = (value: unknown): unknown => {
    if (typeof value === "number") return roundSignificant(value);
    if (isEstimate(value)) return plain(value.mean);
    if (isFraction(value)) return fractionText(value);
    return typeof value === "object" && value !== null
      ? cellText(value, { digits: STORED_DIGITS })
      : value;
  };
  const columns = fields.flatMap((name) => {
    const values = rows.map((row) => row[name]);
    const widths = values.map((value) => (isEstimate(value) ? value.halfWidth : null));
    const own = { name, values };
    return values.some(isEstimate)
      ? [own, { name: unused(`${name}_halfWidth`), values: widths }]
      : [own];
  });
  return toCsv(
    columns.map(({ name }) => name),
    rows.map((_, index) => columns.map(({ values }) => plain(values[index]))),
  );
}
