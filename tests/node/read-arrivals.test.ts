import iconv from "iconv-lite";
import { afterEach, describe, expect, test, vi } from "vitest";
import { parseDuration } from "../../lib/node/arrivals/quantities.js";
import { readArrivals } from "../../lib/node/arrivals/read-arrivals.js";
import { saved } from "./scratch-file.js";

const read = (content, options = {}) => readArrivals(saved(content), options);
const stamps = (log) =>
  Array.from(log.times, (minutes: number) =>
    new Date(Math.round(minutes * 60_000)).toISOString().slice(0, 19),
  );

afterEach(() => vi.unstubAllEnvs());

describe("times", () => {
  test.each([
    "2024-02-28T14:53:00",
    "2024-02-28T14:53:00Z",
    "2024-02-28 14:53:00.123456",
    "2024-02-28T14:53:00+05:30",
    "2024-02-28 14:53 -0800",
    "2024-02-28 14:53:00 CET",
    "2024/2/28 14:53",
    "20240228T145300",
    "28/02/2024 14:53",
    "28.02.24 14.53",
    "28-02-2024 14h53",
    "2/28/2024 2:53 PM",
    "2/28/24 2:53:00\u202fp.m.",
    "28-Feb-24 14:53",
    "Wed, 28 Feb 2024 14:53:00 GMT",
    "February 28th, 2024 at 2:53pm",
    "Wed Feb 28 14:53:00 2024",
    "45350.6201388889",
    "1709131980",
    "1709131980250",
  ])("%s", (text) => {
    expect(stamps(read(`Time;Agent\n${text};Ann\n`))).toEqual(["2024-02-28T14:53:00"]);
  });

  test("noon and midnight, and a midnight that a spreadsheet wrote as a bare date", () => {
    const log = read("start\n1/13/2024 12:05 AM\n1/13/2024 12:05 PM\n1/14/2024\n");
    expect(stamps(log)).toEqual([
      "2024-01-13T00:05:00",
      "2024-01-13T12:05:00",
      "2024-01-14T00:00:00",
    ]);
  });

  test("an offset or UTC is remarked on, and the end of an interval is not", () => {
    const remarks = ["T09:00-05:00", " 09:00Z", " 09:00-09:30"].map((tail) =>
      read(`time\n2024-01-15${tail}\n`).warnings.join(),
    );
    expect(remarks).toEqual([
      expect.stringContaining("offsets"),
      expect.stringContaining("in UTC"),
      "",
    ]);
  });

  test("the wall clock is kept in an hour that the machine's zone skips", () => {
    vi.stubEnv("TZ", "America/New_York");
    expect(stamps(read("time\n2024-03-10 02:30:07\n"))).toEqual(["2024-03-10T02:30:07"]);
  });

  test("day and month are told apart by any date that can, and otherwise asked for", () => {
    const doubtful = "time\n01/02/2024 09:01\n03/02/2024 09:17\n";
    expect(() => read(doubtful)).toThrow(
      /"01\/02\/2024 09:01" on line 2.*`dateOrder: "day-first"` or `dateOrder: "month-first"`/,
    );
    expect(stamps(read(doubtful, { dateOrder: "month-first" }))[0]).toBe("2024-01-02T09:01:00");
    expect(stamps(read(`${doubtful}13/02/2024 09:00\n`))[0]).toBe("2024-02-01T09:01:00");
    expect(stamps(read(`${doubtful}02/13/2024 09:00\n`))[0]).toBe("2024-01-02T09:01:00");
    expect(() => read(`${doubtful}13/02/2024 09:00\n02/14/2024 09:00\n`)).toThrow(/line 4.*line 5/);
  });

  test("a date column and a time column, and a file with no header", () => {
    const expected = ["2024-02-28T14:53:10", "2024-02-29T09:00:00"];
    expect(
      stamps(
        read(
          "Talk time,Time,Date\n00:03:20,2:53:10 PM,28/02/2024\n00:01:00,9:00:00 AM,29/02/2024\n",
        ),
      ),
    ).toEqual(expected);
    expect(stamps(read(expected.join("\n")))).toEqual(expected);
  });
});

describe("service times", () => {
  test.each([
    "00:03:20",
    "3:20",
    "200s",
    "200 sec",
    "3m20s",
    "3 min 20 s",
    "PT3M20S",
    "0 days 00:03:20",
  ])("%s", (text) => {
    expect(parseDuration(text, "point")).toBeCloseTo(10 / 3, 12);
  });

  const minutes = (header, values, options = {}) => {
    const rows = values.map((value, i) => `2024-01-15 09:0${i}:1${i * 2};${value}\n`);
    return Array.from(read(`start;${header}\n${rows.join("")}`, options).serviceTimes ?? []);
  };

  test("the unit comes from the header or a flag, and is never guessed", () => {
    expect(minutes("Duration (min)", ["2,5", "4"])).toEqual([2.5, 4]);
    expect(minutes("handle_time_s", ["90", "1.234,5"])).toEqual([1.5, 20.575]);
    expect(minutes("Duration (h:mm)", ["1:30"])).toEqual([90]);
    expect(minutes("duration", ["90"], { durationUnit: "s" })).toEqual([1.5]);
    const bare = read("start,duration\n2024-01-15 09:00,90\n");
    expect([bare.serviceTimes, bare.warnings]).toEqual([
      undefined,
      [expect.stringContaining("`durationUnit: ")],
    ]);
  });

  test("1.234 among whole numbers is asked about", () => {
    expect(() => minutes("duration_s", ["900", "1.200"])).toThrow(/Line 3.*`decimal: /);
    expect(minutes("duration_s", ["900", "1.200"], { decimal: "comma" })).toEqual([15, 20]);
  });
});

describe("columns", () => {
  const calls =
    "Call ID,End,Wait (s),Answered,Queued at,Talk time (s)\n7,2024-01-15 09:09:00,5,2024-01-15 09:01:06,2024-01-15 09:01:01,474\n";

  test("arrival and service are told from their neighbours, and can be overridden", () => {
    expect(read(calls).columns).toEqual({ time: "Queued at", duration: "Talk time (s)" });
    expect(read(calls, { time: "end", duration: "3" }).columns).toEqual({
      time: "End",
      duration: "Wait (s)",
    });
    expect(read(calls, { duration: "none" }).serviceTimes).toBeUndefined();
    expect(() => read(calls, { time: "Queud at" })).toThrow(/Did you mean "Queued at"/);
    expect(() => read(calls, { tme: "x" })).toThrow(/Did you mean "time"/);
  });

  test("what cannot be planned from is refused", () => {
    expect(() => read("date,calls\n2024-01-15,80\n2024-01-16,90\n")).toThrow(/`time`/);
    expect(() => read("start,calls\n")).toThrow(/no rows of data/);
  });
});

describe("counts", () => {
  const cells = (log) =>
    stamps(log)
      .map((stamp, i) => `${stamp.slice(8, 16)} ${log.counts[i]}`)
      .sort();
  const expected = ["15T09:00 5", "15T10:00 1200", "16T09:00 0", "16T10:00 8"];

  test.each([
    [
      "a row for each interval",
      'interval,Calls abandoned,Calls offered\n2024-01-16 10:00,1,8\n2024-01-15 09:00,1,5\n2024-01-15 10:00,1,"1,200"\n2024-01-16 09:00,0,0\n',
    ],
    [
      "an hour column",
      "date,hour,count\n2024-01-15,9,5\n2024-01-15,10,1200\n2024-01-16,9,0\n2024-01-16,10,8\n",
    ],
    [
      "names in another language",
      iconv.encode(
        "Día;Franja;Peticiones\n15/01/2024;09:00;5\n15/01/2024;10:00;1.200\n16/01/2024;09:00;0\n16/01/2024;10:00;8\n",
        "cp1252",
      ),
    ],
    [
      "days across",
      "Calls\n\n,15/01/2024,16/01/2024,Total\n09:00-10:00,5,0,5\n10:00-11:00,1200,8,1208\n11:00-12:00,,closed,\n",
    ],
    ["days down", "Day\t9 AM\t10 AM\nMon 15 Jan 2024\t5\t1200\nTue 16 Jan 2024\t0\t8\n"],
  ])("%s", (_, content) => {
    const log = read(content);
    expect([cells(log), log.resolution, log.problems]).toEqual([expected, 60, []]);
  });

  test("a grid may name only its weekdays", () => {
    const log = read("time,Tue,Mon,Tue\n09:00,1,2,3\n09:30,4,5,6\n");
    expect(log.calendar).toBe("weekdays");
    const days = [...new Set(stamps(log).map((stamp) => stamp.slice(0, 10)))];
    expect(days.map((day) => new Date(day).getUTCDay())).toEqual([2, 1, 2]);
  });

  test("evenly spaced rows are never silently taken for single arrivals", () => {
    const rows = (tail) =>
      Array.from({ length: 12 }, (_, i) => `2024-01-15 ${10 + i}:00${tail}\n`).join("");
    expect(() => read(`time,a,b\n${rows(",1,2")}`)).toThrow(/which of "a", "b".*`count`/);
    expect(() => read(`time,calls\n${rows(",")}`)).toThrow(/no column holds counts/);
    expect(read(`time,a,b\n${rows(",1,2")}`, { count: "none" }).layout).toBe("arrivals");
  });
});

test("each bad row is reported by its line, and the rest are kept", () => {
  const good = "2024-01-15 09:01:05,60\n2024-01-15 09:02:15,60\n".repeat(3);
  const log = read(
    `Report\nstart,duration_s\n2024-02-30 09:00,60\n\n2024-01-15 09:61,60\n2024-01-15 09:03,-5\n,60\n2024-01-15 09:04,60,7\n${good}Total,480\n`,
  );
  expect(log.problems.map(({ line }) => line)).toEqual([3, 5, 6, 7, 8, 15]);
  expect(log.problems[2].message).toMatch(/"-5" is not a service time/);
  expect(log.times).toHaveLength(7);
  expect(read("time,Mon,Tue\n09:00,1,x\n09:30,4,5\n").problems).toEqual([
    { line: 2, message: '"x" under "Tue" is not a count' },
  ]);
});
