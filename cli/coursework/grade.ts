import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeAtomic } from "../../lib/node/files.js";
import { printable } from "../../lib/notebook/live-lines.js";
import { progress } from "../../lib/notebook/progress.js";
import { messageOf } from "../../lib/support/checks.js";
import { counted } from "../../lib/support/number-text.js";
import { textTable } from "../../lib/support/text-table.js";
import { mapPool } from "../pool.js";
import { readGradebook, writeGradebook, type Gradebook, type Result } from "./gradebook.js";
import { fileStem, KEY_FILE, readKey, type Key } from "./key.js";
import { markSubmission, type Marking } from "./marking.js";
import { fingerprintOf, recall, remember, typedMarks, type Remembered } from "./ledger.js";
import { feedbackPage, reportPage } from "./pages.js";
import type { Limits } from "./steps.js";
import { findSubmissions, type Entry } from "./submissions.js";
import { linesAbout, summarise, SUMMARY_HEADINGS, summaryRow } from "./summary.js";

export interface GradeOptions extends Limits {
  jobs: number;
  encoding?: string;
}

function unmarked(key: Key, points: 0 | null, notes: string[]): Marking {
  const marks = key.exercises.map(() => ({ points, remarks: [] }));
  return { marks, notes, failures: [], interrupted: true };
}

async function mark(key: Key, entry: Entry, limits: Limits, last?: Remembered): Promise<Marking> {
  const { cells, student, handedTo } = entry;
  if (!cells) return unmarked(key, 0, []);
  const isCurrent = last?.fingerprint === fingerprintOf(key, entry, limits);
  if (isCurrent && !last.marking.interrupted) return last.marking;
  // A copied file keeps the parameters that it came with, and is marked against its sender's.
  const asMarked = { ...handedTo, expectations: student.expectations };
  return markSubmission(key, asMarked, cells, limits).catch((error: unknown) =>
    unmarked(key, null, [`It could not be marked: ${messageOf(error)}`]),
  );
}

function printSummary(folder: string, key: Key, results: Result[], lines: string[]): void {
  const summaries = summarise(key.exercises, results);
  for (const line of lines) console.log(printable(line));
  if (lines.length > 0) console.log();
  const numeric = SUMMARY_HEADINGS.map((_, column) => column > 0);
  console.log(textTable({ headings: SUMMARY_HEADINGS, rows: summaries.map(summaryRow), numeric }));
  const marked = results.filter(({ cells }) => cells).length;
  console.log(`\nMarked ${marked} of ${counted(results.length, "student")}.`);
  console.log(`Wrote gradebook.csv, report.html and feedback in ${folder}.`);
  if (summaries.some(({ waiting }) => waiting > 0)) {
    console.log(
      "Read the written answers in report.html, type their marks into gradebook.csv, and grade again.",
    );
  }
}

export async function grade(folder: string, options: GradeOptions): Promise<void> {
  const key = readKey(folder);
  if (!key) {
    throw new Error(
      `${folder} has no ${KEY_FILE}. Give the folder that "queuebook assign --out" wrote.`,
    );
  }
  const [submitted, gradebookPath] = [join(folder, "submitted"), join(folder, "gradebook.csv")];
  mkdirSync(submitted, { recursive: true });
  const { entries, strays } = findSubmissions(submitted, key);
  if (strays.length === 0 && entries.every(({ file }) => file === undefined)) {
    throw new Error(`${submitted} is empty. Put the students' notebooks there first.`);
  }
  const earlier = recall(folder);
  const read = (): Gradebook =>
    readGradebook(gradebookPath, key.exercises, entries, options.encoding);
  // Read now, to refuse a mistyped mark at once, and again later, to keep what is typed meanwhile.
  read();

  const bar = progress("Marking", Math.max(entries.length, 1));
  const markings = await mapPool(entries, options.jobs, (entry) =>
    mark(key, entry, options, earlier.get(entry.id)).finally(() => bar.advance()),
  );
  const book = read();
  const results = entries.map((entry, index): Result => {
    const [marking, row] = [markings[index], book.rows.get(entry.id)];
    const computed = new Map(key.exercises.map(({ name }, i) => [name, marking.marks[i].points]));
    const typed = typedMarks(row, earlier.get(entry.id), computed);
    return { ...entry, marking, typed, comment: row?.extras.get("comment") ?? "" };
  });
  writeGradebook(gradebookPath, key.exercises, results, book);
  remember(folder, key, results, options, earlier);

  const lines = [
    ...results.flatMap((result) => linesAbout(result, key.exercises)),
    ...strays,
    ...book.orphans.map(
      ({ id }) => `${id}: This row of the gradebook matches no student; it was kept.`,
    ),
  ];
  for (const result of results) {
    writeAtomic(
      join(folder, "feedback", `${fileStem(key, result.id)}.html`),
      feedbackPage(key, result),
    );
  }
  writeAtomic(join(folder, "report.html"), reportPage(key, results, lines));
  printSummary(folder, key, results, lines);
}
