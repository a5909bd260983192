import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findNotebooks } from "../../cli/notebooks/locate.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "../cli/study.js";
import { execute, PYTHON, queuebook } from "./tools.js";

const roster = ["id", ...Array.from({ length: 30 }, (_, k) => `s${1000 + k}`)].join("\n");
const VALIDATE = `import json, sys, nbformat
for path in sys.argv[1:]: nbformat.validate(json.load(open(path, encoding="utf-8")))`;

/** `assign` itself fails unless a blank copy runs and the solutions earn full marks. */
async function assigned(study, notebook) {
  await queuebook(["assign", notebook, "--roster", "class.csv", "--secret", "ci", "--out", "hw"], {
    cwd: study.root,
  });
  const handouts = readdirSync(study.path("hw/handout"))
    .filter((file) => file.endsWith(".ipynb"))
    .map((file) => `hw/handout/${file}`);
  expect(handouts).toHaveLength(30);
  expect(study.read(handouts[0])).not.toMatch(
    /SOLUTION|HIDDEN|\*Solution|markValue|claim\(|polars/,
  );
  const code = JSON.parse(study.read(handouts[0]))
    .cells.filter(({ cell_type }) => cell_type === "code")
    .map(({ source }) => source.join(""))
    .join("\n");
  const imported = [...code.matchAll(/^import \{(.*)\}/gm)].flatMap(([, names]) =>
    names.split(","),
  );
  for (const name of imported.map((each) => each.trim().split(" ").at(-1))) {
    expect(code.split(new RegExp(`\\b${name}\\b`)).length, name).toBeGreaterThan(2);
  }
  await execute(PYTHON, ["-c", VALIDATE, ...handouts], { cwd: study.root });
  return JSON.parse(study.read("hw/key/assignment.json"));
}

test.each(findNotebooks([packageRoot()]).slice(1))(
  "$name can be set, with five or more exercises of three kinds",
  async ({ path }) => {
    const { exercises, students } = await assigned(scratchStudy({ "class.csv": roster }), path);
    expect(exercises.length).toBeGreaterThanOrEqual(5);
    expect(exercises.some(({ test }) => !test)).toBe(true);
    const isFunction = students[0].expectations.map(({ inputs }) => inputs !== undefined);
    expect(new Set(isFunction)).toEqual(new Set([true, false]));
  },
);

test("the manual's example can be set", async () => {
  const [, twin] = /```typescript\n([^]*?)```/.exec(
    readFileSync("docs/how-to/exercises.md", "utf8"),
  )!;
  const study = scratchStudy({ "class.csv": roster, "notebooks/src/one-server.ts": twin });
  expect((await assigned(study, "one-server")).exercises).toHaveLength(3);
});
