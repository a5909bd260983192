import { expect, test } from "vitest";
import { earlierSelves } from "../../cli/coursework/directory.js";
import { fileId } from "../../cli/coursework/key.js";
import { readRoster } from "../../cli/coursework/roster.js";
import { LimitError } from "../../lib/support/limit-error.js";
import { saved } from "../node/scratch-file.js";
import { workbook } from "../node/workbooks.js";
import { blackboard, canvas, CLASS, moodleGrades, plain, worksheet } from "./rosters.js";

test.each([
  ["plain", "id,name\n007,Zoë Ash\n12,Bo Li\n"],
  ["a code page", Buffer.from("Name;Student_ID\r\nZoë Ash;007\r\n;\r\nBo Li;12", "latin1")],
  [
    "a title and split names",
    "Class list\n\nSURNAME\tFirst Name\tUsername\nAsh\tZoë\t007\nLi\tBo\t12",
  ],
  ["guarded zeros", 'ID,Full name\n"=""007""",Zoë Ash\n\'12,Bo Li\n'],
])("a roster with %s reads the same", (_, content) => {
  expect(readRoster(saved(content)).people).toEqual([
    { id: "007", name: "Zoë Ash" },
    { id: "12", name: "Bo Li" },
  ]);
});

test.each([
  ["id,name\nab1,A\nAB1,B\n", 'line 3: the id "AB1" is a duplicate of the one on line 2'],
  ["id,name\n1,A\n,B\n", 'line 3: the column "id" is empty'],
  ["id,name\n1.23E+11,A\n", "a spreadsheet has rounded the id"],
  ["pupil,form\nA,1\n", "--id-column"],
  ["id,name\n", "lists 0 students"],
])("the roster %j is refused", (content, message) => {
  expect(() => readRoster(saved(content))).toThrow(message);
});

test("a guessed code page is reported with the flag that sets it", () => {
  const { warnings } = readRoster(saved(Buffer.from("id,name\n1,Zoë Ash\n", "latin1")));
  expect(warnings.join()).toContain("--encoding windows-1251");
});

test("too long a roster meets a limit", () => {
  const ids = Array.from({ length: 5001 }, (_, i) => `s${i},Student A\n`);
  expect(() => readRoster(saved(`id,name\n${ids.join("")}`))).toThrow(LimitError);
});

test("another column can hold the ids", () => {
  expect(readRoster(saved("pupil,form\nA,1\n"), { idColumn: "Pupil" }).people[0].id).toBe("A");
});

test("ids make distinct file names that stay in their folder", () => {
  const names = ["../x", "..\\x", "x", "a:b", "a/b", "=1+1", "y".repeat(300)].map(fileId);
  expect(new Set(names).size).toBe(7);
  for (const name of names) expect(name).toMatch(/^\w{1,60}$/);
});

test.each([
  [canvas, { id: "40101", name: "A, Student", aliases: ["S2401", "u1"], account: "40101" }],
  [
    worksheet,
    { id: "u1@example.edu", name: "Student A", aliases: ["Participant 7001"], account: "7001" },
  ],
  [moodleGrades, { id: "u1@example.edu", name: "Student A" }],
  [blackboard, { id: "u_1", name: "Student A", account: "u_1" }],
])("a platform's export gives its students, and all their ids (%#)", (exported, first) => {
  const { people } = readRoster(saved(exported(CLASS)));
  expect(people).toHaveLength(3);
  expect(people[0]).toEqual(first);
});

test.each([
  ["id,name\n2400101.0,A\n2400102.0,B\n", ["2400101", "2400102"]],
  ["id,name\n1.0,A\n1.1,B\n", ["1.0", "1.1"]],
  ["ID number,Email\n1,a@example.edu\n,b@example.edu\n", ["a@example.edu", "b@example.edu"]],
  ["ID number,Email\n1,\n,b@example.edu\n", ["1", "b@example.edu"]],
])("the ids in %j are %j", (content, ids) => {
  expect(readRoster(saved(content)).people.map(({ id }) => id)).toEqual(ids);
});

test("a student is known again under another id, but not by a classmate's number", () => {
  const earlier = [
    { id: "2400101.0", name: "Student A" },
    { id: "S2402", name: "Student B" },
    { id: "40103", name: "Student X" },
  ];
  const now = [
    { id: "2400101", name: "Student A" },
    { id: "40102", name: "B, Student", aliases: ["S2402"] },
    { id: "S2403", name: "Student C", aliases: ["40103"] },
  ];
  expect(earlierSelves(now, earlier)).toEqual([earlier[0], earlier[1], undefined]);
});

test("Canvas's export reads the same in a workbook, rearranged and in another language", () => {
  const rows = [
    ["Section", "Week 3 (882)", "Student", "SIS Login ID", "ID"],
    ["", 20, "Mögliche Punkte", "", ""],
    ["OR 201", "", "A, Student", "u1", 40101],
  ];
  const { people, layout } = readRoster(saved(workbook({ Grades: rows })));
  expect(people).toEqual([{ id: "40101", name: "A, Student", aliases: ["u1"], account: "40101" }]);
  expect(layout).toMatchObject({
    header: ["Student", "ID", "SIS Login ID", "Section"],
    columns: [{ title: "Week 3", outOf: 20 }],
  });
});

test.each([
  [plain, "Total,3"],
  [plain, "Total students: 3,"],
  [worksheet, "Total,,,,,60.00,,,,"],
  [canvas, "Average,,,,,7,,70"],
  [blackboard, "TOTAL,,,,,,0,0\nMean,,,,,,0,0"],
])("a footer is no student (%#)", (exported, footer) => {
  const { warnings, ...read } = readRoster(saved(exported(CLASS) + footer));
  expect(readRoster(saved(exported(CLASS)))).toMatchObject(read);
  expect(warnings.join()).toContain("is not taken for a student");
});

test("a student called Mean is no footer", () => {
  expect(readRoster(saved("last name,first name,id\nMean,A,1\n")).people).toHaveLength(1);
});

test.each([
  worksheet(CLASS).replaceAll("20.00", "20"),
  "Grade,Full name,Maximum grade,Identifier\n,Student A,20,Participant 7001\n",
  "ID;Name;Status;Bewertung;Bestwertung;Änderbar;Geändert (Abgabe);Geändert (Bewertung)\n" +
    "Teilnehmer/in7001;Student A;-;;20;Ja;-;-\n",
])("a worksheet keeps its maximum and participants through a spreadsheet (%#)", (content) => {
  const { people, layout } = readRoster(saved(content));
  expect([people[0].account, layout?.columns[0].outOf]).toEqual(["7001", 20]);
});

test("a teacher's own list is not taken for a worksheet", () => {
  const content = "id,name,form,year,tutor,notes,test (10)\nstu1,Student A,X,2,T,,7\n";
  expect(readRoster(saved(content)).layout?.platform).toBeUndefined();
});

test("Blackboard's columns are known in capitals", () => {
  const { layout } = readRoster(saved(blackboard(CLASS).toUpperCase()));
  expect(layout?.columns).toMatchObject([{ title: "HOMEWORK", outOf: 50 }]);
});
