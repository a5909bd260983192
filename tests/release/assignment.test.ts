import { rmSync } from "node:fs";
import { csvParse } from "d3-dsv";
import { expect, test } from "vitest";
import { RIGHT, answered } from "./coursework.js";
import { storedStudy } from "./stored.js";

/** The teacher typed A's 2.5 and comment, and typed B's 3 over a computed 2. */
const A = { id: "a", name: "Student A", "wait (4)": "4", "why (3)": "2.5", total: "6.5" };
const B = { id: "b", name: "Student B", "wait (4)": "3", "why (3)": "", total: "3" };

const rowsIn = (study, file) => [...csvParse(study.read(file).replace(/^\uFEFF/, ""))];
const gradebook = (study) => rowsIn(study, "week/gradebook.csv");

test("a late handout is marked by the stored key, and what the teacher typed stays", async () => {
  const study = storedStudy();
  study.write(
    "week/submitted/late.ipynb",
    answered(study.read("week/handout/queue-c.ipynb"), RIGHT),
  );
  await study.run("grade week");
  expect(gradebook(study)).toMatchObject([
    { ...A, comment: "Well argued" },
    B,
    { id: "c", "wait (4)": "4", file: "late.ipynb" },
  ]);
  expect(study.read("week/feedback/queue-a.html")).toContain("Well argued");
});

test("the stored marks restore a lost gradebook, typed marks included", async () => {
  const study = storedStudy();
  rmSync(study.path("week/gradebook.csv"));
  await study.run("grade week");
  expect(gradebook(study)).toMatchObject([A, B, { id: "c", status: "missing" }]);
});

test("a student joins a stored assignment, and nobody's numbers change", async () => {
  const study = storedStudy();
  const before = rowsIn(study, "week/key/answers.csv");
  study.write("class.csv", `${study.read("class.csv")}d,Student D\n`);
  await study.run("assign queue --roster class.csv --out week");
  expect(rowsIn(study, "week/key/answers.csv")).toMatchObject([...before, { id: "d" }]);
});
