/** Decides which columns count the demand in each interval. */
import { pairs, range, rollups, sum } from "d3-array";
import { SECONDS_A_DAY } from "../../staffing/calendar.js";
import { listed } from "../../staffing/wording.js";
import { quote } from "../../support/checks.js";
import { byName, mostly, roughCount, saying, sumText, type Column } from "./columns.js";
import { says, wordsOf, type Meaning } from "./names.js";

export interface Counts {
  /** To be added. Empty if no column is named like a count. */
  demand: Column[];
  answered?: Column;
  abandoned: Column[];
  /** The columns of numbers that could be counts, whatever they are called. */
  possible: Column[];
}

/** Larger numbers are telephone numbers, ids or stamps. */
const LARGEST = 1e7;

const names = (columns: Column[]): string => listed(columns.map(({ name }) => quote(name)));

/** The share of sampled rows in which `whole` compares so with the sum of `parts`. */
function shareWhere(whole: Column, parts: Column[], test: (excess: number) => boolean): number {
  const excesses = whole.cells
    .map((text, row) =>
      parts.reduce((rest, { cells }) => rest - (roughCount(cells[row]) || 0), roughCount(text)),
    )
    .filter(Number.isFinite);
  return excesses.filter(test).length / excesses.length;
}

const isSumOf = (whole: Column, parts: Column[]): boolean =>
  shareWhere(whole, parts, (excess) => Math.abs(excess) < 0.01) >= 0.95;

/** Columns of one kind, without those that repeat another or are the parts of another. */
function distinctCounts(columns: Column[]): Column[] {
  const others = (column: Column): Column[] => columns.filter((other) => other !== column);
  const total = columns.find((column) => columns.length > 2 && isSumOf(column, others(column)));
  if (total) return [total];
  return columns.filter((column, k) => !columns.slice(0, k).some((one) => isSumOf(one, [column])));
}

/** Sorts the columns of numbers by what they count. Nothing is decided that could be asked. */
export function findCounts(columns: Column[]): Counts {
  const actual = sortCounts(columns.filter(({ name }) => !says(name, "lastResort")));
  const named =
    actual.demand.length > 0 || actual.possible.some(({ name }) => says(name, "answered"));
  return named ? actual : sortCounts(columns);
}

function sortCounts(columns: Column[]): Counts {
  // "Answered sum" beside "Answered count" adds up times, and not customers.
  const all = new Set(columns.map(({ name }) => wordsOf(name)));
  const numbers = columns
    .filter(
      ({ name }) =>
        !/ sum$/.test(wordsOf(name)) || !all.has(wordsOf(name).replace(/sum$/, "count")),
    )
    .filter(
      (column) =>
        mostly(column, (text) => roughCount(text) < LARGEST) &&
        !says(column.name, "notCounted", "aside"),
    )
    .filter(
      ({ name }) =>
        !says(name, "handling", "talk", "wrap") ||
        says(name, "offered", "came", "counted", "answered"),
    )
    .sort(byName);
  const taken = new Set<Column>();
  const kind = (meaning: Meaning): Column[] => {
    const found = numbers.filter((column) => !taken.has(column) && says(column.name, meaning));
    for (const column of found) taken.add(column);
    return found;
  };
  const [lost, offered, handled, came, counted, weak] = (
    ["abandoned", "offered", "answered", "came", "counted", "weaklyCounted"] as const
  ).map(kind);
  const [answered, abandoned] = [handled, lost].map(distinctCounts);
  const possible = numbers.filter((column) => !lost.includes(column));
  const best = [offered, came, counted, weak].find((found) => found.length > 0) ?? [];
  // Whatever it is called, a column that is the sum of those of the best kind is their total.
  const total = possible.find(
    (column) => best.length > 1 && !best.includes(column) && isSumOf(column, best),
  );
  const demand = total ? [total] : distinctCounts(best);
  return {
    demand,
    answered: answered.length === 1 ? answered[0] : undefined,
    abandoned,
    possible: demand.length > 0 || answered.length === 0 ? possible : answered,
  };
}

/** The columns whose sum is the demand, with a sentence in `notes` on whatever was not plain. */
export function demandOf(
  { demand, answered, abandoned, possible }: Counts,
  notes: string[],
): Column[] {
  const rivals =
    demand.length === 0 && possible.every(({ name }) => says(name, "answered")) ? possible : demand;
  if (rivals.length > 1) {
    const all = demand.length > 0 ? rivals : [...rivals, ...abandoned];
    const choices = [...rivals.slice(0, 6).map(({ name }) => name), sumText(all)];
    throw new Error(
      `${names(rivals)} could each be the demand. Say ${choices.map((choice) => saying("count", choice)).join(" or ")}.`,
    );
  }
  const [only] = demand;
  const parts = answered ? [answered, ...abandoned] : [];
  if (
    only &&
    !(answered && abandoned.length > 0 && isSumOf(only, [answered]) && !isSumOf(only, parts))
  ) {
    if (answered && shareWhere(only, [answered], (excess) => excess < 0) > 0.75) {
      throw new Error(
        `${quote(only.name)} is below ${quote(answered.name)} in most rows, so it cannot be all the demand. Say ${saying("count", sumText(parts))} or ${saying("count", only.name)}.`,
      );
    }
    if (abandoned.length > 0) {
      const sure = says(only.name, "offered") || (answered && isSumOf(only, parts));
      notes.push(
        sure
          ? `${names(abandoned)} was not added, since ${quote(only.name)} includes those who gave up.`
          : `${quote(only.name)} was taken to include ${names(abandoned)}. If it does not, say ${saying("count", sumText([only, ...abandoned]))}.`,
      );
    }
    return [only];
  }
  if (answered === undefined) return [];
  notes.push(
    abandoned.length > 0
      ? `${names(parts)} were added, since those who gave up were demand too.`
      : `${quote(answered.name)} leaves out anyone who gave up, so the real demand may be higher.`,
  );
  return parts;
}

/** Warnings where the counts do not look like the arrivals in each interval of `step` seconds. */
export function doubtsAboutCounts(
  name: string,
  { seconds, counts }: Record<"seconds" | "counts", Float64Array>,
  step: number,
): string[] {
  if (/\b(per|an|by) (hour|hr)\b|\/ ?h(ou)?r?\b/i.test(name) && step !== 3600)
    return [
      `${quote(name)} was read as the number in each ${step / 60} minutes. If it is an hourly rate, convert it first.`,
    ];
  let [rises, falls] = [0, 0];
  const intervals = rollups(
    range(counts.length).filter((row) => !Number.isNaN(seconds[row])),
    (rows) => sum(rows, (row) => counts[row]),
    (row) => seconds[row],
  );
  for (const [[earlier, before], [later, after]] of pairs(intervals)) {
    const sameDay = Math.floor(later / SECONDS_A_DAY) === Math.floor(earlier / SECONDS_A_DAY);
    if (!sameDay || later < earlier) continue;
    if (after > before) rises++;
    if (after < before) falls++;
  }
  return falls === 0 && rises >= 8
    ? [
        `${quote(name)} never falls during a day. If it is a running total, the plan is far too large.`,
      ]
    : [];
}
