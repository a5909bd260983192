import {
  checkChoice,
  checkFinite,
  checkOptions,
  checkPositive,
  quote,
} from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { checkField, distinct, readRows } from "../rows.js";
import type { Row } from "../spec.js";
import type { AnyOptions, GivenOptions } from "./options.js";
import { embed } from "../tex/embedding.js";
import { isTex } from "../tex/label.js";
import type { Label } from "../tex/label.js";

export const SERIES_OPTIONS = ["series", "seriesTitle", "label"];
const SWITCHES = ["points", "step", "thin", "stacked", "matrix"] as const;
const COMMON = ["x", "y", "xTitle", "yTitle", "title", "height", "xScale", "yScale"].concat([
  "xDomain",
  "yDomain",
  "xTicks",
  "yTicks",
  "xFormat",
  "yFormat",
  "titles",
  "slider",
  "rules",
  "regions",
]);

function checkSwitch(name: string, value: unknown): void {
  if (value === undefined || typeof value === "boolean") return;
  throw new TypeError(`${name} is ${quote(value)}; it must be true or false.`);
}

function listOf<Item>(name: string, list: readonly Item[] | undefined): readonly Item[] {
  if (list === undefined || Array.isArray(list)) return list ?? [];
  throw new TypeError(`${name} is ${quote(list)}; it must be a list.`);
}

function checkScales(options: GivenOptions<Label>): void {
  for (const channel of ["x", "y", "value"] as const) {
    const scale = options[`${channel}Scale`];
    const domain = options[`${channel}Domain`];
    if (scale !== undefined) checkChoice(`${channel}Scale`, scale, ["linear", "log"]);
    if (domain === undefined) continue;
    if (!Array.isArray(domain) || domain.length !== 2 || !(domain[0] < domain[1])) {
      throw new RangeError(`${channel}Domain is ${quote(domain)}; it must be [low, high].`);
    }
    const check = scale === "log" ? checkPositive : checkFinite;
    domain.forEach((end, index) => check(`${channel}Domain[${index}]`, end));
  }
  for (const channel of ["x", "y"] as const) {
    const name = `${channel}Ticks` as const;
    const check = options[`${channel}Scale`] === "log" ? checkPositive : checkFinite;
    listOf(name, options[name]).forEach((tick, index) => check(`${name}[${index}]`, tick));
  }
  for (const name of ["xFormat", "yFormat"] as const) {
    if (options[name]) checkChoice(name, options[name], ["clock", "clockMinutes", "percent"]);
  }
}

function checkAnnotations({ rules, regions }: GivenOptions<Label>): void {
  listOf("rules", rules).forEach((rule, index) => {
    const name = `rules[${index}]`;
    checkOptions(name, rule, ["x", "y", "label"]);
    if ((rule.x === undefined) === (rule.y === undefined)) {
      throw new TypeError(`${name} is ${quote(rule)}; it must have either x or y.`);
    }
    checkFinite(`${name}.${rule.x === undefined ? "y" : "x"}`, rule.x ?? rule.y);
  });
  listOf("regions", regions).forEach((region, index) => {
    const name = `regions[${index}]`;
    checkOptions(name, region, ["from", "to", "label", "axis"]);
    checkChoice(`${name}.axis`, region.axis ?? "x", ["x", "y"]);
    const { from, to } = region;
    if (typeof from !== "number" || typeof to !== "number" || !(from <= to)) {
      throw new RangeError(
        `${name} runs from ${quote(from)} to ${quote(to)}; give two numbers, the lower first.`,
      );
    }
  });
}

/** The columns that the options name, each checked against the data. */
function usedFields(owner: string, options: AnyOptions, rows: Row[]): string[] {
  const named: [string, unknown][] = [];
  if (options.slider !== undefined) named.push(["slider.field", options.slider.field]);
  for (const name of ["series", "group"] as const) {
    if (options[name] !== undefined) named.push([name, options[name]]);
  }
  named.push(["x", options.x], ["y", options.y]);
  if (owner === "heatMap") named.push(["value", options.value]);
  if (typeof options.labels === "string") named.push(["labels", options.labels]);
  for (const name of ["band", "errorBars"] as const) {
    const pair = options[name];
    if (pair === undefined) continue;
    if (!Array.isArray(pair) || pair.length !== 2) {
      throw new TypeError(`${name} is ${quote(pair)}; it must name two columns, [low, high].`);
    }
    named.push([`${name}[0]`, pair[0]], [`${name}[1]`, pair[1]]);
  }
  return distinct(named.map(([name, field]) => checkField(`${owner}'s ${name}`, field, rows)));
}

function cell(owner: string, row: Row, index: number, field: string): unknown {
  const value = row[field] ?? null;
  if (isTex(value)) return embed(value);
  if (typeof value === "bigint") return Number(value);
  if (typeof value === "number" && !Number.isNaN(value)) return roundSignificant(value);
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  throw new RangeError(
    `In row ${index} of the data for ${owner}, ${field} is ${quote(value)}; ` +
      "it must be a number or text, or null for a gap.",
  );
}

/** Checks a chart's options, of which `extra` are its own, and returns its rows. */
export function readChart(
  owner: string,
  data: unknown,
  options: GivenOptions<Label>,
  extra: string[],
): Row[] {
  const rows = readRows(owner, data);
  checkOptions(owner, options, [...COMMON, ...extra]);
  if (rows.length === 0) throw new RangeError(`The data for ${owner} have no rows.`);
  for (const name of SWITCHES) checkSwitch(name, options[name]);
  if (options.height !== undefined) checkPositive("height", options.height);
  if (options.slider !== undefined)
    checkOptions("slider", options.slider, ["field", "title", "value"]);
  checkScales(options);
  checkAnnotations(options);
  return rows;
}

/** A checked copy of the columns that the options name. */
export function copyColumns(owner: string, rows: Row[], options: AnyOptions): Row[] {
  const fields = usedFields(owner, options, rows);
  const names = [options.series, options.group, options.slider?.field]
    .filter((field) => field !== undefined)
    .filter((field) => field !== options.x && field !== options.y);
  return rows.map((row, index) => {
    const copy: Row = {};
    for (const field of fields) copy[field] = cell(owner, row, index, field);
    // JSON would turn the name Infinity, as of an unlimited capacity, into null.
    for (const field of names)
      if (Math.abs(copy[field] as number) === Infinity) copy[field] = String(copy[field]);
    return copy;
  });
}

/** Whether a column holds categories rather than numbers. */
export function isText(rows: readonly Row[], field: string): boolean {
  return rows.some((row) => row[field] !== null && typeof row[field] !== "number");
}

/** The values in some columns, as one list. */
export function valuesOf(rows: readonly Row[], fields: readonly string[]): unknown[] {
  return fields.flatMap((field) => rows.map((row) => row[field]));
}
