import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readTable, rowsOf } from "../../lib/node/table/read-table.js";
import { LimitError } from "../../lib/support/limit-error.js";
import { saved } from "./scratch-file.js";
import { workbook } from "./workbooks.js";

const read = (file, options = {}) =>
  readTable(saved(file), { headerWords: ["id", "name"], ...options });
const roster = [
  ["id", "name"],
  [2400101, "Student A"],
  ["007", 'B, "Bee"'],
];

test("a sheet reads like text, and a line is a row's number", () => {
  const table = read(workbook({ Class: [["Autumn term"], [], ...roster], Empty: [] }));
  expect(table.header).toEqual(["id", "name"]);
  expect(table.warnings).toEqual([]);
  expect(rowsOf(table)).toEqual([
    { line: 4, fields: ["2400101", "Student A"] },
    { line: 5, fields: ["007", 'B, "Bee"'] },
  ]);
});

test("dates, times and durations come as they are shown", () => {
  const rows = [
    ["id", "day", "time", "both", "total", "share"],
    [1, ["date", 45355], ["time", 19 / 48], ["stamp", 45355], ["elapsed", 1.5], 0.1 + 0.2],
    [2, ["date", 45356], ["time", 0], ["stamp", 45355 + 19 / 48], ["elapsed", 252 / 86400], null],
  ];
  expect(rowsOf(read(workbook({ Sheet1: rows }))).map((row) => row.fields)).toEqual([
    ["1", "2024-03-04", "09:30:00", "2024-03-04 00:00:00", "36:00:00", "0.3"],
    ["2", "2024-03-05", "00:00:00", "2024-03-04 09:30:00", "00:04:12", ""],
  ]);
});

test("a cover sheet is passed over with a warning, and like sheets must be chosen between", () => {
  const covered = read(workbook({ About: [["Exported on Monday"]], Class: roster }));
  expect(covered.lines).toEqual([2, 3]);
  expect(covered.warnings[0]).toMatch(/"Class" was read, and not "About"/);
  const twins = workbook({ Early: roster, Late: roster.slice(0, 2) });
  expect(() => read(twins)).toThrow(/"Early", "Late".*`sheet: "Early"`/);
  expect(read(twins, { sheet: "late" }).lines).toEqual([2]);
  expect(() => read(twins, { sheet: "3" })).toThrow(/no sheet "3"/);
});

test("what is too big, damaged or no workbook is refused", () => {
  const file = workbook({ Class: roster });
  const huge = Buffer.from(file);
  huge.writeUInt32LE(1e8, huge.indexOf("PK\x01\x02") + 24);
  expect(() => read(huge)).toThrow(/damaged/);
  const padded = workbook({ Class: roster }, { "xl/pad.bin": "x".repeat(1e3) });
  const entry = padded.lastIndexOf("PK\x01\x02");
  padded.writeUInt16LE(0, entry + 10);
  padded.writeUInt32LE(3e8, entry + 24);
  expect(() => read(padded)).toThrow(LimitError);
  expect(() => read(file.subarray(0, 300))).toThrow(/cut short/);
  const broken = workbook({ Class: [[["general", "oops"]]] });
  expect(() => read(broken)).toThrow(/cannot be read as a workbook/);
  expect(() => read(zipSync({ "a.csv": strToU8("id\n1\n") }))).toThrow(/zip archive.*CSV UTF-8/);
});
