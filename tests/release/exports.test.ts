import * as library from "queuebook";
import * as notebook from "queuebook/notebook";
import * as plot from "queuebook/plot";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/node/package.js";
import { missingFrom } from "./declarations.js";
import { models } from "./programs.js";
import { shortfall, storedJson } from "./stored.js";

const outline = storedJson("declarations.json");

test.each([
  ["queuebook", library],
  ["queuebook/plot", plot],
  ["queuebook/notebook", notebook],
])("%s still exports every function and class", (entry, exported) => {
  const names = Object.keys(outline[entry]).filter((name) => !name.startsWith("type "));
  expect(names.length).toBeGreaterThan(5);
  expect(names.filter((name) => typeof exported[name] !== "function")).toEqual([]);
});

test("every type name, argument, option, choice, field and method is still declared", () => {
  // Two that never existed show that a loss would be seen.
  const wanted = structuredClone(outline);
  wanted.queuebook["type Absent"] = {};
  wanted.queuebook.mmc["()"] = { ...wanted.queuebook["type MmcQueue"], ".absent": {} };
  expect(missingFrom(packageRoot(), wanted)).toEqual([
    "queuebook: mmc().absent",
    "queuebook: type Absent",
  ]);
});

test.each(Object.entries(storedJson("answers.json")))(
  "the methods of the model %s keep their meaning",
  (name, answers) => {
    const model = models(library)[name];
    const now = Object.keys(answers).map((method) => [method, model[method]()]);
    expect(shortfall(answers, Object.fromEntries(now))).toBeUndefined();
  },
);
