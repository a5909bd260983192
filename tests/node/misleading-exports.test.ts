/** Made-up exports in which the obvious column, or the whole set of rows, gives a wrong plan. */
import { sum } from "d3-array";
import { describe, expect, test } from "vitest";
import { readArrivals } from "../../lib/node/arrivals/read-arrivals.js";
import { saved } from "./scratch-file.js";

const two = (value) => String(value).padStart(2, "0");
const hm = (minute) => `${two(Math.floor(minute / 60))}:${two(minute % 60)}`;
const reader = (items) => (header, row, options) =>
  readArrivals(saved([header, ...items.flatMap(row)].join("\n")), options);

/** Every file holds this demand from 09:00, and each service takes four minutes. */
function expectDemand(log, arrivals) {
  expect(log.counts ? sum(log.counts) : log.times.length).toBe(arrivals);
  expect(Math.floor(log.times[0] % 1440)).toBe(540);
  for (const minutes of log.serviceTimes) expect(minutes).toBeCloseTo(4, 9);
  expect(log.problems).toEqual([]);
}

describe("interval reports", () => {
  const report = reader(
    ["2025-05-13", "2025-05-14", "2025-05-15"].flatMap((date) =>
      [40, 60, 70, 50].map((n, i) => {
        const [from, to] = [hm(540 + 30 * i), hm(570 + 30 * i)];
        return { date, i, from, to, at: `${date},${from}`, n, ans: 0.9 * n };
      }),
    ),
  );

  test.each([
    ["an end called To", "Day,Period To,Calls,AHT (s)", (s) => `${s.date},${s.to},${s.n},240`],
    [
      "a row for the whole morning",
      "Date,Time,Calls,AHT (s)",
      (s) => [`${s.at}-${s.to},${s.n},240`, ...(s.i < 3 ? [] : [`${s.date},09:00-11:00,220,240`])],
    ],
    [
      "a total whose label ends in the word",
      "Date,Time,Calls,AHT (s)",
      (s) => [`${s.at},${s.n},240`, ...(s.i < 3 ? [] : ["Day total,,220,240"])],
    ],
    [
      "a short consultation beside the talk",
      "Date,Time,Offered,Avg Talk (ms),Avg Wrap (s),Avg Consult Time (s)",
      (s) => `${s.at},${s.n},200000,40,12`,
    ],
    [
      "a census and discharges",
      "Date,Time,Patients Present,New Patients,Patients Discharged,Mean Consult (min)",
      (s) => `${s.at},${3 * s.n},${s.n},${s.ans},4`,
    ],
    [
      "a forecast and the actual",
      "Date,Time,Fcst Vol,Act Vol,Fcst AHT,Act AHT,Req FTE",
      (s) => `${s.at},${s.n + 9},${s.n},300,240,9`,
    ],
  ])("%s", (_, header, row) => expectDemand(report(header, row), 660));

  test("a row for the whole morning is a total even if its first interval has no count", () => {
    const { counts } = report("Date,Time,Calls", (s) => [
      `${s.at}-${s.to},${s.i === 0 ? "" : s.n}`,
      ...(s.i < 3 ? [] : [`${s.date},09:00-11:00,220`]),
    ]);
    expect(sum(counts)).toBe(540);
  });

  test("a sum of milliseconds is divided by the count beside it", () => {
    const header = "Date,Time,nOffered,tAnswered_count,tAnswered_sum,tHandle_sum";
    const row = (s) => `${s.at},${s.n},${s.ans},${s.ans * 9000},${s.ans * 240_000}`;
    expect(report(header, row).warnings).toEqual([expect.stringContaining('durationUnit: "ms"')]);
    expectDemand(report(header, row, { durationUnit: "ms" }), 660);
  });

  test("the queue's count on each agent's row is not added unasked", () => {
    const header = "Date,Time,Agent,Queue Offered,AHT (s)";
    const row = (s) => ["A", "B"].map((agent) => `${s.at},${agent},${s.n},240`);
    expect(() => report(header, row)).toThrow('`where: "Agent=A"`');
    expectDemand(report(header, row, { where: "Agent=A" }), 660);
    expectDemand(report(header, row, { where: "Agent=*" }), 1320);
  });

  test("calls that went elsewhere are remarked on", () => {
    const { warnings } = report(
      "Date,Time,Answered,Answered in 20s,Abandoned,Voicemail",
      (s) => `${s.at},${s.ans},${s.ans - 9},2,${s.i}`,
    );
    expect(warnings.join()).toContain('`count: "Answered + Abandoned + Voicemail"`');
  });

  test("a large and a small row in each interval are no running total", () => {
    const { warnings } = report("Date,Time,Outcome,Calls", (s) => [
      `${s.at},Answered,${s.ans}`,
      `${s.at},Abandoned,${s.n - s.ans}`,
    ]);
    expect(warnings.join()).not.toContain("running total");
  });
});

describe("lists", () => {
  const list = reader(
    Array.from({ length: 30 }, (_, k) => ({
      k,
      at: (later = 0) => `2025-05-13 ${hm(540 + 3 * k + later)}:${two((k * k) % 60)}`,
    })),
  );

  test.each([
    ["is_outbound", "false", "true"],
    ["Outbound", "0", "1"],
    ["Inbound Flag", "Y", "N"],
    ["inbound", "1", "0"],
    ["No Show", "0", "1"],
    ["Call Type", "External", "Internal"],
    ["dcontext", "from-trunk", "from-internal"],
  ])("%s of %s or %s stops the reading", (name, wanted, other) => {
    const header = `Start,${name},Talk (s)`;
    const row = (v) => [`${v.at()},${wanted},240`, `${v.at(1)},${other},30`];
    const where = `${name}=${wanted}`;
    expect(() => list(header, row)).toThrow(`\`where: "${where}"\``);
    expectDemand(list(header, row, { where }), 30);
  });

  test("other flags, and internal referrals, do not", () => {
    const row = (v) => `${v.at()},${v.k % 2},${v.k % 3 ? "Internal" : "External"},4`;
    expectDemand(list("Arrival,Urgent,Referral,Consult (min)", row), 30);
  });

  test("a ticket's service is the time worked, and never the time until it was resolved", () => {
    const [header, row] = [
      "opened_at,resolved_at,business_duration",
      (v) => `${v.at()},${v.at(25)},00:25:00`,
    ];
    expectDemand(
      list(`${header},time_worked`, (v) => `${row(v)},00:04:00`),
      30,
    );
    for (const log of [list(header, row), list("Created,Solved", (v) => `${v.at()},${v.at(25)}`)]) {
      expect(log.serviceTimes).toBeUndefined();
      expect(log.warnings.join()).toContain("includes waiting");
    }
  });

  test("a decision long before the departure is offered as the end of service", () => {
    const header = "Arrival,Seen,Disposition,Departure";
    const row = (v) => [0, 20, 24, 90].map(v.at).join();
    const duration = "Disposition - Seen";
    expect(list(header, row).warnings.join()).toContain(`\`duration: "${duration}"\``);
    expectDemand(list(header, row, { duration }), 30);
  });

  test.each([
    ["Call Ref", (v) => [`C${v.k}`, `C${v.k}`]],
    ["Segment", () => [1, 2]],
  ])("the legs of a call are noticed by %s", (name, cells) => {
    const row = (v) => cells(v).map((cell, leg) => `${v.at(leg)},${cell}`);
    expect(list(`Start,${name}`, row).warnings.join()).toMatch(`"${name}"`);
  });
});
