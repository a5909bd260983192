import { expect, test } from "vitest";
import { handoutCells } from "../../cli/coursework/handout.js";
import { markSubmission } from "../../cli/coursework/marking.js";
import { outline } from "../../cli/coursework/outline.js";
import { HOMEWORK, notebookOf } from "./homework.js";

const REFERENCES = "\n// %% [markdown]\n// ## References\n";
const { blank, exercises, imports } = outline(notebookOf(HOMEWORK + REFERENCES), "hw");
const within = { tolerance: 1e-6, absoluteTolerance: 0 };
const student = {
  id: "a",
  name: "Student A",
  given: [{ arrivalRate: 3, serviceRate: 5 }],
  expectations: [
    { ...within, expected: 0.3 },
    { ...within, inputs: ["[1, 4]"], expected: [0.25] },
    { ...within, inputs: ["[0.75]"], expected: [3] },
  ],
};
const key: any = { name: "hw", title: "One server", cells: blank, exercises, imports };

const code = (source) => ({ cell_type: "code", metadata: {}, source });
const text = (source) => ({ cell_type: "markdown", metadata: {}, source });
const LOAD = "const load = (a, s) => a / s;";
const FORMULAS = `${LOAD} const present = (r) => r / (1 - r);`;

/** `changes` holds, by id, a cell's new source or a function that gives the cells in its place. */
function marked(changes, last: any[] = []) {
  const cells = handoutCells(key, student).flatMap((cell) => {
    const change = changes[cell.id!] ?? cell.source;
    return typeof change === "string" ? { ...cell, source: change } : change(cell);
  });
  return markSubmission(key, student, [...cells, ...last], { timeout: 30, memory: 800 });
}
const above = (added) => (cell) => [added, cell];
const below = (added) => (cell) => [cell, added];

test.each([
  ["above the stub", { wait: above(code("const wait = 0.3;")) }],
  ["in place of its cell", { wait: () => code("const wait = 0.3;") }],
  ["among the checks", { "wait-test": "const wait = 0.3;" }],
  ["with a type error", { wait: "const wait: string = 0.3;" }],
  [
    "by a library call",
    {
      wait: 'import { mmc } from "queuebook"; const wait = mmc({ ...given, servers: 1 }).meanWait();',
    },
  ],
  [
    "under a name that a later cell uses again",
    { wait: "const wait = 0.3;", why: below(code("const wait = 7;")) },
  ],
])("a right value %s earns its marks", async (_, changes) => {
  expect((await marked(changes)).marks[0]).toMatchObject({ points: 2, remarks: ["Right."] });
});

test("an answer above its stub stands when the rest of that cell is edited", async () => {
  const formulas = (cell) => [
    code(LOAD),
    { ...cell, source: cell.source.replace(/throw.*\n\}$/, "return rho / (1 - rho);\n}") },
  ];
  expect((await marked({ formulas })).marks[1].points).toBe(4);
});

test("a function is right if it was right at its check, whatever becomes of its helper", async () => {
  const formulas =
    "const f = (a, s) => a / s, load = (a, s) => f(a, s), present = (r) => f(r, 1 - r);";
  expect((await marked({ formulas }, [code("const f = 0;")])).marks[1].points).toBe(4);
});

test.each([
  ["under another name", { wait: "const answer = 0.3;" }],
  ["as a comment", { wait: (cell) => ({ ...cell, source: `${cell.source} // 0.3` }) }],
  [
    "beside its stub",
    { wait: (cell) => ({ ...cell, source: `${cell.source}\nconst wait = 0.3;` }) },
  ],
  [
    "assigned to its stub",
    { wait: (cell) => ({ ...cell, source: `${cell.source}\nwait = 0.3;` }) },
  ],
  ["only printed", { wait: above(code("console.log(0.3)")) }],
  ["in words", { wait: below(text("It is 0.3.")) }],
  [
    "in a cell turned into text",
    { wait: (cell) => ({ ...cell, ...text("0.3"), metadata: cell.metadata }) },
  ],
  ["on the cover", { cover: (cell) => ({ ...cell, source: `${cell.source}\nFirst: 0.3` }) }],
])("a value %s goes to the teacher", async (_, changes) => {
  const [mark] = (await marked(changes)).marks;
  expect(mark).toMatchObject({
    points: null,
    misplaced: true,
    answer: expect.stringContaining("0.3"),
  });
  expect(mark.remarks.join()).not.toContain("Not answered");
});

test.each([
  ["in place of its cell", { why: () => text("Spare capacity.") }, []],
  ["above its cell", { why: above(text("Spare capacity.")) }, []],
  ["in a code cell", { why: below(code("// Spare capacity.")) }, []],
  ["after the references", {}, [text("Spare capacity.")]],
  ["under another exercise", { wait: below(text("Spare capacity.")) }, []],
])("a written answer %s goes to the teacher", async (_, changes, last) => {
  const mark = (await marked(changes, last)).marks[2];
  expect(mark).toMatchObject({ points: null, answer: expect.stringContaining("Spare capacity.") });
  expect(mark.answer).not.toContain("References");
});

test("a blank copy is not answered, even with its cells' ids lost", async () => {
  const bare = ({ cell_type, source }) => ({ cell_type, source, metadata: {} });
  const { marks } = await marked(Object.fromEntries(blank.map(({ id }) => [id, bare])));
  expect(marks.map(({ points }) => points)).toEqual([0, 0, 0]);
  expect(marks[0].remarks).toEqual(["Not answered."]);
  expect(marks.every(({ blank }) => blank)).toBe(true);
});

test("scratch work under one answer holds up no other, and is kept for the teacher", async () => {
  const formulas = (cell) => [{ ...cell, source: FORMULAS }, code("load(1, 2)")];
  const { marks, added } = await marked({ formulas });
  expect([marks.map(({ points }) => points), added]).toEqual([[0, 4, 0], "load(1, 2)"]);
  expect(JSON.stringify(marks)).not.toContain("Not answered");
});

test("a wrong answer to other parameters is doubted", async () => {
  const changes = {
    "personal-1": "const given = { arrivalRate: 1, serviceRate: 2 };",
    wait: "const wait = 0.5;",
  };
  expect((await marked(changes)).doubts).toMatchObject([{ label: "other parameters" }]);
});

test.each(["and save", "press Download"])("a cover that ends with %j is not work", async (end) => {
  const { added } = await marked({ cover: `9 points in all. Write your answers, ${end}.` });
  expect(added).toBeUndefined();
});
