/** Columns that sort rows into kinds: a queue, a direction, a channel. They say which rows to use. */
import { figures, listed } from "../../staffing/wording.js";
import { counted } from "../../support/number-text.js";
import { quote, suggestion } from "../../support/checks.js";
import { polars } from "../../support/frame.js";
import { headerKey, type Table } from "../table/read-table.js";
import { chosen, mostly, saying, type Column } from "./columns.js";
import { distinct, type Distinct } from "./distinct.js";
import { says, wordsOf } from "./names.js";
import { isNumber } from "./quantities.js";
import { parseStamp } from "./stamps.js";

export interface Label extends Distinct {
  name: string;
}

const MOST_KINDS = 40;

/** Rows that a planner would ask about: `other`, where they stand beside rows that are `usual`. */
const MIXTURES: { other: RegExp; usual?: RegExp; reason: string; onlyCalls?: boolean }[] = [
  {
    other:
      /^(out|ob|o|internal|manual|preview|predictive|dial(l?er|ed)|ausgehend|saliente|sortant)$|\bout ?(bound|going)\b/,
    usual: /^(in|ib|i|eingehend|entrante?|received)$|\bin ?(bound|coming)\b/,
    reason: "Calls that staff make do not queue like calls that come in",
  },
  {
    other: /^out ?(bound|going)( calls?)?$/,
    reason: "Calls that staff make do not queue like calls that come in",
  },
  {
    other: /\binternal$/,
    usual: /\b(external|trunk|pstn)$/,
    reason: "Calls between staff do not queue like calls that come in",
    onlyCalls: true,
  },
  {
    other: /^(e ?mail|(web ?|live )?chat|sms|messag(e|ing)|task|social|whats ?app)s?$/,
    usual: /^(voice|(tele)?phone|call|telephony)s?$/,
    reason: "Written contacts are not served one at a time like calls",
  },
  {
    other: /^(cancell?ed|no show|dna|did not attend|rescheduled)\b/,
    reason: "Those who never came need no service",
  },
  {
    other: /^(calls )?(answered|handled|abandoned|aht)$/,
    usual: /^(calls )?offered$/,
    reason: "These are different measures of the same customers",
  },
];

const [YES, NO] = [/^(1|t|true|y|yes)$/i, /^(0|f|false|n|no)$/i];

/** A column of yes and no, such as "is_outbound", gives the kind in its name. */
function kindsIn({ name, texts }: Label): string[] {
  if (!texts.every((text) => text === "" || YES.test(text) || NO.test(text)))
    return texts.map(headerKey);
  const kind = headerKey(name).replace(/^(is|was) | (flag|ind|indicator)$/g, "");
  const opposite = /^in ?(bound|coming)( call)?$/.test(kind) ? "outbound" : "inbound";
  return texts.map((text) => (YES.test(text) ? kind : opposite));
}

/** Columns of 0 and 1. They are labels only where each row is one customer. */
export function flagsOf(columns: Column[]): Label[] {
  return columns
    .filter(({ sample }) => sample.length > 0 && sample.every((text) => /^[01]$/.test(text)))
    .map(({ name, values }) => ({ name, ...distinct(values) }));
}

/** The columns with a few values that repeat. */
export function labelsOf(columns: Column[]): Label[] {
  return columns
    .filter((column) => new Set(column.sample).size <= MOST_KINDS)
    .filter(
      (column) => !mostly(column, (text) => parseStamp(text) !== undefined || /^\d*:\d/.test(text)),
    )
    .filter(
      (column) =>
        !mostly(column, isNumber) ||
        (says(column.name, "queue") && /^\S+( (id|no|number))?$/.test(wordsOf(column.name))),
    )
    .map(({ name, values }) => ({ name, ...distinct(values) }))
    .filter(({ texts }) => texts.length > 1);
}

function rowsOfKind({ texts, indices }: Distinct): number[] {
  const rows = texts.map(() => 0);
  for (const kind of indices) rows[kind]++;
  return rows;
}

const condition = (name: string, values: string[], sign = "="): string =>
  saying("where", `${name}${sign}${values.join(",")}`);

/** Stops at a mixture of rows that should not share a plan, unless `where` has settled it. */
export function refuseMixtures(labels: Label[], header: string[]): void {
  const ofCalls = header.some((name) => says(name, "talk") || /\bcall/.test(wordsOf(name)));
  for (const label of labels) {
    const { name, texts } = label;
    const meanings = kindsIn(label);
    for (const { other, usual, reason, onlyCalls } of MIXTURES) {
      const odd = texts.filter((_, k) => other.test(meanings[k]));
      const rest = texts.filter((text) => !odd.includes(text));
      const mixed = meanings.some(
        (kind) => !other.test(kind) && (usual?.test(kind) ?? kind !== ""),
      );
      if (odd.length === 0 || !mixed || (onlyCalls && !ofCalls)) continue;
      const rows = rowsOfKind(label);
      const kinds = texts.map((text, k) => `${quote(text)} (${counted(rows[k], "row")})`);
      const without = rest.length === 1 ? condition(name, rest) : condition(name, odd, "!=");
      throw new Error(
        `${quote(name)} has ${listed(kinds)}. ${reason}. Say ${without} to leave them out, or ${condition(name, ["*"])} to count every row.`,
      );
    }
  }
}

/** Says which queues or sites were put into one plan. `repeats` are labels that split intervals. */
export function pooledNotes(labels: Label[], seconds: Float64Array, repeats: Label[]): string[] {
  return labels
    .filter((label) => says(label.name, "queue") || repeats.includes(label))
    .flatMap(({ name, texts, indices }) => {
      const used = new Set<number>();
      for (let row = 0; row < indices.length; row++)
        if (!Number.isNaN(seconds[row])) used.add(indices[row]);
      const kinds = texts.filter((text, k) => used.has(k) && text !== "");
      if (kinds.length < 2) return [];
      return `${quote(name)} has ${listed(kinds.map(quote), 5)}, which were planned as one queue. For one alone, say ${condition(name, [kinds[0]])}.`;
    })
    .slice(0, 3);
}

export function keepRows(table: Table, keep: (row: number) => boolean): Table {
  const kept = table.lines.map((_, row) => keep(row));
  const columns = table.frame.getColumns().map((column) => column.filter(polars().Series(kept)));
  return {
    ...table,
    frame: polars().DataFrame(columns),
    lines: table.lines.filter((_, row) => kept[row]),
  };
}

/** The rows that meet conditions such as "Queue=Sales,Support", and the columns that those name. */
export function applyWhere(
  table: Table,
  columns: Column[],
  conditions: readonly string[],
): { table: Table; settled: string[] } {
  const key = (text: string): string => text.normalize("NFC").trim().toLowerCase();
  const tests = new Map<string, { kinds: Distinct; wanted?: Set<string>; barred: Set<string> }>();
  for (const text of conditions) {
    const [, name, sign, list] = /^(.+?)(!?=)(.*)$/s.exec(text) ?? [];
    if (name === undefined)
      throw new RangeError(
        `\`where\` is ${quote(text)}; it must be a column and a value, such as "Queue=Sales".`,
      );
    const column = chosen(columns, "where", name.trim());
    const test = tests.get(column.name) ?? { kinds: distinct(column.values), barred: new Set() };
    tests.set(column.name, test);
    const { texts } = test.kinds;
    const known = new Set(texts.map(key));
    if (key(list) === "*" && !known.has("*")) continue;
    for (const value of known.has(key(list)) ? [list] : list.split(",")) {
      if (!known.has(key(value))) {
        throw new RangeError(
          `No row has ${quote(value.trim())} under ${quote(column.name)}.${suggestion(value, texts.slice(0, 1000))} It has ${listed(texts.map(quote), 12)}.`,
        );
      }
      (sign === "=" ? (test.wanted ??= new Set()) : test.barred).add(key(value));
    }
  }
  const passes = [...tests.values()].map(({ kinds, wanted, barred }) => ({
    indices: kinds.indices,
    allowed: kinds.texts.map((text) => (wanted?.has(key(text)) ?? true) && !barred.has(key(text))),
  }));
  const kept = keepRows(table, (row) =>
    passes.every(({ indices, allowed }) => allowed[indices[row]]),
  );
  const asked = listed(conditions.map(quote));
  if (kept.lines.length === 0) throw new RangeError(`No row meets ${asked}.`);
  table.warnings.push(
    `Kept ${figures(kept.lines.length)} of ${counted(table.lines.length, "row")}, where ${asked}.`,
  );
  return { table: kept, settled: [...tests.keys()] };
}
