import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { fileId } from "../../cli/coursework/key.js";
import { handoutZip } from "../../cli/coursework/platforms/parcels.js";
import { parseNotebook } from "../../cli/notebooks/format.js";
import { courseOf } from "./course.js";
import { blackboard, canvas, CLASS, moodleGrades, plain, worksheet } from "./rosters.js";

vi.mock("../../cli/coursework/marking.js", () => import("./mark-by-label.js"));

/** The first student has 90 of 100, the second has copied, and the third is missing. */
async function uploaded(roster, options = {}) {
  const course = courseOf(roster);
  const [a, b] = course.key.students.map(({ id }) => `${fileId(id)}/hw.ipynb`);
  course.handIn({ [a]: course.work(0, 90), [b]: course.work(0, 80) });
  const { said } = await course.graded(options);
  const lines = () => course.read("upload.csv").replace("\uFEFF", "").trimEnd().split("\n");
  return { ...course, said, lines };
}

test("Moodle's worksheet comes back whole, scaled to its maximum, with the comment as text", async () => {
  const course = await uploaded(worksheet(CLASS));
  expect(course.said).toContain('"Grade", out of 20, scaled from 100');
  course.type(0, { comment: "a < b" });
  await course.graded();
  expect(course.lines()).toEqual([
    worksheet([]).trim().replaceAll('"', ""),
    'Participant 7001,Student A,u1@example.edu,No submission,18,20.00,Yes,-,-,"a &lt; b"',
  ]);
});

test("a worksheet in another language is known by its shape", async () => {
  const header =
    "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Änderbar,Geändert (Abgabe),Geändert (Bewertung)";
  const row = (n, mark = "") =>
    `Teilnehmer/in700${n},Student ${n},u${n}@example.edu,,${mark},"20,00",Ja,-,-`;
  const course = await uploaded([header, row(1), row(2)].join("\n"));
  expect(course.key.students[0]).toMatchObject({ name: "Student 1", account: "7001" });
  expect(course.lines()).toEqual([header, row(1, "18")]);
});

test("Canvas's column is filled only when it is named, and the name is remembered", async () => {
  const course = await uploaded(canvas(CLASS));
  const sheet = (heading, most, mark) => [
    `Student,ID,SIS User ID,SIS Login ID,Section,${heading}`,
    `    Points Possible,,,,,${most}`,
    `"A, Student",40101,S2401,u1,OR 201,${mark}`,
  ];
  expect(course.lines()).toEqual(sheet("Homework", 100, 90));
  expect(course.said).toContain('To fill one of "Week 2", "Week 3", name it with --column');
  for (const options of [{ column: "week 3" }, {}]) {
    await course.graded(options);
    expect(course.lines()).toEqual(sheet("Week 3 (882)", 20, 18));
  }
  expect((await course.graded({ outOf: 7 })).said).toContain(
    "The roster has that column out of 20",
  );
  expect(course.lines()).toEqual(sheet("Week 3 (882)", 7, 6.3));
});

test.each([
  [
    moodleGrades(CLASS),
    { column: "Week 3", outOf: 10 },
    [
      "First name,Last name,ID number,Email address,Assignment: Week 3 (Real)",
      "Student,A,,u1@example.edu,9",
    ],
  ],
  [
    blackboard(CLASS),
    {},
    [
      '"Last Name","First Name","Username","Student ID","Homework [Total Pts: 50 Score] |12"',
      '"A","Student","u_1","","45"',
    ],
  ],
  [plain(CLASS).replace("Student A", "=1+1"), {}, ["id,name,Homework", "s2401,'=1+1,90"]],
])(
  "other rosters come back as who each student is, and one mark (%#)",
  async (roster, options, lines) => {
    expect((await uploaded(roster, options)).lines()).toEqual(lines);
  },
);

test("Moodle's importer can cut each name in a zip into its participant and plugin", async () => {
  const course = await uploaded(worksheet([{ ...CLASS[0], last: "A_1/2" }, CLASS[1]]));
  const handouts = unzipSync(handoutZip(course.key)!);
  expect(Object.keys(handouts).map((name) => name.split("_"))).toEqual([
    ["Student A 1 2", "7001", "assignsubmission", "file", "hw-u1@example.edu.ipynb"],
    ["Student B", "7002", "assignsubmission", "file", "hw-u2@example.edu.ipynb"],
  ]);
  expect(strFromU8(Object.values(handouts)[1])).toBe(course.work(1));
  expect(Object.keys(unzipSync(readFileSync(course.path("feedback.zip"))))).toEqual([
    "Student A 1 2_7001_assignsubmission_file_hw-feedback.html",
  ]);
});

test("Canvas gets feedback as a notebook, under the name that it gave the file", async () => {
  const course = courseOf(canvas(CLASS));
  const name = "astudent_LATE_40101_9912346_hw-1.ipynb";
  course.handIn({ [`download/${name}`]: course.work(0, 90) });
  await course.graded();
  const files = unzipSync(readFileSync(course.path("feedback.zip")));
  expect(parseNotebook(strFromU8(files[name]), name).cells[0].source).toContain("**90 of 100**");
});
