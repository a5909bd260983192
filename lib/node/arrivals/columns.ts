/** Decides which columns hold the time, the date, the count and the service time. */
import type { ColumnNames } from "../../staffing/arrival-log.js";
import { quote, suggestion } from "../../support/checks.js";
import { headerKey, type Table } from "../table/read-table.js";
import { sampleOf, shareOf } from "./distinct.js";
import { isNumber, parseDuration, unitInHeader } from "./quantities.js";
import { parseStamp } from "./stamps.js";
import { isNumericStamp } from "./times.js";

/** Words in a column's name that speak for a role, the strongest first, and words against it. */
const ROLES: Record<keyof ColumnNames, { wanted: string[]; against: string }> = {
  time: {
    wanted: [
      "arrival arrivals arrived arrive offered received queued entered checkin",
      "start started starttime begin interval timestamp datetime created opened",
      "time stamp ts clock hour period slot when date zeit uhrzeit heure hora",
    ],
    against:
      "end ended endtime stop finish finished answer answered closed updated left departure exit completed birth " +
      "duration service talk handle handling aht wait waiting hold wrap length",
  },
  date: { wanted: ["date datum fecha", "day weekday"], against: "end birth type" },
  count: {
    wanted: [
      "offered arrivals received incoming inbound",
      "count calls volume contacts visits visitors customers patients tickets chats requests orders trips demand n",
      "handled answered total anzahl anrufe appels llamadas",
    ],
    against:
      "id abandoned lost missed agents staff servers waiting wait queue duration time seconds minutes " +
      "percent pct rate previous prior repeat transfer hold",
  },
  duration: {
    wanted: [
      "service servicetime handle handling aht",
      "duration tripduration dauer duree duracion",
      "talk length",
    ],
    against: "id level type wait waiting queue hold ring wrap start end interval total",
  },
};

export const HEADER_WORDS = Object.values(ROLES).flatMap((role) =>
  role.wanted.join(" ").split(" "),
);

interface Column {
  name: string;
  sample: string[];
}

/** Above 0 if the name suggests the role, and below 0 if it suggests another. */
function nameScore(name: string, role: keyof ColumnNames): number {
  const words = headerKey(name).split(" ");
  const mentions = (list: string): boolean => list.split(" ").some((word) => words.includes(word));
  const { wanted, against } = ROLES[role];
  if (mentions(against)) return -1;
  const rank = wanted.findIndex(mentions);
  return rank < 0 ? 0 : wanted.length - rank;
}

function mostly(column: Column, test: (text: string) => boolean): boolean {
  return shareOf(column.sample, test) >= 0.5;
}

export const isClock = (text: string): boolean => {
  const stamp = parseStamp(text);
  return stamp?.clock !== undefined && stamp.date === undefined && !isNumber(text);
};
const hasDate = (text: string): boolean => parseStamp(text)?.date !== undefined;
const isMoment = (text: string): boolean => hasDate(text) && parseStamp(text)?.clock !== undefined;
const isDuration = (text: string): boolean =>
  isNumber(text) || parseDuration(text, text.includes(",") ? "comma" : "point") >= 0;

/** The best-named of the columns that score at least `least`. The name decides a tie, not the order. */
function best(columns: Column[], role: keyof ColumnNames, least: number): Column | undefined {
  return columns
    .filter(({ name }) => nameScore(name, role) >= least)
    .sort(
      (a, b) =>
        nameScore(b.name, role) - nameScore(a.name, role) ||
        a.name.length - b.name.length ||
        (a.name < b.name ? -1 : 1),
    )[0];
}

function findTime(columns: Column[]): Column | undefined {
  const moments = columns.filter((column) => mostly(column, isMoment));
  const clocks = columns.filter(
    (column) =>
      mostly(column, (text) => parseStamp(text)?.clock !== undefined) && !mostly(column, hasDate),
  );
  const dotted = (column: Column): boolean =>
    mostly(column, isNumber) && nameScore(column.name, "time") < 1;
  const numeric = columns.filter(
    (column) =>
      mostly(column, isNumericStamp) && !column.sample.every((text) => /^\d{5}$/.test(text)),
  );
  const hours = columns.filter(
    (column) =>
      /^(hour|hr|time|interval)( of day| start)?$/.test(headerKey(column.name)) &&
      mostly(column, isNumber),
  );
  return (
    best(
      [...moments, ...clocks.filter((column) => nameScore(column.name, "time") > 0)],
      "time",
      0,
    ) ??
    best(
      clocks.filter((column) => !dotted(column)),
      "time",
      0,
    ) ??
    best(numeric, "time", columns.length === 1 ? 0 : 1) ??
    best(moments, "time", -1) ??
    hours[0]
  );
}

function findDate(columns: Column[], time: Column): Column | undefined {
  if (mostly(time, (text) => hasDate(text) || isNumericStamp(text))) return undefined;
  const weekdays = columns.filter((column) =>
    mostly(column, (text) => parseStamp(text)?.weekday !== undefined),
  );
  return (
    best(
      columns.filter((column) => mostly(column, hasDate)),
      "date",
      0,
    ) ??
    best(columns, "date", 2) ??
    weekdays[0] ??
    best(columns, "date", 1)
  );
}

/** The column that the user means by a name in any case, or by its position from 1. */
function chosen(columns: Column[], role: keyof ColumnNames, wanted: string): Column {
  const found =
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => headerKey(name) === headerKey(wanted)) ??
    (/^\d+$/.test(wanted) ? columns[Number(wanted) - 1] : undefined);
  if (found) return found;
  const names = columns.map(({ name }) => name);
  throw new Error(
    `\`${role}\` names ${quote(wanted)}, but there is no such column.${suggestion(wanted, names)} ${listColumns(names)}`,
  );
}

export function listColumns(names: string[]): string {
  return `The columns are ${names.slice(0, 20).map(quote).join(", ")}${names.length > 20 ? ", …" : ""}.`;
}

/** The columns for each role, and the other columns of numbers. "none" turns a role off. */
export function findColumns(
  table: Table,
  overrides: ColumnNames,
): { columns: ColumnNames; otherNumbers: string[] } {
  const all = table.frame
    .getColumns()
    .map((column) => ({ name: column.name, sample: sampleOf(column) }));
  const picked: Partial<Record<keyof ColumnNames, Column>> = {};
  const roles = ["time", "date", "duration", "count"] as const;
  for (const role of roles) {
    const wanted = overrides[role];
    if (wanted !== undefined && (wanted !== "none" || role === "time"))
      picked[role] = chosen(all, role, wanted);
  }
  const free = (): Column[] => all.filter((column) => !Object.values(picked).includes(column));
  const durations = (): Column[] => free().filter((column) => mostly(column, isDuration));
  const numbers = (): Column[] => free().filter((column) => mostly(column, isNumber));
  const finders = {
    time: () => findTime(free()),
    date: () => picked.time && findDate(free(), picked.time),
    duration: () =>
      best(durations(), "duration", 1) ??
      best(
        durations().filter(
          ({ name }) =>
            /^\p{L}{4,}$/u.test(name) &&
            /^(s|min)$/.test(unitInHeader(name) ?? "") &&
            !/^minute$/i.test(name),
        ),
        "duration",
        0,
      ),
    count: () => best(numbers(), "count", 1),
  };
  for (const role of roles) if (overrides[role] === undefined) picked[role] = finders[role]();
  const columns = Object.fromEntries(
    roles.flatMap((role) => (picked[role] ? [[role, picked[role].name]] : [])),
  );
  const otherNumbers = numbers()
    .filter(({ name }) => nameScore(name, "count") >= 0)
    .map(({ name }) => name);
  return { columns, otherNumbers };
}
