import { readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { LimitError } from "../../lib/support/limit-error.js";
import { courseOf, zipOf } from "./course.js";
import { blackboard, canvas, CLASS, plain, worksheet } from "./rosters.js";

vi.mock("../../cli/coursework/marking.js", () => import("./mark-by-label.js"));

const moodle = (who, file = "hw.ipynb") => `${who}_assignsubmission_file/${file}`;
const attempt = (user, day) => `Week_3_${user}_attempt_2026-03-0${day}-10-00-00`;
const [COPY, WHICH, WHOSE] = ["a copy of another handout", "which file", "whose file"].map(
  (label) => `needs the teacher: ${label}`,
);
const NAMESAKES = [CLASS[0], { ...CLASS[0], number: 2 }, CLASS[2]];
const NOBODY = "0 missing";
const receipt = (who, text) =>
  [
    `Name: ${who}`,
    `Submission Field:\r\n${text || "There is no student submission text data for this assignment."}`,
    "Comments:\r\nThere are no student comments for this assignment.",
    "Files:\r\n\tOriginal filename: hw.ipynb",
  ].join("\r\n\r\n");

/** Each file is given as the place of its handout in the roster, and its mark. */
test.each<[string, string, Record<string, number[] | string>, string[]]>([
  [
    "Moodle's folder outranks a classmate's copy",
    plain(CLASS),
    {
      [moodle("Student A_7001", "hw-s2401.ipynb")]: [0, 90],
      [moodle("Student B_7002", "hw-s2401.ipynb")]: [0],
    },
    ["90 marked", `0 ${COPY}`, NOBODY],
  ],
  [
    "Moodle without folders, with the names turned round or longer",
    plain(CLASS),
    {
      "A Stüdent_7001_assignsubmission_file_x.ipynb": [0, 90],
      "s2402 Student B_7002_assignsubmission_file_/x.ipynb": [1, 80],
      [moodle("Student Middle C_7003", "old/x.ipynb")]: [2, 70],
      "Student A_7001_assignsubmission_onlinetext/onlinetext.html": "Hello",
    },
    ["90 marked", "80 marked", `70 ${WHOSE}`],
  ],
  [
    "a participant's number is not a student's id",
    "id,name\n7002,Student A\n7001,Student B\n",
    { [moodle("Student A_7001")]: [0, 90] },
    ["90 marked", NOBODY],
  ],
  [
    "the worksheet tells namesakes apart, and anonymous participants",
    worksheet(NAMESAKES),
    { [moodle("Student A_7002")]: [1, 80], [moodle("Participant_7003")]: [2, 70] },
    [NOBODY, "80 marked", "70 marked"],
  ],
  [
    "another assignment's worksheet still gives the names",
    worksheet(CLASS),
    { [moodle("Student A_8001")]: [0, 90], [moodle("Student B_8002")]: [1, 80] },
    ["90 marked", "80 marked", NOBODY],
  ],
  [
    "a plain roster cannot tell namesakes apart",
    plain(NAMESAKES),
    { [moodle("Student A_7001")]: [0, 90], [moodle("Student A_7002")]: [1, 80] },
    [WHOSE, WHOSE, NOBODY],
  ],
  [
    "a stranger's copy costs its owner nothing, and is never taken for theirs",
    plain(CLASS),
    {
      [moodle("Student A_7001")]: [0, 90],
      [moodle("Student X_7008")]: [0, 10],
      [moodle("Student Y_7009")]: [1, 20],
    },
    ["90 marked", `20 ${WHOSE}`, NOBODY],
  ],
  [
    "a namesake who is not on the roster",
    plain(CLASS),
    { [moodle("Student A_7001")]: [0], [moodle("Student A_7009")]: [0, 90] },
    [`90 ${WHICH}`, NOBODY, NOBODY],
  ],
  [
    "two notebooks in one attempt",
    worksheet(CLASS),
    {
      [moodle("Student A_7001", "draft.ipynb")]: [0, 10],
      [moodle("Student A_7001", "final.ipynb")]: [0, 90],
      [moodle("Student B_7002", "blank.ipynb")]: [1],
      [moodle("Student B_7002", "mine.ipynb")]: [1, 80],
      [moodle("Student B_7002", "mine (1).ipynb")]: [1, 80],
      [moodle("Student C_7003", "workbook.html")]: "<html>",
    },
    [WHICH, "80 marked", "0 unreadable"],
  ],
  [
    "a photograph may hold what the notebook lacks",
    worksheet(CLASS),
    { [moodle("Student A_7001")]: [0], [moodle("Student A_7001", "page 1.jpg")]: "JFIF" },
    ["0 needs the teacher: other files", NOBODY, NOBODY],
  ],
  [
    "Canvas's prefix outranks the rest of the name",
    canvas(CLASS),
    {
      "bstudent_LATE_40102_9912346_hw-40101-1.ipynb": [1, 80],
      "nickname_40103_9912347_Student A_7001_assignsubmission_file_.ipynb": [2, 70],
    },
    [NOBODY, "80 marked", "70 marked"],
  ],
  [
    "Canvas with a plain roster, and a later download",
    plain(CLASS),
    {
      "b_20260301_1200_first/astudent_40101_9912346_hw.ipynb": [0, 10],
      "a second/astudent_LATE_40101_9912399_hw-1.ipynb": [0, 90],
      "anon_Ab3xZ_9912400_hw.ipynb": [1, 80],
    },
    ["90 marked", `80 ${WHOSE}`, NOBODY],
  ],
  [
    "Blackboard's later attempt",
    blackboard(CLASS),
    {
      [`${attempt("u_1", 1)}_z.ipynb`]: [0, 10],
      [`${attempt("u_1", 5)}_a.ipynb`]: [0, 90],
      [`${attempt("u_1", 5)}.txt`]: "Name: Student A (u_1)\n",
      [`${attempt("u_2", 1)}_hw.ipynb`]: [1, 80],
      [`${attempt("u_2", 5)}_hw.pdf`]: "%PDF",
      [`${attempt("u_3", 1)}_hw.ipynb`]: [2, 70],
      [`${attempt("u_3", 5)}_hw.ipynb`]: [2],
    },
    ["90 marked", `80 ${WHICH}`, `0 ${WHICH}`],
  ],
  [
    "Blackboard's receipt names a sender whose username the roster lacks",
    plain(CLASS),
    {
      [`${attempt("xy", 1)}_hw.ipynb`]: [1, 80],
      [`${attempt("xy", 1)}.txt`]: "Name: Student B (xy)\n",
    },
    [NOBODY, "80 marked", NOBODY],
  ],
  [
    "text typed into Blackboard may hold what the notebook lacks",
    blackboard(CLASS),
    {
      [`${attempt("u_1", 1)}_hw.ipynb`]: [0],
      [`${attempt("u_1", 1)}.txt`]: receipt("Student A (u_1)", ""),
      [`${attempt("u_1", 1)}_work/Icon\r`]: "",
      [`${attempt("u_2", 1)}_hw.ipynb`]: [1],
      [`${attempt("u_2", 1)}.txt`]: receipt("Student B (u_2)", "<p>It is 0.3.</p>"),
      [`${attempt("u_3", 1)}_hw.ipynb`]: [2, 70],
      [`${attempt("u_3", 5)}.txt`]: receipt("Student C (u_3)", "I meant 0.3."),
    },
    ["0 marked", "0 needs the teacher: other files", `70 ${WHICH}`],
  ],
  [
    "files and folders named by hand",
    canvas(CLASS),
    {
      "Student A/hw-40102.ipynb": [0, 90],
      "S2402 final.ipynb": [1, 80],
      "week_3_2026_v2.ipynb": [2, 70],
    },
    ["90 marked", "80 marked", "70 marked"],
  ],
  [
    "a name that speaks of two students",
    plain(CLASS),
    { "Student B - hw-s2401.ipynb": [0, 10] },
    [WHOSE, WHOSE, NOBODY],
  ],
])("%s", async (_, roster, files, expected) => {
  const course = courseOf(roster);
  const entries = Object.entries<any>(files).map(([name, what]) => [
    name,
    typeof what === "string" ? what : course.work(what[0], what[1]),
  ]);
  course.handIn({ "OR201-Week 3-40102.zip": zipOf(Object.fromEntries(entries)) });
  const { outcomes, said } = await course.graded();
  expect(outcomes).toEqual(expected);
  expect(said).not.toMatch(/\d\.txt is not/);
});

test("a copy is known by its numbers when its metadata has gone", async () => {
  const course = courseOf(plain(CLASS));
  const bare = JSON.stringify({ ...JSON.parse(course.work(0, 50)), metadata: {} });
  course.handIn({ [moodle("Student B_7002")]: bare });
  expect((await course.graded()).outcomes[1]).toBe(`50 ${COPY}`);
});

test("the newer of two loose files may be a classmate's, unless it lies in the student's folder", async () => {
  const course = courseOf(plain(CLASS));
  course.handIn({ "hw-s2401.ipynb": course.work(0, 90), "s2402/a.ipynb": course.work(1, 10) });
  course.handIn({ "hw.ipynb": course.work(0, 20), "s2402/b.ipynb": course.work(1, 80) }, 2e9);
  expect((await course.graded()).outcomes).toEqual([`20 ${WHICH}`, "80 marked", NOBODY]);
});

describe("a second download", () => {
  const on = (day) => new Date(2026, 2, day);

  test("replaces the first, whatever the times inside a student's own zip", async () => {
    const course = courseOf(worksheet(CLASS));
    const own = zipOf({ "hw.ipynb": course.work(0, 90) }, on(9));
    course.handIn({
      "OR_201_2026_A.zip": zipOf({ [moodle("Student A_7001")]: course.work(0, 10) }, on(10)),
      "OR_201_2026_A (1).zip": zipOf({ [moodle("Student A_7001", "new.zip")]: own }, on(12)),
    });
    expect((await course.graded()).outcomes[0]).toBe("90 marked");
  });

  test.each([
    [worksheet, moodle("Student A_7001"), moodle("Student A_7001", "unzipped/hw.ipynb"), 1e9],
    [canvas, "astudent_40101_9912399_hw.ipynb", "astudent_40101_9912346_hw.ipynb", 3e9],
  ])("never gives way to the first in silence (%#)", async (roster, first, second, time) => {
    const course = courseOf(roster(CLASS));
    course.handIn({ [`first/${first}`]: course.work(0, 10) }, 2e9);
    course.handIn({ [`second/${second}`]: course.work(0, 90) }, time);
    expect((await course.graded()).outcomes[0]).toBe(WHICH);
  });
});

test.each([undefined, plain(CLASS)])(
  "a PDF counts though no roster names its sender (%#)",
  async (roster) => {
    const course = courseOf(roster);
    const who = "Student Middle A_7001";
    course.handIn({ [moodle(who)]: course.work(0), [moodle(who, "answers.pdf")]: "%PDF" });
    expect((await course.graded()).outcomes[0]).toContain("other files");
  },
);

test("without a roster, each sender is one row", async () => {
  const course = courseOf();
  const files = {
    [`${attempt("u1", 1)}_hw.ipynb`]: course.work(0, 10),
    [`${attempt("u1", 5)}_hw.ipynb`]: course.work(0, 90),
    [`${attempt("u2", 1)}_hw.ipynb`]: course.work(0, 80),
  };
  course.handIn({ "all.zip": zipOf(files) });
  expect((await course.graded()).outcomes).toEqual(["90 marked", "80 marked"]);
});

describe("a zip", () => {
  test("may hold a student's zip, and nothing in it is written anywhere", async () => {
    const course = courseOf(plain(CLASS));
    const own = zipOf({ "work\\hw.ipynb": course.work(0, 90), "__MACOSX/._hw.ipynb": "x" });
    const files = {
      [moodle("Student A_7001", "work.zip")]: own,
      "../../hw-s2402.ipynb": course.work(1, 80),
      [moodle("Student C_7003", "work.zip")]: own.slice(0, 200),
    };
    course.handIn({ "all.zip": zipOf(files) });
    expect((await course.graded()).outcomes).toEqual(["90 marked", "80 marked", "0 unreadable"]);
    expect(readdirSync(course.path("submitted"))).toEqual(["all.zip"]);
    expect(Object.keys(course.snapshot()).filter((name) => name.endsWith(".ipynb"))).toEqual([]);
  });

  test("that is cut short stops the marking, since everybody would seem to be missing", async () => {
    const course = courseOf(plain(CLASS));
    course.handIn({ "all.zip": zipOf({ "hw.ipynb": course.work(0, 90) }).slice(0, -30) });
    await expect(course.graded()).rejects.toThrow("all.zip cannot be unzipped");
  });

  test("meets limits on what it says that it holds", async () => {
    const course = courseOf(plain(CLASS));
    const names = Array.from({ length: 20_001 }, (_, i) => [`${i}`, new Uint8Array()]);
    course.handIn({ "all.zip": zipOf(Object.fromEntries(names)) });
    await expect(course.graded()).rejects.toThrow(LimitError);
    course.handIn({ "all.zip": zipOf({ "hw-s2401.ipynb": new Uint8Array(50e6 + 1) }) });
    expect((await course.graded()).said).toContain("hw-s2401.ipynb is over the limit of 50 MB");
  });
});
