/** Made-up files in the shapes that telephone systems, help desks and hospitals export. */
import { describe, expect, test } from "vitest";
import { readArrivals } from "../../lib/node/arrivals/read-arrivals.js";
import { saved } from "./scratch-file.js";
import { workbook } from "./workbooks.js";

const read = (content, options = {}) => readArrivals(saved(content), options);
const two = (value) => String(value).padStart(2, "0");
const hm = (minute) => `${two(Math.floor(minute / 60))}:${two(minute % 60)}`;
const hms = (second) => `${hm(Math.floor(second / 60))}:${two(second % 60)}`;
const twelve = (minute) => `${Math.floor(minute / 60) % 12 || 12}:${two(minute % 60)}`;
const minuteOf = (date, minute) => Date.parse(date) / 60_000 + minute;
const DATES = ["2025-05-13", "2025-05-14"];

// Every interval report holds these calls, of which a tenth give up. Each takes five minutes.
const CALLS = [30, 80, 50, 60];
const slots = (dates = DATES) =>
  dates.flatMap((date) =>
    CALLS.map((n, i) => ({ date, i, at: 660 + 30 * i, n, ans: 0.9 * n, lost: n / 10 })),
  );
const report = (header, row, dates = DATES) => [header, ...slots(dates).flatMap(row)].join("\n");

function expectCalls(log, dates = DATES) {
  const totals = new Map();
  log.times.forEach((time, row) => totals.set(time, (totals.get(time) ?? 0) + log.counts[row]));
  expect([...totals].sort()).toEqual(
    slots(dates).map(({ date, at, n }) => [minuteOf(date, at), n]),
  );
  for (const minutes of log.serviceTimes) expect(minutes).toBeCloseTo(5, 9);
  expect([log.resolution, log.problems]).toEqual([30, []]);
}

describe("interval reports", () => {
  test.each([
    [
      "talk, hold and wrap-up apart",
      "Date,Time,Calls Presented,Max Talk,Avg Talk,Avg Hold,Hold Count,Avg After Call Work",
      (s) => `${s.date},${hm(s.at)},${s.n},0:20:00,0:03:30,0:00:30,7,0:01:00`,
      /were added/,
    ],
    [
      "database names, with totals",
      "row_date,starttime,acdcalls,abncalls,acdtime,holdtime,acwtime",
      (s) =>
        `${s.date},${hm(s.at).replace(":", "")},${s.ans},${s.lost},${200 * s.ans},${40 * s.ans},${60 * s.ans}`,
      /divided by "acdcalls".*read as seconds/,
    ],
    [
      "a range with one half of the day",
      "Date,Time,Avg Speed Ans,ACD Calls,Avg ACD Time,Avg ACW Time,Aban Calls",
      (s) =>
        `${s.date},${twelve(s.at)}- ${twelve(s.at + 30)}${s.at < 690 ? "AM" : "PM"},:09,${s.ans},4:15,:45,${s.lost}`,
      /gave up were demand/,
    ],
    [
      "interval ends",
      "Day,Period End,Received,AHT (s)",
      (s) => `${s.date},${hm(s.at + 30)},${s.n},300`,
      /end of each interval/,
    ],
    [
      "ends a second short",
      "End Time,Calls,AHT",
      (s) => `${s.date} ${hms(60 * (s.at + 30) - 1)},${s.n},300`,
      /end of each/,
    ],
    [
      "both ends",
      "To,From,Calls,AHT (s)",
      (s) => `${s.date} ${hm(s.at + 30)},${s.date} ${hm(s.at)},${s.n},300`,
      /^$/,
    ],
    [
      "a total that is not called one",
      "Interval,Contacts queued,Contacts handled,Handle time",
      (s) => `${s.date} ${hm(s.at)},${s.n},${s.ans},${hms(300 * s.ans)}`,
      /is a total/,
    ],
    [
      "a mean that is called a total",
      "Interval,Offered,Total Handle Time (s)",
      (s) => `${s.date} ${hm(s.at)},${s.n},300`,
      /^$/,
    ],
    [
      "a handle time without its wrap-up",
      "Interval,Offered,Avg Handle,Avg Talk,Avg Wrap",
      (s) => `${s.date} ${hm(s.at)},${s.n},00:04:00,00:04:00,00:01:00`,
      /"Avg Wrap" was added/,
    ],
    [
      "forecasts, shares and outbound calls",
      "Interval,Fcst Offered,Offered %,Outbound Calls,Actual Offered,Forecast AHT (s),Actual AHT (s)",
      (s) => `${s.date} ${hm(s.at)},55,0.2,9,${s.n},250,300`,
      /^"Outbound Calls" was not used[^"]*$/,
    ],
    [
      "a forecast and nothing else",
      "Interval,Forecast Volume,Forecast AHT (s),Temperature",
      (s) => `${s.date} ${hm(s.at)},${s.n},300,12`,
      /^$/,
    ],
    [
      "a total row in another language",
      "Interval,Skill,Offered,AHT (s)",
      (s) =>
        [
          ["Ventas", 10],
          ["Soporte", s.n - 10],
          ["Conjunto", s.n],
        ].map(([name, n]) => `${s.date} ${hm(s.at)},${name},${n},300`),
      /totals of other rows.*one queue/,
    ],
    [
      "a queue that is called Total",
      "Interval,Queue,Offered,AHT (s)",
      (s) =>
        [
          ["Total Care", 10],
          ["Billing", s.n - 10],
        ].map(([name, n]) => `${s.date} ${hm(s.at)},${name},${n},300`),
      /one queue/,
    ],
    [
      "a column for each queue, and their sum",
      "Interval,Sales Calls,Support Calls,Everything,AHT (s)",
      (s) => `${s.date} ${hm(s.at)},10,${s.n - 10},${s.n},300`,
      /^$/,
    ],
    [
      "a day's total under its bare date",
      "Interval,Offered,AHT (s)",
      (s) => [`${s.date} ${hm(s.at)},${s.n},300`, ...(s.i === 3 ? [`${s.date},220,300`] : [])],
      /totals of their days/,
    ],
    [
      "a date written once, and subtotals",
      "Date,Interval,Offered,AHT (s)",
      (s) => [
        `${s.i ? "" : s.date},${hm(s.at)},${s.n},300`,
        ...(s.i === 3 ? [",Total,220,300"] : []),
      ],
      /carried down.*as totals: lines 6, 11.$/,
    ],
    [
      "a date as a heading",
      "Time,Offered,AHT (s)",
      (s) => [...(s.i ? [] : [`Date: ${s.date},,`]), `${hm(s.at)},${s.n},300`],
      /carried down/,
    ],
    [
      "two exports that overlap",
      "Interval,Offered,AHT (s)",
      (s) => Array(s.date === DATES[1] ? 2 : 1).fill(`${s.date} ${hm(s.at)},${s.n},300`),
      /exact copies/,
    ],
    [
      "a date at midnight, and the report's own date",
      "Report Date,Call Date,Half Hour,Offered,AHT (s)",
      (s) => `2025-06-01,${s.date} 00:00:00,${hm(s.at)},${s.n},300`,
      /^$/,
    ],
    [
      "local time beside UTC",
      "Start UTC,Start Local,Offered,AHT (s)",
      (s) => `${s.date} ${hm(s.at - 120)},${s.date} ${hm(s.at)},${s.n},300`,
      /^$/,
    ],
  ])("%s", (_, header, row, note) => {
    const log = read(report(header, row));
    expectCalls(log);
    expect(log.warnings.join(" ")).toMatch(note);
  });

  test("a workbook with real dates and times", () => {
    const rows = slots().map((s) => [
      ["date", Date.parse(s.date) / 864e5 + 25569],
      ["time", s.at / 1440],
      s.n,
      ["elapsed", 5 / 1440],
    ]);
    expectCalls(read(workbook({ Calls: [["Date", "Interval", "Offered", "AHT"], ...rows] })));
  });

  test("hours that run from 1 to 24 are ends, and 00:00 may end the day above it", () => {
    const hours = Array.from({ length: 24 }, (_, h) => h + 1);
    for (const [header, text] of [
      ["Hour", String],
      ["Hour Ending", (h) => hm(60 * (h % 24))],
    ]) {
      const { times } = read(
        `Date,${header},Calls\n${hours.map((h) => `${DATES[0]},${text(h)},9`).join("\n")}`,
      );
      expect([...times]).toEqual(hours.map((h) => minuteOf(DATES[0], 60 * (h - 1))));
    }
  });

  test.each([
    [
      "a column for each queue",
      "Interval,Sales Offered,Support Offered,AHT (s)",
      (s) => `${s.date} ${hm(s.at)},10,${s.n - 10},300`,
      { count: "Sales Offered + Support Offered" },
    ],
    [
      "calls and e-mails",
      "Interval,Media,Offered,AHT (s)",
      (s) => [`${s.date} ${hm(s.at)},voice,${s.n},300`, `${s.date} ${hm(s.at)},email,7,900`],
      { where: "Media=voice" },
    ],
    [
      "a total with more in it than its parts",
      "Interval,Queue,Offered,AHT (s)",
      (s) =>
        [
          ["A", 3],
          ["B", 4],
          ["Total", s.n],
        ].map(([name, n]) => `${s.date} ${hm(s.at)},${name},${n},300`),
      { where: "Queue=Total" },
    ],
    [
      "fewer came than were answered",
      "Interval,Queued,Answered,Abandoned,AHT (s)",
      (s) => `${s.date} ${hm(s.at)},9,${s.ans},${s.lost},300`,
      { count: "Answered + Abandoned" },
    ],
    [
      "a row for each measure",
      "Interval,Metric,Volume,AHT (s)",
      (s) => [
        `${s.date} ${hm(s.at)},Offered,${s.n},300`,
        `${s.date} ${hm(s.at)},Answered,${s.ans},300`,
      ],
      { where: "Metric=Offered" },
    ],
  ])("%s is asked about, and the answer offered reads it", (_, header, row, answer) => {
    const [[option, value]] = Object.entries(answer);
    expect(() => read(report(header, row))).toThrow(`\`${option}: "${value}"\``);
    expectCalls(read(report(header, row), answer));
  });

  test("a total that the rows do not reach is remarked on", () => {
    const log = read(
      `${report("Interval,Offered", (s) => `${s.date} ${hm(s.at)},${s.n}`)}\nTotal,500`,
    );
    expect(log.warnings.join()).toMatch(/add up to 440, which the file's own totals do not match/);
  });

  test("running totals, hourly rates and absurd service times are remarked on", () => {
    const hours = Array.from(
      { length: 10 },
      (_, k) => `${DATES[0]} ${hm(540 + 30 * k)},${20 * (k + 1)},0.5`,
    );
    const notes = (header) => read(`${header}\n${hours.join("\n")}`).warnings.join();
    expect(notes("Interval,Calls,AHT (s)")).toMatch(/running total.*average 0.5 s/);
    expect(notes("Interval,Calls per hour,AHT (min)")).toMatch(/hourly rate/);
  });

  test("a point in a total of seconds marks thousands", () => {
    const row = (s) =>
      `${s.date} ${hm(s.at)};${s.n};${(300 * s.ans).toLocaleString("de")};${s.ans}`;
    expectCalls(read(report("Interval;Offered;Total Handle (s);Handled", row)));
  });

  test("rows are kept by one value, several, or all but one", () => {
    const file = report("Interval,Queue,Offered,AHT (s)", (s) =>
      [
        ["A", 10],
        ["B", s.n - 10],
        ['"C, D"', 7],
      ].map(([name, n]) => `${s.date} ${hm(s.at)},${name},${n},300`),
    );
    for (const where of ["queue=a, b", ["Queue=A", "Queue=B"], "Queue!=C, D"])
      expectCalls(read(file, { where }));
    expect(() => read(file, { where: "Queue=E" })).toThrow(/No row has "E".*"A", "B" and "C, D"/);
    expect(() => read(file, { where: "Queue" })).toThrow(/a column and a value/);
  });
});

describe("time zones", () => {
  // New York's clocks went forward on Sunday 9 March 2025.
  const dates = ["2025-03-06", "2025-03-07", "2025-03-10", "2025-03-11"];
  const behind = (s) => (s.date < "2025-03-09" ? 5 : 4);
  const utc = (s) => `${s.date} ${hm(s.at + 60 * behind(s))}`;
  const timeZone = "America/New_York";
  const file = (header, stamp) =>
    report(`${header},Offered,AHT (s)`, (s) => `${stamp(s)},${s.n},300`, dates);

  test.each([
    ["marked", "Start", (s) => `${utc(s)}Z`, {}],
    ["named in the header", "Start (UTC)", utc, {}],
    ["in Unix seconds", "Start", (s) => Date.parse(`${utc(s)}Z`) / 1000, {}],
    ["with offsets", "Start", (s) => `${s.date} ${hm(s.at + 60 * (behind(s) - 8))}:00-08:00`, {}],
    [
      "in a zone that is given",
      "Start",
      (s) => `${s.date} ${hm(s.at - 60)}`,
      { fileTimeZone: "America/Chicago" },
    ],
    ["local already", "Start", (s) => `${s.date} ${hm(s.at)}`, {}],
  ])("times %s", (_, header, stamp, options) => {
    expectCalls(read(file(header, stamp), { timeZone, ...options }), dates);
  });

  test("UTC across a change of the clocks is asked about, and an unknown zone is refused", () => {
    const marked = file("Start", (s) => `${utc(s)}Z`);
    expect(() => read(marked)).toThrow(/moves by an hour about 2025-03-09.*`timeZone: "UTC"`/);
    expect(read(marked, { timeZone: "UTC" }).times[0]).toBe(minuteOf(dates[0], 960));
    expect(() => read(marked, { timeZone: "Mars/Base" })).toThrow(/`timeZone` is "Mars\/Base"/);
  });
});

describe("a row for each customer", () => {
  // Each waits for a while, and is then served for five minutes.
  const visits = DATES.flatMap((date, d) =>
    Array.from({ length: 20 }, (_, k) => {
      const [came, wait] = [32_400 + 311 * k + 7 * d, 60 * (1 + (k % 4))];
      const at = (later) => `${date} ${hms(came + later)}`;
      return { id: 100 * d + k, k, date, came, wait, at };
    }),
  );
  const list = (header, row) => [header, ...visits.flatMap(row)].join("\n");
  const expectVisits = (log) => {
    expect([log.layout, log.counts]).toEqual(["arrivals", undefined]);
    expect([...log.times].map((time) => Math.round(60 * time))).toEqual(
      visits.map((v) => 60 * minuteOf(v.date, 0) + v.came),
    );
  };

  test.each([
    [
      "a switchboard's records",
      "calldate,src,duration,billsec,disposition",
      (v) => `${v.at(0)},2025550100,${300 + v.wait},300,ANSWERED`,
    ],
    [
      "stamps under names that say little",
      "Ticket,Hangup,Answer,Ring",
      (v) => `${v.id},${v.at(v.wait + 300)},${v.at(v.wait)},${v.at(0)}`,
    ],
    [
      "a wait inside the duration",
      "Start,End,Duration,Queue Time",
      (v) => `${v.at(0)},${v.at(v.wait + 300)},${hms(v.wait + 300)},${hms(v.wait)}`,
    ],
    [
      "flags of 0 and 1",
      "Call Start,Answered,Abandoned,Handle Time (s)",
      (v) => `${v.at(0)},${+(v.k > 0)},${+(v.k === 0)},300`,
    ],
    [
      "a till, with a price and a telephone number",
      "Time,Incoming Number,Total,Service,Service Time (s)",
      (v) => `${v.at(0)},2025550100,12.50,3,300`,
    ],
    [
      "a queue time that is a time of day",
      "Date,Queue Time,Queued,Queue Handle Time",
      (v) => `${v.date},${hms(v.came)},${v.wait},00:05:00`,
    ],
    [
      "an emergency department",
      "DOB,Discharge Time,Triage Time,Seen By Doctor,Registration,LOS (min)",
      (v) => `1980-01-01,${v.at(v.wait + 300)},${v.at(30)},${v.at(v.wait)},${v.at(0)},200`,
    ],
    [
      "a clinic",
      "Booked On,Visit Date,Appt Time,Checked In,Consult Start,Consult End,Checked Out",
      (v) =>
        `2025-04-${10 + v.k} 08:15,${v.date},09:00,${[0, v.wait, v.wait + 300, v.wait + 900].map((t) => hms(v.came + t))}`,
    ],
    [
      "a counter with tickets",
      "Date,Service Start Time,Ticket Time,Service End Time",
      (v) => `${v.date},${[v.wait, 0, v.wait + 300].map((t) => hms(v.came + t))}`,
    ],
    [
      "Unix stamps",
      "enqueued_at,answered_at,ended_at",
      (v) => [0, v.wait, v.wait + 300].map((t) => Date.parse(`${v.at(t)}Z`) / 1000).join(),
    ],
  ])("%s", (_, header, row) => {
    const log = read(list(header, row));
    expectVisits(log);
    expect([...log.serviceTimes]).toEqual(visits.map(() => expect.closeTo(5, 9)));
  });

  test.each([
    [
      "by its name",
      "Arrival,Length of Stay (min)",
      (v) => `${v.at(0)},200`,
      "Length of Stay (min)",
    ],
    [
      "by its stamps",
      "Arrived,Left,Duration (min)",
      (v) => `${v.at(0)},${v.at(12_000)},200`,
      "Duration (min)",
    ],
    [
      "with only its stamps",
      "Check-in,Check-out",
      (v) => `${v.at(0)},${v.at(12_000)}`,
      "Check-out - Check-in",
    ],
  ])("a stay is known %s, and is used only if asked for", (_, header, row, duration) => {
    const log = read(list(header, row));
    expect(log.serviceTimes).toBeUndefined();
    expect(log.warnings.join()).toContain(
      `includes waiting. If a server is busy throughout, as a bed is, say \`duration: "${duration}"\``,
    );
    expect(read(list(header, row), { duration }).serviceTimes[0]).toBe(200);
  });

  test.each([
    ["calls out", "Start,Dir", (v) => [`${v.at(0)},IN`, `${v.at(9)},OUT`], { where: "Dir=IN" }],
    [
      "cancellations",
      "Start,Status",
      (v) => [`${v.at(0)},${v.k % 2 ? "Done" : "Left"}`, `${v.at(9)},Cancelled`],
      { where: "Status!=Cancelled" },
    ],
    [
      "two days",
      "Order Date,Delivery Date,Time",
      (v) => `2025-04-${10 + v.k},${v.date},${hms(v.came)}`,
      { date: "Delivery Date" },
    ],
    [
      "two moments",
      "Created,Start",
      (v) => `2025-04-${10 + v.k} 08:15,${v.at(0)}`,
      { time: "Start" },
    ],
  ])("%s: it asks, and the answer offered reads it", (_, header, row, answer) => {
    const [[option, value]] = Object.entries(answer);
    expect(() => read(list(header, row))).toThrow(`\`${option}: "${value}"\``);
    expectVisits(read(list(header, row), answer));
  });

  test("a stamp that is not the arrival, and a call with several rows, are remarked on", () => {
    expect(read(list("Call Ended", (v) => v.at(0))).warnings.join()).toMatch(
      /not seem to be when people arrived/,
    );
    const legs = read(list("Call ID,Start", (v) => [`${v.id},${v.at(0)}`, `${v.id},${v.at(9)}`]));
    expect(legs.warnings.join()).toMatch(/"Call ID" repeats on 40/);
  });
});
