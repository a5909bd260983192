import { appendFileSync, rmSync, writeFileSync } from "node:fs";
import { beforeEach, expect, test, vi } from "vitest";
import { writeAtomic } from "../../lib/node/files.js";
import { courseOf } from "./course.js";
import { markSubmission } from "./mark-by-label.js";
import { CLASS, plain } from "./rosters.js";

vi.mock("../../cli/coursework/marking.js", () => import("./mark-by-label.js"));
vi.mock("../../lib/node/files.js", { spy: true });

beforeEach(() => {
  markSubmission.mockClear();
  vi.mocked(writeAtomic).mockReset();
});

const moodle = (who, file = "hw.ipynb") => `${who}_assignsubmission_file/${file}`;

function failWriting(name, code) {
  vi.mocked(writeAtomic).mockImplementation((path, content) => {
    if (path.endsWith(name)) throw Object.assign(new Error(code), { code });
    writeFileSync(path, content);
  });
}

async function markedClass() {
  const course = courseOf(plain(CLASS));
  course.handIn({ "hw-s2401.ipynb": course.work(0, 90), "hw-s2402.ipynb": course.work(1, 13) });
  await course.graded();
  return course;
}

test("a chosen file stays chosen, even without the gradebook, until another comes in", async () => {
  const course = courseOf(plain([CLASS[0], { ...CLASS[0], number: 2 }]));
  course.handIn({
    [moodle("Student A_7001")]: course.work(0, 90),
    [moodle("Student A_7002")]: course.work(1, 80),
  });
  await course.graded();
  course.type(0, { file: "hw.ipynb" });
  expect((await course.graded()).said).toContain('"hw.ipynb" in the gradebook could be');
  course.type(0, { file: "7001" });
  expect((await course.graded()).outcomes).toEqual([
    "90 marked",
    "80 needs the teacher: whose file",
  ]);
  course.type(1, { settled: "Yes" });
  for (let round = 0; round < 3; round++) {
    expect((await course.graded()).outcomes).toEqual(["90 marked", "80 marked"]);
    if (round === 1) rmSync(course.path("gradebook.csv"));
  }
  expect(course.sheet("upload.csv")).toHaveLength(2);

  course.handIn({ [moodle("Student A_7001", "new.ipynb")]: course.work(0, 95) });
  expect((await course.graded()).outcomes[0]).toBe("needs the teacher: which file");
  course.type(0, { file: "new" });
  expect((await course.graded()).outcomes[0]).toBe("95 marked");
});

test("a copy and a missing student go to the platform only when settled", async () => {
  const course = courseOf(plain(CLASS));
  course.handIn({ [moodle("Student B_7002")]: course.work(0, 40) });
  await course.graded();
  expect(course.sheet("upload.csv")).toEqual([]);
  course.type(1, { settled: "perhaps" });
  await expect(course.graded()).rejects.toThrow('line 3: settled is "perhaps"');
  for (const place of [1, 2]) course.type(place, { settled: "yes" });
  await course.graded();
  expect(course.sheet("upload.csv").map((row) => row.Homework)).toEqual(["40", "0"]);
  course.handIn({ [moodle("Student B_7002")]: course.work(0, 60) });
  expect((await course.graded()).rows[1]).toMatchObject({ total: "60", settled: "" });
  expect(course.sheet("upload.csv")).toHaveLength(1);
});

test("a mark that was typed for other work is kept, and flagged", async () => {
  const course = await markedClass();
  course.type(1, { "x (100)": "20" });
  await course.graded();
  course.handIn({ "hw-s2402.ipynb": course.work(1, 70) });
  for (let round = 0; round < 2; round++) {
    expect((await course.graded()).outcomes[1]).toBe("20 needs the teacher: a changed answer");
  }
  course.type(1, { "x (100)": "" });
  expect((await course.graded()).outcomes[1]).toBe("70 marked");
});

test("a gradebook that stayed open while the class was marked again overrules nothing", async () => {
  const course = await markedClass();
  const onScreen = course.read("gradebook.csv");
  course.handIn({ "hw-s2402.ipynb": course.work(1, 70), "hw-s2403.ipynb": course.work(2, 60) });
  await course.graded();
  course.write("gradebook.csv", onScreen);
  course.type(0, { "x (100)": "95" });
  expect((await course.graded()).outcomes).toEqual(["95 marked", "70 marked", "60 marked"]);
});

test.each([
  ["gradebook.csv", "EPERM", "open in another program"],
  ["upload.csv", "EBUSY", "open in another program"],
  ["marks.json", "ENOSPC", "the disk is full"],
  ["gradebook.csv", "ENOSPC", "the disk is full"],
])("when %s meets %s, no marking and no typed mark is lost", async (name, code, message) => {
  const course = await markedClass();
  course.type(0, { "x (100)": "95", comment: "Good" });
  course.handIn({ "hw-s2403.ipynb": course.work(2, 60) });
  failWriting(name, code);
  await expect(course.graded()).rejects.toThrow(
    new RegExp(`${name} cannot be written: .*${message}`),
  );
  vi.mocked(writeAtomic).mockReset();
  const { outcomes, rows } = await course.graded();
  expect(outcomes).toEqual(["95 marked", "13 marked", "60 marked"]);
  expect(rows[0].comment).toBe("Good");
  expect(markSubmission).toHaveBeenCalledTimes(3);
});

test("a journal that was cut short in a line loses only that line", async () => {
  const course = await markedClass();
  appendFileSync(course.path("key/marking.jsonl"), '\n["abc",{"marks":[');
  expect((await course.graded()).outcomes[0]).toBe("90 marked");
});

test("work that met a limit runs again only when asked, and work that could not run always", async () => {
  const course = await markedClass();
  expect((await course.graded()).said).toContain("--retry");
  expect(markSubmission).toHaveBeenCalledTimes(2);
  markSubmission.mockRejectedValueOnce(new Error("The kernel did not start."));
  expect((await course.graded({ retry: true })).outcomes[1]).toBe("0 needs the teacher: not run");
  expect((await course.graded()).outcomes[1]).toBe("13 marked");
  expect(markSubmission).toHaveBeenCalledTimes(4);
});

test("an edited upload.csv is not replaced", async () => {
  const course = await markedClass();
  course.edit("upload.csv", "90", "91");
  await expect(course.graded()).rejects.toThrow("upload.csv has been edited");
  expect(course.read("upload.csv")).toContain("91");
});

test("a typed total is refused unless it is the sum, since it would never be uploaded", async () => {
  const course = await markedClass();
  course.type(0, { total: "80" });
  await expect(course.graded()).rejects.toThrow('line 2: the total is "80", which is not the sum');
  course.type(0, { "x (100)": "80" });
  expect((await course.graded()).outcomes[0]).toBe("80 marked");
});

test("a gradebook may have a retyped heading, full-width digits and a row of totals", async () => {
  const course = await markedClass();
  course.type(0, { "x (100)": "８０" });
  const text = course.read("gradebook.csv").replace("x (100)", "X（100）");
  course.write("gradebook.csv", `${text}\nTotal,,193,193,,,,,\n`);
  const { outcomes } = await course.graded();
  expect([outcomes[0], outcomes[3]]).toEqual(["80 marked", "193 not in this class"]);
});
