import { expect, test } from "vitest";
import { difference } from "../../cli/notebooks/compare.js";
import { createNotebook } from "../../cli/notebooks/format.js";
import {
  checkKnown,
  injectParameters,
  parametersOf,
  parseAssignments,
} from "../../cli/notebooks/parameters.js";
import { parseTwin } from "../../cli/notebooks/twin.js";
import { mapPool } from "../../cli/pool.js";

const notebook = createNotebook(
  parseTwin(
    `// %% tags=["parameters"]
const rate = 1 / 4; // const hidden = 1;
const runs = 10_000, label = "base", exact = true;
const order: "fifo" | "lifo" = "fifo";
const betas = [0.1, -2];
const schedule = { onDuty: 3 };
const load = rate * 2;
// %%
const other = 1;`,
    "t",
  ),
);
const inject = (...assignments: string[]) =>
  injectParameters(notebook, parseAssignments(assignments));

test("parameters are read from their cell", () => {
  expect(parametersOf(notebook)).toEqual({
    ...{ rate: 0.25, runs: 10000, label: "base", exact: true, order: "fifo" },
    ...{ betas: [0.1, -2], schedule: { onDuty: 3 }, load: "rate * 2" },
  });
});

test("the injected cell follows, keeps types, and recomputes what depends on a change", () => {
  expect(inject("rate=1/2", "order=lifo").cells[1]).toMatchObject({
    metadata: { tags: ["injected-parameters"] },
    source: `const rate: number = 0.5;\nconst order: "fifo" | "lifo" = "lifo";\nconst load = rate * 2;`,
  });
});

test.each([
  ["runs=Infinity", Infinity],
  ["label=007", "007"],
  ["label=", ""],
  ['label="; process.exit(1); //\n`${1}`', '"; process.exit(1); //\n`${1}`'],
  ["betas=1, 1/4", [1, 0.25]],
  ["betas=[.5]", [0.5]],
  ["exact=false", false],
  ['schedule={"onDuty":5}', { onDuty: 5 }],
  ["load=alert(1)", "alert(1)"],
])("%j stays data", (assignment, value) => {
  expect(parametersOf(inject(assignment))[assignment.split("=")[0]]).toEqual(value);
});

test.each([
  ["rate=0,5", /rate is "0,5"; it must be a number/],
  ["rate=", /must be a number/],
  ["rate=1/0", /must be a number/],
  ["exact=yes", /true or false/],
  ["betas=1,x", /betas is "x"/],
  ["rate", /name=value/],
])("%s is refused", (assignment, message) => {
  expect(() => inject(assignment)).toThrow(message);
});

test("an unknown parameter lists the known ones", () => {
  expect(() => checkKnown(["rat"], new Map([["01-a", notebook]]))).toThrow(
    /no parameter "rat". Did you mean "rate"\?.*\n {2}01-a: rate, runs, label/,
  );
});

test("a comparison forgives last digits and nothing else", () => {
  const differs = (a: unknown, b: unknown) => difference(a, b, 1e-9);
  expect(
    differs({ t: ["x,1.00000000001e118\n", 2e-16] }, { t: ["x,1e+118\n", -1e-16] }),
  ).toBeUndefined();
  expect(differs("mean 0.5001 s", "mean 0.5002 s")).toBe(
    'stored "mean 0.5001 s", now "mean 0.5002 s"',
  );
  for (const [a, b] of [
    ["1,2", "1,2,3"],
    ["a 1", "b 1"],
    ["1", "-1"],
    ["1e999", "5"],
    [[1], [1, 2]],
    [{ a: 1 }, {}],
    [1, "1"],
  ]) {
    expect(differs(a, b)).toBeDefined();
    expect(differs(b, a)).toBeDefined();
  }
});

test("a pool keeps order and its limit", async () => {
  let [active, most] = [0, 0];
  const results = await mapPool([9, 1, 5, 2], 2, async (delay) => {
    most = Math.max(most, ++active);
    await new Promise((resolve) => setTimeout(resolve, delay));
    active--;
    return delay;
  });
  expect([results, most]).toEqual([[9, 1, 5, 2], 2]);
});
