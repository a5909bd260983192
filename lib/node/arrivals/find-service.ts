/** Decides which columns give the time that a server spends on one customer. */
import { mean, median } from "d3-array";
import { listed } from "../../staffing/wording.js";
import { quote } from "../../support/checks.js";
import { byName, mostly, saying, sumText, type Column, type Terms } from "./columns.js";
import { gapsBetween, stampColumns, subjectOf, usualGap } from "./find-time.js";
import { says, wordsOf, type Meaning } from "./names.js";
import { isNumber, parseDuration, unitInHeader } from "./quantities.js";

/** A visit that lasts this many minutes from arrival to departure is mostly not service. */
const LONG_VISIT = 60;

const markIn = (text: string): "comma" | "point" => (/,(?!\d{3})/.test(text) ? "comma" : "point");
const isDuration = (text: string): boolean =>
  isNumber(text) || parseDuration(text, markIn(text)) >= 0;

/** Roughly, for comparing columns: a number with no unit is taken as seconds. */
export function sampledMinutes({ name, cells }: Column): number[] {
  return cells.map((text) => parseDuration(text, markIn(text), unitInHeader(name) ?? "s"));
}

/** Whether two lists of minutes agree, to within rounding, in nearly all rows that have both. */
function agree(a: number[], b: number[], slack = 0.04): boolean {
  const gaps = a.map((x, row) => Math.abs(x - b[row])).filter((gap, row) => gap >= 0 && a[row] > 0);
  return gaps.length > 0 && gaps.filter((gap) => gap <= slack).length >= 0.9 * gaps.length;
}

function sampledSum(columns: Column[]): number[] {
  return columns.map(sampledMinutes).reduce((a, b) => a.map((x, row) => x + (b[row] || 0)));
}

export const termsText = ({ added, less }: Terms): string =>
  sumText(added) + (less ? ` - ${less.name}` : "");

type Lengths = Record<"stay" | "wrap" | "hold" | "wait" | "handling" | "talk" | "lasted", Column[]>;

function sortLengths(columns: Column[]): Lengths {
  const left = new Set(
    columns
      .filter((column) => mostly(column, isDuration) && !says(column.name, "notLasted", "aside"))
      .sort((a, b) => Number(says(b.name, "mean")) - Number(says(a.name, "mean")) || byName(a, b)),
  );
  const kind = (meaning: Meaning): Column[] =>
    [...left] // "Queue AHT" is the queue's handling time, and no wait.
      .filter(({ name }) =>
        says(says(name, "handling", "talk") ? name.replace(/queue/i, "") : name, meaning),
      )
      .filter((column) => left.delete(column));
  const [stay, wait, handling, wrap, hold, talk, lasted] = (
    ["stay", "wait", "handling", "wrap", "hold", "talk", "lasted"] as const
  ).map(kind);
  // A name that is only a unit, such as "Seconds".
  const bare = [...left].filter(
    ({ name }) =>
      /^\p{L}{4,}$/u.test(name) &&
      /^(s|min)$/.test(unitInHeader(name) ?? "") &&
      !/^minute$/i.test(name),
  );
  // "Hold" beside "Avg Hold" is how many were held.
  const timed = ({ name, sample }: Column): boolean =>
    / /.test(wordsOf(name)) ||
    !sample.every(isNumber) ||
    talk.some((one) => one.sample.every(isNumber));
  return {
    stay,
    wait,
    handling,
    wrap,
    hold: hold.filter(timed),
    talk,
    lasted: [...lasted, ...bare],
  };
}

/** Those that measure different things: a total beside its mean, or a second unit, is one thing. */
function rivalsAmong(all: Column[]): Column[] {
  // Beside a column with a unit, bare numbers under "Service" are a code.
  const measured = all.filter((column) => unitInHeader(column.name) ?? !mostly(column, isNumber));
  const columns = measured.length > 0 ? measured : all;
  const subject = ({ name }: Column): string =>
    wordsOf(name)
      .split(" ")
      .filter(
        (word) =>
          !says(word, "mean", "total", "lasted", "clock") &&
          !unitInHeader(word) &&
          !/^(handl\w+|hh|mm|ss|t|\d)$/.test(word),
      )
      .join(" ");
  return columns.filter(
    (column, k) =>
      !columns
        .slice(0, k)
        .some(
          (one) =>
            subject(one) === subject(column) || agree(sampledMinutes(one), sampledMinutes(column)),
        ),
  );
}

/** Whether a column is too short to hold the talk, as a consultation with a colleague is. */
function isShorter(column: Column, talk: Column): boolean {
  const form = (one: Column): string =>
    [
      says(one.name, "mean"),
      says(one.name, "total"),
      mostly(one, isNumber) && !unitInHeader(one.name),
    ].join();
  const [own, talked] = [column, talk].map((one) => mean(sampledMinutes(one)) ?? 0);
  return form(column) === form(talk) && own < talked / 2;
}

/** From the start of service to its end, if the file stamps both. */
function stampedService(stamps: Column[], time: Column): Terms | undefined {
  const ends = stamps.filter(
    ({ name }) =>
      says(name, "ended") && !says(name, "between", "booked", "scheduled", "wait", "hold"),
  );
  const starts = stamps.filter(
    (column) =>
      !says(column.name, "ended", "between", "booked", "scheduled", "wait", "hold", "wrap") &&
      (says(column.name, "seen") ||
        (column !== time && says(column.name, "started") && usualGap(time, column) > 0)),
  );
  const pairs = starts.flatMap((less) =>
    ends.flatMap((end) => {
      const gap = usualGap(less, end);
      const fit = says(end.name, "wrap")
        ? 2
        : Number(subjectOf(less) !== "" && subjectOf(less) === subjectOf(end));
      return gap > 0 ? { added: [end], less, gap, fit } : [];
    }),
  );
  return pairs.sort((a, b) => b.fit - a.fit || a.gap - b.gap)[0];
}

/** A column that says only "duration" may run from the arrival, and so hold the wait too. */
function plainLength(
  length: Column,
  { wait, wrap }: Lengths,
  visit: Column | undefined,
  time: Column,
  notes: string[],
): Terms | undefined {
  const minutes = sampledMinutes(length);
  const name = quote(length.name);
  const whole =
    visit &&
    agree(
      minutes,
      gapsBetween(time, visit).map((gap) => gap / 60),
      1,
    );
  const waits = wait.length > 0 ? sampledMinutes(wait[0]) : [];
  const mayHoldWait = (mean(waits) ?? 0) > 0 && !waits.some((waited, row) => waited > minutes[row]);
  const added = [length, ...wrap.slice(0, 1)];
  const net = { added, less: wait[0] };
  if (whole && mayHoldWait) {
    notes.push(`${name} runs from the arrival, so ${quote(wait[0].name)} was taken from it.`);
    return net;
  }
  const long = says(time.name, "arrived") && (median(minutes) ?? 0) >= LONG_VISIT;
  // A ticket lies in a queue for most of the time until it is resolved.
  if (whole ? long || says(visit.name, "resolved") : long && says(length.name, "total")) {
    notes.push(stayNote(name, length.name));
    return undefined;
  }
  if (mayHoldWait)
    notes.push(`If ${name} includes the wait, say ${saying("duration", termsText(net))}.`);
  else if (whole && !says(time.name, "seen"))
    notes.push(
      `${name} runs from ${quote(time.name)} to ${quote(visit.name)}. If that includes waiting, the plan is too large.`,
    );
  return { added };
}

function stayNote(what: string, choice: string): string {
  return `${what} was not used as the service time, since a stay includes waiting. If a server is busy throughout, as a bed is, say ${saying("duration", choice)}.`;
}

/**
 * The service time: the handling time, or else talk, hold and wrap-up together, or else the gap from
 * being seen to leaving, or else a plain duration. `single` says that each row is one customer.
 */
export function findService(
  columns: Column[],
  time: Column,
  single: boolean,
  notes: string[],
): Terms | undefined {
  const stamps = single ? stampColumns([time, ...columns]) : [];
  const others = columns.filter((column) => !stamps.includes(column));
  const actual = sortLengths(others.filter(({ name }) => !says(name, "lastResort")));
  const enough = [actual.handling, actual.talk, actual.lasted].some(({ length }) => length > 0);
  const lengths = enough ? actual : sortLengths(others);
  const { stay, talk, hold, wrap, lasted } = lengths;
  const short = lengths.handling.filter((column) => talk.some((one) => isShorter(column, one)));
  const handling = lengths.handling.filter((column) => !short.includes(column));
  if (short.length > 0 && handling.length === 0)
    notes.push(`${quote(short[0].name)} was not used: it is too short to be the whole service.`);
  const stamped = stampedService(stamps, time);
  const rivals = rivalsAmong(
    [handling, talk, stamped ? [] : lasted].find((kind) => kind.length > 0) ?? [],
  );
  if (rivals.length > 1) {
    notes.push(
      `${listed(rivals.map(({ name }) => quote(name)))} could each be the service time, so none was used. Say ${rivals.map(({ name }) => saying("duration", name)).join(" or ")}.`,
    );
    return undefined;
  }
  const [after, held] = [wrap.slice(0, 1), hold.slice(0, 1)];
  if (handling.length > 0) {
    const [whole] = rivals;
    const onLine = [talk.slice(0, 1), [...talk.slice(0, 1), ...held]].filter(
      (parts) => talk.length > 0 && agree(sampledMinutes(whole), sampledSum(parts)),
    );
    const missing =
      onLine.length === 0
        ? []
        : [...held, ...after].filter(
            (part) => !onLine[0].includes(part) && (mean(sampledMinutes(part)) ?? 0) > 0.04,
          );
    if (missing.length > 0)
      notes.push(
        `${quote(whole.name)} is only ${quote(sumText(onLine[0]))}, so ${quote(sumText(missing))} was added.`,
      );
    else if (
      after.length > 0 &&
      !agree(sampledMinutes(whole), sampledSum([...talk.slice(0, 1), ...held, ...after]))
    )
      notes.push(
        `${quote(whole.name)} was taken to include ${quote(after[0].name)}. If it does not, say ${saying("duration", sumText([whole, ...after]))}.`,
      );
    return { added: [whole, ...missing] };
  }
  if (talk.length > 0) {
    const added = [rivals[0], ...held, ...after];
    if (added.length > 1)
      notes.push(
        `${listed(added.map(({ name }) => quote(name)))} were added, since each keeps a server from the next customer.`,
      );
    if (after.length === 0)
      notes.push("The file gives no wrap-up time. If there is any, the plan is too small.");
    return { added };
  }
  if (stamped?.less) {
    notes.push(
      `The service time is from ${quote(stamped.less.name)} to ${quote(stamped.added[0].name)}, as if one server were busy throughout.`,
    );
    const { less } = stamped;
    const sooner = stamps.find(
      (column) =>
        says(column.name, "between") &&
        usualGap(less, column) > 0 &&
        usualGap(column, stamped.added[0]) > 0,
    );
    if (sooner)
      notes.push(
        `If the server is free from ${quote(sooner.name)}, the plan is too large: say ${saying("duration", termsText({ added: [sooner], less }))}.`,
      );
    return {
      added: [...stamped.added, ...(says(stamped.added[0].name, "wrap") ? [] : after)],
      less: stamped.less,
    };
  }
  const visit = stamps.find((column) => says(column.name, "ended") && usualGap(time, column) > 0);
  if (lasted.length > 0) return plainLength(rivals[0], lengths, visit, time, notes);
  if (stay.length > 0) notes.push(stayNote(quote(stay[0].name), stay[0].name));
  else if (visit) {
    const terms = { added: [visit], less: time };
    const span = `The time from ${quote(time.name)} to ${quote(visit.name)}`;
    if (
      says(time.name, "arrived") ||
      says(visit.name, "resolved") ||
      lengths.wait.length > 0 ||
      !says(time.name, "started") ||
      usualGap(time, visit) > 60 * LONG_VISIT
    )
      notes.push(stayNote(span, termsText(terms)));
    else {
      notes.push(
        `${span} was taken as the service time. If it includes waiting, the plan is too large.`,
      );
      return terms;
    }
  }
  return undefined;
}
