/** Splits a chart of several `y` columns, or of estimates, into tables that hold plain numbers. */
import { isRecord, quote } from "../../support/checks.js";
import { checkField } from "../rows.js";
import type { Row } from "../spec.js";
import { copyColumns } from "./input.js";
import type { AnyOptions, GivenOptions } from "./options.js";
import { columnTitle } from "./titles.js";

/** One column of values, with the options that draw it alone. */
export interface Column {
  rows: Row[];
  options: AnyOptions;
  /** Whether its values are estimates, which are drawn as points. */
  estimated: boolean;
}

/** The mean of an estimate and the ends of its interval, which it may give by a half-width. */
function intervalOf(value: unknown): [mean: number, low: number, high: number] | undefined {
  if (!isRecord(value) || typeof value.mean !== "number") return undefined;
  const { mean, low, high, halfWidth } = value;
  if (typeof low === "number" && typeof high === "number") return [mean, low, high];
  if (typeof halfWidth !== "number") return undefined;
  return Number.isFinite(mean) ? [mean, mean - halfWidth, mean + halfWidth] : [mean, mean, mean];
}

/** Puts each estimate's mean in its place, and the ends of its interval in two more columns. */
function unpacked(owner: string, rows: Row[], options: AnyOptions): Column {
  const holds = (column: string): boolean => rows.some((row) => intervalOf(row[column]));
  // Values lie along x only when y names categories.
  const flat = rows.some((row) => typeof row[options.y] === "string");
  const column = flat ? options.x : options.y;
  const takesEstimates = owner !== "heatMap" && owner !== "violinChart";
  if (!takesEstimates || !holds(column))
    return { rows: copyColumns(owner, rows, options), options, estimated: false };
  if (options.stacked)
    throw new TypeError(`Stacked bars cannot show the estimates in ${column}; stack their means.`);
  const ends = [`${column}_low`, `${column}_high`];
  const plain = rows.map((row) => {
    const [mean = row[column], low, high] = intervalOf(row[column]) ?? [];
    return { ...row, [column]: mean, [ends[0]]: low, [ends[1]]: high };
  });
  const barred = { ...options, errorBars: options.errorBars ?? ends };
  const present = copyColumns(owner, plain, barred).filter((row) => row[column] !== null);
  return { rows: present, options: barred, estimated: true };
}

/** The columns that a chart draws. If there are several, each is labelled with its title. */
export function splitColumns(owner: string, rows: Row[], options: GivenOptions): Column[] {
  const { y, label } = options;
  const names = Array.isArray(y) && owner !== "heatMap" ? (y as string[]) : [y as string];
  if (names.length === 0 || new Set(names).size < names.length)
    throw new RangeError(`y is ${quote(y)}; it must name one column or more, each once.`);
  const several = names.length > 1;
  const interval = (["band", "errorBars"] as const).find((name) => options[name]);
  if (several && interval) {
    throw new TypeError(
      `${interval} belongs to one column, but y names ${names.length}. Use layer, or a column of estimates.`,
    );
  }
  const titles = names.map((name) => columnTitle(options, name) || name);
  const columns = names.map((name, index) => {
    checkField(`${owner}'s y`, name, rows);
    const word = several && rows.find((row) => typeof row[name] === "string");
    if (word)
      throw new TypeError(
        `${name} holds the text ${quote(word[name])}; a list of y columns needs numbers.`,
      );
    // Columns with one title would be drawn as one series.
    const shared = titles.filter((title) => title === titles[index]).length > 1;
    const title = shared ? `${titles[index]} (${name})` : titles[index];
    const own = {
      ...options,
      y: name,
      ...(several && { label: label ? `${label}, ${title}` : title }),
    } as AnyOptions;
    const column = unpacked(owner, rows, own);
    if (!several || column.estimated) return column;
    // Columns need not share their rows. A line runs on past an absent value, and breaks at null.
    const kept = column.rows.filter(
      (row, place) => row[name] !== null || (owner === "lineChart" && rows[place][name] === null),
    );
    return { ...column, rows: kept };
  });
  const drawn = columns.filter(
    ({ rows, options }) => !several || rows.some((row) => row[options.y] !== null),
  );
  if (drawn.length === 0)
    throw new RangeError(
      `${owner} has nothing to draw: no row has a value of ${names.join(" or ")}.`,
    );
  return drawn;
}

/** Several columns as the series of one, so that their bars can be piled. */
export function piled(columns: Column[]): Column {
  const [{ options }] = columns;
  if (options.series !== undefined)
    throw new TypeError("Stacked bars take either series or a list of y columns, not both.");
  const unused = (name: string): string =>
    [options.x, options.slider?.field].includes(name) ? unused(`${name}_`) : name;
  const [series, y] = [unused("column"), unused("value")];
  const rows = columns.flatMap(({ rows, options: { y: own, label } }) =>
    rows.map(({ [own]: value, ...rest }) => ({ ...rest, [series]: label, [y]: value })),
  );
  return { rows, options: { ...options, y, series, label: undefined }, estimated: false };
}
