/**
 * How a result shows itself. It carries a hidden method that gives a plain `Summary`, from which a
 * cell's output and the text under `console.log` are both made. The method's key is a registered
 * symbol, because a kernel and its cells may hold different copies of the library.
 */
import { messageOf } from "./checks.js";
import { type Grid, textTable } from "./text-table.js";

/** What a reader needs to know of a value. It is short, however large the value. */
export interface Summary {
  /** One line that says what the value is. */
  readonly title: string;
  /** Sentences and tables, in order. */
  readonly parts: readonly (string | Grid)[];
  /** Stands for the value inside a list or a record. The title by default. */
  readonly brief?: string;
  /** Where pictures can be shown, this takes the place of the tables. */
  readonly bars?: Bars;
}

/** A bar chart of probabilities. With numbers for `x`, the bars stand on a scale. */
export interface Bars {
  readonly xTitle: string;
  readonly rows: readonly { readonly x: number | string; readonly probability: number }[];
  /** The stretch of the scale that each bar covers, from its `x` on. */
  readonly width?: number;
  readonly mean?: number;
  /** What the chart leaves out or puts together. */
  readonly note?: string;
}

const SUMMARY = Symbol.for("queuebook.summary");
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/**
 * Makes `value` show itself, and returns it. `summarise` runs only when it is shown. Equality, JSON
 * and spreading do not see the change. Call this before freezing the value.
 */
export function showsItself<Value extends object>(value: Value, summarise: () => Summary): Value {
  Object.defineProperty(value, SUMMARY, { value: summarise, configurable: true });
  return Object.defineProperty(value, INSPECT, { value: inspect, configurable: true });
}

/** The summary of a value that shows itself. If making it fails, it gives the reason. */
export function summaryOf(value: unknown): Summary | undefined {
  const summarise = (value as { [SUMMARY]?: unknown } | null | undefined)?.[SUMMARY];
  if (typeof summarise !== "function") return undefined;
  try {
    return summarise.call(value) as Summary;
  } catch (error) {
    return { title: `This value cannot be shown. ${messageOf(error)}`, parts: [] };
  }
}

/** The summary in a fixed-width font. */
export function summaryText({ title, parts }: Summary): string {
  const blocks = parts.map((part) => (typeof part === "string" ? part : textTable(part)));
  return [title, blocks.join("\n\n")].filter(Boolean).join("\n");
}

/** Node counts `depth` down from `options.depth` as it goes into lists and records. */
function inspect(this: object, depth: number | null, options?: { depth?: number | null }): string {
  const summary = summaryOf(this) as Summary;
  const nested = depth !== null && depth < (options?.depth ?? depth);
  return nested ? `[${summary.brief ?? summary.title}]` : summaryText(summary);
}
