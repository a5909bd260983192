import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { afterEach, expect, test, vi } from "vitest";
import { register } from "../../cli/commands/staff.js";
import { saved, scratch } from "../node/scratch-file.js";
import { arrivalsFile, stamp } from "./logs.js";

afterEach(() => vi.restoreAllMocks());

async function staff(...words) {
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
  const program = new Command().exitOverride();
  register(program);
  await program.parseAsync(["staff", ...words], { from: "user" });
  return printed.mock.calls.join("\n").replace(/\s+/g, " ");
}

const rowsOf = (path) => {
  const [header, ...rows] = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
};

test("it plans from counts, writes the files, and never overwrites an edit", async () => {
  const out = join(scratch, "plan");
  const counts = Array.from(
    { length: 6 },
    (_, k) => `${stamp(0, 540 + 30 * k)},${k === 5 ? "n/a" : 100}`,
  );
  const goal =
    "--service-time 3min --within 19.8s --target 80 --shrinkage 30% --max-occupancy 0.85";
  const words = [saved(`Interval,Calls\n${counts.join("\n")}`), ...goal.split(" "), "--out", out];
  const report = await staff(...words);
  expect(report).toContain('"Interval" for the time and "Calls" for the count');
  expect(report).toContain('line 7: "n/a" is not a count');
  expect(report).toContain("too few days to keep some back");
  expect(rowsOf(join(out, "plan.csv"))[3]).toMatchObject({
    start: "10:30",
    arrivals: "100",
    erlang_staff: "14",
    erlang_rostered: "20",
    staff: "14",
    rostered: "20",
  });
  expect(rowsOf(join(out, "bad-rows.csv"))[0].line).toBe("7");
  for (const id of ["demand", "staff", "service-level"])
    expect(existsSync(join(out, "figures", `${id}.png`))).toBe(true);

  appendFileSync(join(out, "plan.csv"), "my note\n");
  await expect(staff(...words)).rejects.toThrow(/plan\.csv has been edited/);
  expect(readFileSync(join(out, "plan.csv"), "utf8")).toContain("my note");
}, 60_000);

test("it says plainly when days differ, and what that does to the plan", async () => {
  const file = saved(
    arrivalsFile(5, (day, hour) => (hour === 9 || hour === 10 ? [2, 3, 2, 3, 3.5][day] : 0)),
  );
  const out = join(scratch, "uneven");
  const report = await staff(file, "--patience", "3min", "--out", out);
  expect(report).toMatch(
    /Erlang A.*overdispersed.*exponential law fits.*days confirm it.*busy-day plan.*without the last day/,
  );
  for (const row of rowsOf(join(out, "plan.csv"))) {
    expect(Number(row.service_level)).toBeGreaterThanOrEqual(0.8);
    expect(Number(row.busy_day_staff)).toBeGreaterThan(Number(row.staff));
  }
}, 60_000);

test.each([
  ["--service-time 4", /--service-time is "4".*with its unit/],
  ["--service-time 4min --target 100%", /--target is "100%"/],
  ["--service-time 4min --open late", /--open is "late"/],
  ["--service-time 4min --interval 45min", /multiple of the file's own 30 minutes/],
  ["--shifts 8", /--shifts is "8".*with its unit/],
  ["--unpaid-break 30min", /--unpaid-break needs --shifts/],
  ["--service-time 4min --shifts 4h --shift-starts 10:00", /No shift can be working at 09:00/],
  ["--target 80%", /no service times.*--service-time/],
])("%s is refused", async (words, message) => {
  const file = saved(`time,calls\n${stamp(0, 540)},5\n${stamp(0, 570)},7\n`);
  await expect(staff(file, ...words.split(" "), "--out", join(scratch, "refused"))).rejects.toThrow(
    message,
  );
  expect(existsSync(join(scratch, "refused"))).toBe(false);
});

const twoRows = (header, first, second) => saved(`${header}\n${first}\n${second}\n`);

test.each([
  [["time", "01/02/2024 09:01", "01/02/2024 09:07"], [], "Say --day-first or --month-first."],
  [["date,calls", "2024-01-15,80", "2024-01-16,90"], [], "Name it with --time."],
  [["time;talk_s", "09:01;900", "09:07;1.200"], [], "Say --decimal point if"],
  [["time", "09:01", "09:07"], ["--count", "n"], '--count names "n"'],
  [["`a`,`b`", "1,2", "3,4"], ["--time", "c"], 'The columns are "`a`", "`b`".'],
])(
  "an error about %j names the flag, and leaves the file's words alone",
  async (rows, flags, text) => {
    const out = join(scratch, "refused");
    await expect(staff(twoRows(...rows), ...flags, "--out", out)).rejects.toThrow(text);
  },
);

test("a warning about the file names the flag", async () => {
  const file = twoRows("time,duration", "09:01:10,200", "09:07:31,150");
  const report = await staff(file, "--service-time", "3min", "--out", join(scratch, "warned"));
  expect(report).toContain("Say --duration-unit s or --duration-unit min.");
  expect(report).toContain("Name a column of days with --date.");
});

test("it rosters one queue of an export, and reports to a manager with the hours kept apart", async () => {
  const rows = [0, 1, 2].flatMap((day) =>
    Array.from({ length: 8 }, (_, k) => `${stamp(day, 540 + 60 * k)}Z`).flatMap((time) => [
      `${time},<b>Sales</b>,200,00:03:00`,
      `${time},Support,50,00:09:00`,
    ]),
  );
  const file = saved(`Interval,Queue,Offered,AHT\n${rows.join("\n")}`);
  const out = join(scratch, "shifts");
  const words = [
    file,
    "--where",
    "Queue=<b>Sales</b>",
    "--time-zone",
    "Europe/Paris",
    "--shrinkage",
    "30%",
    "--out",
    out,
  ];
  await staff(...words, "--shifts", "8h,4h");
  const plan = rowsOf(join(out, "plan.csv"));
  expect(plan[3]).toMatchObject({
    start: "13:00",
    staff: "14",
    rostered: "20",
    on_shift: "20",
    shift_staff: "14",
  });
  expect(rowsOf(join(out, "shifts.csv"))).toMatchObject([
    { start: "10:00", end: "18:00", people: "20", paid_hours: "160" },
  ]);
  const html = readFileSync(join(out, "report.html"), "utf8");
  const hours = (column) => plan.reduce((total, row) => total + Number(row[column]), 0).toFixed(1);
  expect(html).toContain(`<dt>staff hours a day</dt><dd>${hours("staff")}</dd>`);
  expect(html).toContain(`with shrinkage</dt><dd>${hours("rostered")}</dd>`);
  expect(html).toContain("Queue=&lt;b&gt;Sales");
  expect(html).not.toMatch(/<b>|<script|(src|href)="(?!data:|#)/);

  appendFileSync(join(out, "report.html"), "my note");
  await expect(staff(...words)).rejects.toThrow(/report\.html has been edited.*use --force/s);
}, 120_000);

test("a choice of rows is offered as it would be typed", async () => {
  const file = twoRows("time,Call type", "09:01:10,Inbound", "09:07:31,Outbound");
  await expect(staff(file, "--out", join(scratch, "refused"))).rejects.toThrow(
    'Say --where "Call type=Inbound" to',
  );
});
