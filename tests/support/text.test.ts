import { expect, it } from "vitest";
import { barText } from "../../lib/support/bar-text.js";
import { counted } from "../../lib/support/number-text.js";
import { textTable } from "../../lib/support/text-table.js";

it.each([
  [0, "0 points"],
  [1, "1 point"],
  [2.5, "2.5 points"],
  [0.1 + 0.2, "0.3 points"],
  [0.6 + 0.3 + 0.1, "1 point"],
  [12000, "12,000 points"],
])("counts %d as %s", (count, text) => expect(counted(count, "point")).toBe(text));

it("fills a bar only when the work is done", () => {
  expect([0, 50, 99, 100].map((done) => barText(done, 100).lastIndexOf("█") + 1)).toEqual([
    0, 10, 19, 20,
  ]);
  expect(barText(0, 0)).toBe("░".repeat(20));
});

it("lines up a table under headings of several lines, giving an accent no room", () => {
  const grid = {
    headings: ["Name", "Mean\nwait"],
    rows: [
      ["μ\u0302", "1.5"],
      ["Sales desk", "12.25"],
    ],
    numeric: [false, true],
  };
  expect(textTable(grid, { ruled: true, indent: " " }).split("\n")).toEqual([
    "              Mean",
    " Name         wait",
    " ----------  -----",
    " μ\u0302             1.5",
    " Sales desk  12.25",
  ]);
  expect(textTable({ ...grid, headings: ["a", "b"], rows: [], caption: "None" })).toBe(
    "None\na  b",
  );
});
