import { describe, expect, test } from "vitest";
import { workbookWarning } from "../../cli/coursework/workbook.js";
import { controlsOf, sourceWith } from "../../lib/notebook/document/controls.js";
import { affectedBy } from "../../web/running/dependencies.js";
import { areAlike, fingerprint } from "../../web/worker/fingerprint.js";

const code = (source, ...tags) => ({ cell_type: "code" as const, metadata: { tags }, source });
const controlIn = (source) => controlsOf([code(source, "parameters")])[0];

describe("controls", () => {
  test.each([
    ["const a = 10_000; // runs", 10000],
    ["let a: number = -1e-3", -0.001],
    ["const a = 1 / 4;", 0.25],
    ["const a = true as boolean;", true],
    ['const a = "x; // y"; // z', "x; // y"],
    ["const a = '3';", "3"],
    ["const a = [1, 2.5];", [1, 2.5]],
    ["const a = 2 * b;", undefined],
    ["const a = b;", undefined],
    ["const a = [1, b];", undefined],
    ["const a = 1\n  + b;", undefined],
    ["const a = 1 // one\n  + b;", undefined],
    ["/*\nconst a = 1;\n*/", undefined],
  ])("%j gives %j", (source, value) => {
    expect(controlIn(source)?.value).toEqual(value);
  });

  test("a value replaces only the value, and is refused if it is of another kind", () => {
    const control = controlIn("const a: number = 2; // 2 an hour\nconst b = 2;");
    expect(sourceWith(control, "1/3")).toBe("const a: number = 1/3; // 2 an hour\nconst b = 2;");
    expect(() => sourceWith(control, "1; f()")).toThrow(/a is "1; f\(\)"; it must be a number/);
    expect(controlIn(sourceWith(controlIn('const a = "";'), '"\n$&')).value).toBe('"\n$&');
  });

  test("an injected value is the one that is shown and changed", () => {
    const cells = [
      code("const a = 1; // hint\nconst b = 2;", "parameters"),
      code("const a: number = 5;\nconst b = a + 1;", "injected-parameters"),
    ];
    expect(controlsOf(cells)).toMatchObject([{ value: 5, hint: "hint", cell: cells[1] }]);
  });
});

describe("what must run again", () => {
  /** Each cell is "reads>writes", a letter to a name. The first cell changes p. */
  function affected(...specs) {
    const cells = specs.map((spec) => {
      const [reads, writes] = spec.split(">").map((names) => [...names]);
      return { names: { reads, writes } };
    });
    return [...affectedBy(cells[0], ["p"], cells)].map((cell) => cells.indexOf(cell)).sort();
  }

  test("is what follows from the parameter, and no more", () => {
    expect(affected(">pq", "p>a", "q>b", "ab>", "b>")).toEqual([0, 1, 3]);
  });

  test("includes every writer of a name that has several, even one read through a function", () => {
    expect(affected(">p", ">x", "x>f", "pf>", ">x", ">y")).toEqual([0, 1, 2, 3, 4]);
  });
});

test.each([
  [[{ a: [1] }], (value) => value[0].a.push(1)],
  [new Map([[1, 1]]), (value) => value.set(1, 2)],
  [new Float64Array(3), (value) => value.fill(1, 2)],
  [Array(50_000).fill(0), (value) => value.pop()],
])("a change within a variable is seen (%#)", (value, change) => {
  const before = fingerprint(value);
  expect(areAlike(before, fingerprint(value))).toBe(true);
  change(value);
  expect(areAlike(before, fingerprint(value))).toBe(false);
});

test.each([
  ['import pl from "nodejs-polars";', "nodejs-polars"],
  ['const fs = await import("node:fs");', "node:fs"],
  ['import { readArrivals as read } from "queuebook"; read("log.csv");', "readArrivals"],
  ["law.toFrame();", "toFrame"],
  ["namespace N { export const a = 1; }", "syntax that only the kernel reads"],
  ["process.cwd();", "process"],
  ['import { exportFigure } from "queuebook/notebook"; // exportFigure(chart)', undefined],
  [
    'import { Matrix } from "ml-matrix"; const process = 1, records = () => 1; records();',
    undefined,
  ],
])("an assignment with %s needs Node for %s", (source, need) => {
  expect(/it uses (.*?)\)/.exec(workbookWarning([code(source)]) ?? "")?.[1]).toBe(need);
});
