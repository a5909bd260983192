/** Numbers and durations as people write them. What cannot be read is NaN. */
import type { Series } from "nodejs-polars";
import { quote } from "../../support/checks.js";
import { polars } from "../../support/frame.js";
import { headerKey } from "../table/read-table.js";
import { distinct, spread } from "./distinct.js";

export type DecimalMark = "point" | "comma";
export type DurationUnit = "ms" | "s" | "min" | "h";

export const MINUTES_IN: Record<DurationUnit, number> = {
  ms: 1 / 60_000,
  s: 1 / 60,
  min: 1,
  h: 60,
};

const UNIT_WORDS: Record<DurationUnit, RegExp> = {
  ms: /^(ms|msecs?|millis|milliseconds?)$/,
  s: /^(s|secs?|seconds?|sek|sekunden|secondes|segundos)$/,
  min: /^(m|mins?|minutes?|minuten|minutos)$/,
  h: /^(h|hrs?|hours?)$/,
};

const NUMBER: Record<DecimalMark, RegExp> = {
  point: /^\+?(\d*|[1-9]\d{0,2}([, '’]\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^\+?(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

/** A number that is 0 or more, with or without marks between its thousands. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const plain = text.normalize("NFKC");
  if (!NUMBER[mark].test(plain) || !/\d/.test(plain)) return NaN;
  const ungrouped = plain.replace(mark === "point" ? /[, '’]/g : /[. '’]/g, "");
  const value = Number(ungrouped.replace(",", "."));
  return value < Infinity ? value : NaN;
}

export function isNumber(text: string): boolean {
  return parseNumber(text, "point") >= 0 || parseNumber(text, "comma") >= 0;
}

function unitNamed(word: string): DurationUnit | undefined {
  return (Object.keys(UNIT_WORDS) as DurationUnit[]).find((unit) => UNIT_WORDS[unit].test(word));
}

/** The unit in a name such as "duration_s" or "Talk time (min)". */
export function unitInHeader(name: string): DurationUnit | undefined {
  return headerKey(name).split(" ").map(unitNamed).findLast(Boolean);
}

/**
 * Minutes in "00:03:20", "3:20", "200s", "3 min 20 s" or "PT3M20S". A bare number is in `unit`.
 * Two figures are minutes and seconds, or hours and minutes if `unit` is "h".
 */
export function parseDuration(text: string, mark: DecimalMark, unit?: DurationUnit): number {
  const plain = text.normalize("NFKC").toLowerCase().trim();
  const bare = parseNumber(plain, mark);
  if (bare >= 0) return unit === undefined ? NaN : bare * MINUTES_IN[unit];
  const clock = /^(?:(\d+) days?,? )?(\d*):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?$/.exec(plain);
  if (clock) {
    const [days, a, b, c, fraction] = clock
      .slice(1)
      .map((part) => Number(part?.replace(",", ".") ?? 0));
    if (clock[4] !== undefined) return days * 1440 + a * 60 + b + (c + fraction) / 60;
    return days * 1440 + (a + (b + fraction) / 60) * (unit === "h" ? 60 : 1);
  }
  // Splitting on the units leaves number, unit, number, unit, …, "".
  const parts = plain.replace(/^pt/, "").split(/([a-z]+)\.?/);
  if (parts.length < 3 || parts.at(-1) !== "") return NaN;
  let minutes = 0;
  for (let i = 0; i + 1 < parts.length; i += 2) {
    const named = unitNamed(parts[i + 1]);
    minutes += named === undefined ? NaN : parseNumber(parts[i].trim(), mark) * MINUTES_IN[named];
  }
  return minutes;
}

export interface NumberStyle {
  /** The user's choice, which is final. */
  decimal?: DecimalMark;
  separator: string;
  /** Whether the values are expected to be whole, as counts are. */
  whole: boolean;
}

/** The decimal mark of a column. Only 1,234 and 1.234 leave it in doubt; any other use settles it. */
export function decimalMarkOf(
  column: Series,
  lineOf: (row: number) => number,
  style: NumberStyle,
): DecimalMark {
  if (style.decimal !== undefined) return style.decimal;
  const marked = column.filter(column.str.contains("^[^:]*\\d[.,]\\d"));
  const texts = (marked.head(5000).toArray() as string[]).map((text) =>
    text.replace(/ ?[a-z]+\.?$/i, ""),
  );
  const readable = (mark: DecimalMark): number =>
    texts.filter((text) => parseNumber(text, mark) >= 0).length;
  const [asPoint, asComma] = [readable("point"), readable("comma")];
  if (asPoint !== asComma || asPoint === 0) return asComma > asPoint ? "comma" : "point";
  if (style.separator === ",") return "point";
  const [used, other]: DecimalMark[] = texts[0].includes(",")
    ? ["comma", "point"]
    : ["point", "comma"];
  if (style.whole && !texts.every((text) => text.endsWith("000"))) return other;
  if (marked.length > 0.9 * column.length) return used;
  const example = marked.get(0) as string;
  const line = lineOf((column.toArray() as string[]).indexOf(example));
  throw new Error(
    `Line ${line} has ${quote(example)} under ${quote(column.name)}, where the ${used} may mark decimals or thousands. ` +
      `Say \`decimal: "${used}"\` if it marks decimals, or \`decimal: "${other}"\` if it marks thousands.`,
  );
}

/** Reads each row with `parse`, unless polars can read them all as plain numbers worth `scale`. */
export function parseColumn(
  column: Series,
  mark: DecimalMark,
  scale: number,
  parse: (text: string) => number,
): Float64Array {
  const pl = polars();
  if (mark === "point" || !column.str.contains("\\.").cast(pl.UInt8).max()) {
    const cast = (mark === "point" ? column : column.str.replace(",", ".")).cast(pl.Float64, false);
    if (cast.nullCount() === 0) {
      return (cast.toTypedArray() as Float64Array).map((x) =>
        x >= 0 && x < Infinity ? x * scale : NaN,
      );
    }
  }
  const values = distinct(column);
  return spread(values, values.texts.map(parse));
}

/** A column of numbers that are 0 or more. */
export function parseNumbers(column: Series, mark: DecimalMark): Float64Array {
  return parseColumn(column, mark, 1, (text) => parseNumber(text, mark));
}
