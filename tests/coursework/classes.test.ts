import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { existsSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { courseOf, zipOf } from "./course.js";
import * as rosters from "./rosters.js";

vi.mock("../../cli/coursework/marking.js", () => import("./mark-by-label.js"));

const idsOnly = (people) => ["id", ...people.map((p) => `s240${p.number}`)].join("\n");

/** The rosters that a teacher may have, and the name that a person's attempt comes back under. */
const PLATFORMS = {
  moodle: {
    rosters: [rosters.worksheet, rosters.moodleGrades, rosters.plain, idsOnly],
    path: (p, n, file) => `${p.first} ${p.last}_700${p.number}_assignsubmission_file/${n}/${file}`,
  },
  flatMoodle: {
    rosters: [rosters.worksheet, rosters.plain],
    path: (p, n, file) => `${p.first} ${p.last}_700${p.number}_assignsubmission_file_${n}${file}`,
  },
  canvas: {
    rosters: [rosters.canvas, rosters.plain, idsOnly],
    path: (p, n, file) =>
      `${(p.last + p.first).toLowerCase().replace(" ", "")}_${n ? "LATE_" : ""}4010${p.number}_99${n}${p.number}00_${file}`,
  },
  blackboard: {
    rosters: [rosters.blackboard, rosters.plain],
    path: (p, n, file) => `Week 3_u_${p.number}_attempt_2026-03-0${n + 1}-10-00-00_${file}`,
  },
};

const attempt = fc.record({
  copies: fc.option(fc.nat(), { freq: 2, nil: undefined }),
  naming: fc.constantFrom("kept", "kept", "plain", "own id", "classmate", "disguise"),
  classmate: fc.nat(),
  isBlank: fc.constantFrom(false, false, false, true),
});
const person = fc.record({
  last: fc.constantFrom("A", "A", "B", "B C", "C", "É", "E", "F", "G", "H"),
  attempts: fc.array(attempt, { maxLength: 2 }),
});
const generated = fc.record({
  platform: fc.constantFrom(...Object.values(PLATFORMS)),
  roster: fc.nat(),
  listed: fc.array(person, { minLength: 2, maxLength: 6 }),
  strangers: fc.array(person, { maxLength: 2 }),
  isZipped: fc.boolean(),
});

test("every mark belongs to its sender's last attempt, or the row is flagged", async () => {
  const seen = { marked: 0, flagged: 0, sent: 0 };
  async function holds({ platform, roster, listed, strangers, isZipped }) {
    // A stranger with a student's very name and handout cannot be told from them.
    const everyone = [...listed, ...strangers.map((p) => ({ ...p, last: `${p.last} Z` }))].map(
      (p, index) => ({ ...p, first: "Student", number: index + 1 }),
    );
    const people = everyone.slice(0, listed.length);
    const course = courseOf(platform.rosters[roster % platform.rosters.length](people));
    const idAt = (place) => course.key.students[place % people.length].id;
    const files = { "index.html": "Every download has some litter." };
    const marks = everyone.map((p, place) =>
      p.attempts.map(({ copies = place, naming, classmate, isBlank }, n) => {
        const other = people[classmate % people.length];
        const name = {
          kept: `hw-${idAt(copies)}.ipynb`,
          plain: "homework (1).ipynb",
          "own id": `${idAt(place)}.ipynb`,
          classmate: `Student ${other.last} hw-${idAt(classmate)}.ipynb`,
          disguise: PLATFORMS.canvas.path(other, 0, "hw.ipynb"),
        }[naming];
        const mark = isBlank ? 0 : 10 * p.number + n;
        files[platform.path(p, n, name)] = course.work(copies % people.length, mark);
        return mark;
      }),
    );
    course.handIn(isZipped ? { "download.zip": zipOf(files) } : files);
    const { rows } = await course.graded({ outOf: 100 });

    const finished: number[] = [];
    rows.forEach(({ status, total }, place) => {
      const sent = marks[place];
      if (status.startsWith("needs the teacher")) return void seen.flagged++;
      // A student who is called missing and did send something is at least listed as a stray.
      if (status === "missing") {
        const label = platform.path(people[place], 0, "").match(/700\d|4010\d|u_\d/)[0];
        if (sent.length > 0) expect(course.read("report.html")).toContain(label);
        return;
      }
      expect(status).toBe("marked");
      const isOrdered = platform === PLATFORMS.blackboard;
      const worked = sent.filter(Boolean);
      expect(Number(total)).toBe(isOrdered ? sent.at(-1) : (worked[0] ?? sent[0]));
      if (!isOrdered) expect(worked.length).toBeLessThan(2);
      finished.push(Number(total));
      seen.marked++;
    });
    const uploaded = course
      .sheet("upload.csv")
      .filter((row) => !row.Student?.includes("Points Possible"))
      .map((row) => Number(row.Grade ?? Object.values(row).at(-1)));
    expect(uploaded).toEqual(finished);

    const zip = course.path("feedback.zip");
    for (const [name, page] of Object.entries(
      existsSync(zip) ? unzipSync(readFileSync(zip)) : {},
    )) {
      const place = Number(/_(?:700|4010)(\d)_/.exec(name)![1]) - 1;
      expect(strFromU8(page)).toContain(`${rows[place].total} of 100`);
      expect(marks[place]).toContain(Number(rows[place].total));
      seen.sent++;
    }
  }
  await fc.assert(fc.asyncProperty(generated, holds), { seed: 15, numRuns: 200 });
  // Flagging every row would also satisfy the property.
  expect(Math.min(seen.marked, seen.flagged, seen.sent)).toBeGreaterThan(50);
});
