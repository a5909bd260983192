/**
 * An assignment that is graded without a kernel. A test file that uses it mocks `markSubmission`
 * with mark-by-label.ts, so that a mark shows which file it came from.
 */
import { utimesSync } from "node:fs";
import { csvFormat, csvParse } from "d3-dsv";
import { strToU8, zipSync } from "fflate";
import { vi } from "vitest";
import { grade } from "../../cli/coursework/grade.js";
import { handout } from "../../cli/coursework/handout.js";
import { writeKey } from "../../cli/coursework/key.js";
import { outline } from "../../cli/coursework/outline.js";
import { readRoster } from "../../cli/coursework/roster.js";
import { formatNotebook } from "../../cli/notebooks/format.js";
import { scratchStudy } from "../cli/study.js";
import { answer, notebookOf, testOf } from "./homework.js";

const TWIN = `// %%
const given = personalise({ rate: { value: 1, between: [1, 99], step: 1 } });

${answer("x")}
const x = given.rate;

${testOf("x", 100)}
// BEGIN HIDDEN TESTS
markValue(x, given.rate);
// END HIDDEN TESTS
`;
const { blank: cells, exercises } = outline(notebookOf(TWIN), "hw");

export const zipOf = (files, mtime = new Date()) =>
  zipSync(
    Object.fromEntries(
      Object.entries<any>(files).map(([name, content]) => [
        name,
        typeof content === "string" ? strToU8(content) : content,
      ]),
    ),
    { mtime },
  );

export function courseOf(roster?: string) {
  const study = scratchStudy({ "roster.csv": roster ?? "" });
  const { people, layout }: any = roster
    ? readRoster(study.path("roster.csv"))
    : { people: [{ id: "", name: "" }] };
  const students = people.map((person, index) => ({
    ...person,
    given: [{ rate: index + 1 }],
    expectations: [{ expected: index + 1, tolerance: 0, absoluteTolerance: 0 }],
  }));
  const common = { version: 1, name: "hw", title: "Homework", cells, exercises, files: {} };
  const key = { ...common, secret: roster && "secret", students, roster: layout };
  writeKey(study.root, key);

  /** The handout of the student at a place in the roster, with work worth `mark`, or blank. */
  function work(place, mark?) {
    const notebook = handout(key, students[place]);
    const fill = (cell) => (cell.id === "x" ? { ...cell, source: `// worth ${mark}` } : cell);
    return formatNotebook(mark ? { ...notebook, cells: notebook.cells.map(fill) } : notebook);
  }
  function handIn(files, time = 1e9) {
    for (const [name, content] of Object.entries<any>(files)) {
      study.write(`submitted/${name}`, content);
      utimesSync(study.path(`submitted/${name}`), time, time);
    }
  }
  const sheet = (name): any[] => [...csvParse(study.read(name).replace(/^\uFEFF/, ""))];
  async function graded(options = {}) {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    await grade(study.root, { jobs: 1, timeout: 30, memory: 1500, ...options });
    const said = String(log.mock.lastCall);
    log.mockRestore();
    const rows = sheet("gradebook.csv");
    return { said, rows, outcomes: rows.map((row) => `${row.total} ${row.status}`.trim()) };
  }
  function type(place, cells) {
    const rows = sheet("gradebook.csv");
    Object.assign(rows[place], cells);
    study.write("gradebook.csv", csvFormat(rows));
  }
  return { ...study, key, work, handIn, sheet, graded, type };
}
