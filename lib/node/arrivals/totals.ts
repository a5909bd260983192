/** Rows of an interval report that repeat what other rows hold: totals and copies. */
import { group, range, sum } from "d3-array";
import { SECONDS_A_DAY, phaseOf } from "../../staffing/calendar.js";
import { figures } from "../../staffing/wording.js";
import { quote } from "../../support/checks.js";
import { nameLines, type Table } from "../table/read-table.js";
import { saying, type Column } from "./columns.js";
import { distinct, spread } from "./distinct.js";
import type { Label } from "./labels.js";
import { says } from "./names.js";
import { parseStamp } from "./stamps.js";
import { SUMMARY } from "./times.js";

interface Rows {
  seconds: Float64Array;
  counts: Float64Array;
}

/** Matches in this many intervals are no accident, whatever the label. */
const ENOUGH_MATCHES = 4;

export const isTotalName = (text: string): boolean =>
  SUMMARY.test(text) || /\b(sub ?)?totals?\W*$/i.test(text);

function rowsBy({ seconds }: Rows, key: (time: number) => number): number[][] {
  const read = range(seconds.length).filter((row) => !Number.isNaN(seconds[row]));
  return [...group(read, (row) => key(seconds[row])).values()];
}

/** The kinds of a label that are totals: by their arithmetic, or by name where that allows it. */
function totalKinds(
  { name, texts, indices }: Label,
  shared: number[][],
  { counts }: Rows,
): number[] {
  const named = texts.map(isTotalName);
  return range(texts.length).filter((kind) => {
    let [equal, above, below, telling] = [0, 0, 0, 0];
    for (const rows of shared) {
      const own = sum(rows, (row) => (indices[row] === kind ? counts[row] : 0));
      const others = rows.filter(
        (row) => indices[row] !== kind && !named[indices[row]] && counts[row] > 0,
      );
      const rest = sum(others, (row) => counts[row]);
      if (own === 0 || rest === 0) continue;
      if (Math.abs(own - rest) < 1e-6)
        [equal, telling] = [equal + 1, telling + Number(others.length > 1)];
      else if (own > rest) above++;
      else below++;
    }
    const exact = equal > 0 && equal >= 0.9 * (equal + above + below);
    if (!named[kind]) return exact && telling >= ENOUGH_MATCHES;
    // A queue may be called "Total Care", but then its counts are unrelated to the others'.
    const plain = /^\W*(grand |sub ?)?(totals?|all|sum)( \w+s)?\W*$|\S (sub ?)?total$/i.test(
      texts[kind],
    );
    if (exact || (plain && above === 0)) return true;
    if (!plain && below > 0) return false;
    throw new Error(
      `${quote(texts[kind])} under ${quote(name)} looks like a total, but is not the sum of the other rows. Say ${saying("where", `${name}=${texts[kind]}`)} or ${saying("where", `${name}!=${texts[kind]}`)}.`,
    );
  });
}

/** Takes out a row such as "09:00-11:00" that holds rows of one interval. */
export function dropSpans(
  table: Table,
  time: Column,
  rows: Rows,
  step: number,
  notes: string[],
): void {
  if (time.sample.every((text) => parseStamp(text)?.trailing === undefined)) return;
  const ranges = distinct(time.values);
  const steps = spread(
    ranges,
    ranges.texts.map((text) => {
      const { clock = NaN, trailing = NaN } = parseStamp(text) ?? {};
      // The end may be on a twelve-hour clock, or be the interval's last minute.
      const length = -trailing - clock;
      const twelve = length <= 0 || /[ap]\.?m/i.test(text);
      return Math.round((twelve ? phaseOf(length - 1, SECONDS_A_DAY / 2) + 1 : length) / step);
    }),
  );
  const single = rows.seconds.filter((_, row) => steps[row] === 1);
  // Otherwise what follows the clock is an offset from UTC, and no end.
  if (single.length <= steps.length / 2) return;
  const starts = new Set(single);
  const spans = range(steps.length).filter(
    (row) =>
      steps[row] > 1 &&
      !Number.isNaN(rows.seconds[row]) &&
      range(steps[row]).some((k) => starts.has(rows.seconds[row] + k * step)),
  );
  for (const row of spans) rows.seconds[row] = NaN;
  if (spans.length > 0)
    notes.push(
      `Left out as totals of several intervals: ${nameLines(spans.map((row) => table.lines[row]))}.`,
    );
}

/** A report by agent may give the whole queue's count again on each agent's row. */
function checkOwnCounts(
  { name, texts }: Label,
  shared: number[][],
  { counts }: Rows,
  notes: string[],
): void {
  const busy = shared.filter(([first]) => counts[first] > 1);
  const same = shared.every((all) => all.every((row) => counts[row] === counts[all[0]]));
  if (!same || busy.length < ENOUGH_MATCHES) return;
  const doubt = `Every ${quote(name)} has the same count in each interval, as if one figure were repeated. To count it once, say ${saying("where", `${name}=${texts[0]}`)}`;
  if (says(name, "server"))
    throw new Error(`${doubt}, or ${saying("where", `${name}=*`)} to add the rows.`);
  notes.push(`${doubt}.`);
}

/** Takes out such rows, by making their time NaN. Returns the labels that still split intervals. */
export function dropRepeats(table: Table, labels: Label[], rows: Rows, notes: string[]): Label[] {
  const { seconds, counts } = rows;
  const drop = (found: number[], what: string): void => {
    for (const row of found) seconds[row] = NaN;
    const lines = found.map((row) => table.lines[row]).sort((a, b) => a - b);
    if (found.length > 0) notes.push(`Left out as ${what}: ${nameLines(lines)}.`);
  };
  const sharing = (): number[][] => rowsBy(rows, (time) => time).filter(({ length }) => length > 1);

  // A day's total has its date but no time, and so falls at midnight.
  const daily = rowsBy(rows, (time) => Math.floor(time / SECONDS_A_DAY)).flatMap((day) => {
    const whole = sum(day, (row) => counts[row]);
    const isTotal = (row: number): boolean =>
      seconds[row] % SECONDS_A_DAY === 0 && 2 * counts[row] === whole;
    return day.length > 3 && whole >= 20 ? day.filter(isTotal) : [];
  });
  drop(daily, "totals of their days");
  for (const label of labels) {
    const shared = sharing();
    const kinds = totalKinds(label, shared, rows);
    const found = shared.flatMap((all) => {
      const totals = all.filter((row) => kinds.includes(label.indices[row]));
      return totals.length < all.length ? totals : [];
    });
    drop(
      found,
      `totals of other rows (${kinds.map((kind) => quote(label.texts[kind])).join(", ")} under ${quote(label.name)})`,
    );
  }
  const shared = sharing();
  const textOf = (row: number): string => JSON.stringify(table.frame.row(row));
  const copies =
    shared.length > 2 &&
    shared.every(([first, ...rest]) =>
      rest.every((row) => counts[row] === counts[first] && textOf(row) === textOf(first)),
    );
  if (copies)
    drop(
      shared.flatMap((all) => all.slice(1)),
      "exact copies of earlier rows",
    );
  const split = labels
    .filter(
      ({ indices }) =>
        !copies && shared.some((all) => all.some((row) => indices[row] !== indices[all[0]])),
    )
    .slice(0, 1);
  for (const label of split) checkOwnCounts(label, shared, rows, notes);
  return split;
}

/** A warning if the file's own total rows, which have no time, do not match what was read. */
export function checkAgainstTotals(stated: number[], { seconds, counts }: Rows): string[] {
  const read = sum(counts, (count, row) => (Number.isNaN(seconds[row]) ? 0 : count));
  const all = sum(stated);
  // There may be a grand total, subtotals, or several levels of them.
  if (all === 0 || stated.includes(read) || Math.abs(all / read - Math.round(all / read)) < 1e-9)
    return [];
  return [
    `The rows add up to ${figures(read)}, which the file's own totals do not match. Check that no rows are missing.`,
  ];
}
