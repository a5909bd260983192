import { expect, test } from "vitest";
import { outline } from "../../cli/coursework/outline.js";
import { stubCode } from "../../cli/coursework/stubs.js";
import { workbookWarning } from "../../cli/coursework/workbook.js";
import { answer, HOMEWORK, notebookOf, testOf } from "./homework.js";

const outlineOf = (twin) => outline(notebookOf(twin), "hw");
const hidden = (body) => `// BEGIN HIDDEN TESTS\n${body}\n// END HIDDEN TESTS`;
const withTest = (body) => `${answer("x")}\nconst x = 1;\n\n${testOf("x", 1)}\n${body}\n`;

test("only the first argument of a hidden test is kept for the student's kernel", () => {
  const { exercises } = outlineOf(HOMEWORK);
  expect(exercises.map(({ name, points, test }) => [name, points, test?.probes])).toEqual([
    ["wait", 2, ["wait"]],
    ["formulas", 4, ["load", "present"]],
    ["why", 3, undefined],
  ]);
});

test("a name that a later exercise reuses is asked for before that", () => {
  const one = withTest(hidden("markValue(x, 1);"));
  const { exercises } = outlineOf(`${one}\n${one.replaceAll('"x', '"y')}`);
  expect(exercises.map(({ test }) => test?.before)).toEqual(["y", undefined]);
});

test.each([
  ["a hidden assertion", withTest(hidden("assert.equal(x, 1);")), "An assertion cannot be marked"],
  ["a marked value in the open", withTest("markValue(x, 1);"), "between BEGIN HIDDEN TESTS"],
  [
    "a test in a loop",
    withTest(hidden("for (const y of [1]) markValue(x, y);")),
    "outside any loop",
  ],
  ["a hidden name in a probe", withTest(hidden("const k = 1;\nmarkValue(x - k, 0);")), "hidden k"],
  [
    "an open region",
    withTest("// BEGIN HIDDEN TESTS\nmarkValue(x, 1);"),
    "has no END HIDDEN TESTS",
  ],
  [
    "a solution without metadata",
    "// %%\n// BEGIN SOLUTION\n1;\n// END SOLUTION\n",
    '"solution": true',
  ],
  ["a repeated grade_id", `${answer("x")}\n1;\n\n${answer("x")}\n2;\n`, 'the grade_id "x"'],
  ["an older schema", `${answer("x").replace(":3", ":2")}\n1;\n`, "schema_version is 2"],
  [
    "a test without points",
    `${testOf("x", 1).replace('"points":1,', "")}\n1;\n`,
    "points is missing",
  ],
  ["no exercises", "// %%\n1;\n", "has no exercises"],
])("%s is refused", (_, twin, message) => {
  expect(() => outlineOf(twin)).toThrow(message);
});

test.each([
  ["const [a, b] = f(), c = 2;", "// YOUR CODE HERE\nconst a: any = undefined;"],
  [
    "const a =\n  // BEGIN SOLUTION\n  42;\n  // END SOLUTION",
    "const a =\n  // YOUR CODE HERE\n  undefined as any;",
  ],
  [
    "const a = <T>(x: T) => [x];",
    'function a<T>(x: T): any {\n  // YOUR CODE HERE\n  throw new Error("not answered yet");\n}',
  ],
  [
    "function a() {\n  // BEGIN SOLUTION\n  const s = 1, t = 2;\n  // END SOLUTION\n  return s;\n}",
    "function a() {\n  // YOUR CODE HERE\n  const s: any = undefined;\n  return undefined as any;\n  return s;\n}",
  ],
])("the stub of %j declares what is needed and no more", (solution, stub) => {
  expect(stubCode(solution, new Set(["a"]))).toBe(stub);
});

test("a handout imports only what it uses, and marking imports what the solutions do", () => {
  const { blank, imports, answered } = outlineOf(`// %%
import pl from "nodejs-polars";
import "nodejs-polars";
import { ctmc, mean, mmc, range, sum } from "queuebook";
import { checkAnswer, markValue, personalise } from "queuebook/notebook";

// %% [markdown] tags=["assignment"]
// ## Exercises

// %% tags=["personal"]
import { mg1k, range, dtmc as chain } from "queuebook";
const given = personalise({ a: { value: 1, between: [1, 2], step: 1 } }, { valid: () => mg1k });
const loads = range(0, 1, 0.5);

${answer("x")}
const helper = ctmc([[0]]), x = [helper];

${testOf("x", 1)}
checkAnswer(x, (mean) => ({ mmc: mean.chain }), "");
${hidden("const helper = mmc(given);\nmarkValue(sum(x), helper);")}

${testOf("y", 1)}
${hidden("markValue(x, helper);")}
`);
  expect(blank.map(({ source }) => source.match(/^(import|const \w+:).*/gm))).toEqual([
    null,
    ['import { range } from "queuebook";', 'import { checkAnswer } from "queuebook/notebook";'],
    null,
    ["const x: any = undefined;"],
    null,
    null,
  ]);
  expect(workbookWarning(answered)).toBeUndefined();
  expect(imports).toBe(
    'import { ctmc, range, sum } from "queuebook";\nimport { checkAnswer } from "queuebook/notebook";',
  );
});
