import { mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { printable } from "../../lib/notebook/live-lines.js";
import { progress } from "../../lib/notebook/progress.js";
import { messageOf } from "../../lib/support/checks.js";
import { counted } from "../../lib/support/number-text.js";
import { textTable } from "../../lib/support/text-table.js";
import { mapPool } from "../pool.js";
import { decisionsIn, type Decisions } from "./decisions.js";
import { readGradebook, type Gradebook } from "./gradebook.js";
import { KEY_FILE, readKey, type Key } from "./key.js";
import { fingerprintOf, Ledger } from "./ledger.js";
import { markSubmission, type Marking } from "./marking.js";
import { targetOf, type UploadOptions } from "./platforms/upload.js";
import { publish, type Graded } from "./publish.js";
import { isFinished, resultOf, statusOf, type Result } from "./results.js";
import type { Limits } from "./steps.js";
import { entriesOf, findSubmissions, type Entry } from "./submissions/entries.js";
import { doubtLines, HOW_TO_SETTLE, linesAbout } from "./summary.js";
import { summarise, SUMMARY_HEADINGS, summaryRow } from "./summary.js";

export interface GradeOptions extends Limits, UploadOptions {
  jobs: number;
  encoding?: string;
  retry?: boolean;
}

function unmarked(key: Key, points: 0 | null): Marking {
  const marks = key.exercises.map(() => ({ points, remarks: [] }));
  return { marks, notes: [], failures: [], interrupted: false };
}

/** Marks into the ledger, or into `failed` if the fault is this machine's and not the student's. */
async function markAll(
  key: Key,
  due: ReadonlyMap<string, Entry>,
  options: GradeOptions,
  [ledger, failed]: [Ledger, Map<string, Marking>],
): Promise<void> {
  const bar = progress("Marking", due.size);
  await mapPool(
    [...due],
    options.jobs,
    async ([fingerprint, { student, handedTo, cells = [] }]) => {
      // A copied file keeps the parameters that it came with, and is marked against its sender's.
      const asMarked = { ...handedTo, expectations: student.expectations };
      await markSubmission(key, asMarked, cells, options).then(
        (marking) => ledger.keep(fingerprint, marking),
        (error: unknown) => {
          const text = `It could not be run, and will be tried again next time: ${messageOf(error)}`;
          failed.set(fingerprint, { ...unmarked(key, null), doubts: [{ label: "not run", text }] });
        },
      );
      bar.advance();
    },
  ).finally(() => bar.finish());
}

function notesOnGradebook(folder: string, { orphans }: Gradebook): string[] {
  const [csv, xlsx] = ["csv", "xlsx"].map(
    (type) => statSync(join(folder, `gradebook.${type}`), { throwIfNoEntry: false })?.mtimeMs ?? 0,
  );
  return [
    ...orphans.map(({ id }) => `${id}: This row of the gradebook matches no student; it was kept.`),
    ...(xlsx > csv ? ["gradebook.xlsx is not read. Save what you typed as gradebook.csv."] : []),
  ];
}

async function markClass(
  folder: string,
  key: Key,
  ledger: Ledger,
  options: GradeOptions,
): Promise<Graded> {
  const target = targetOf(key, ledger.upload);
  const submitted = join(folder, "submitted");
  mkdirSync(submitted, { recursive: true });
  const found = findSubmissions(submitted, key, new Set(ledger.students.keys()));
  const failed = new Map<string, Marking>();
  // The gradebook is read first, to refuse a mistyped mark at once, and again after marking, to
  // keep what was typed meanwhile.
  for (;;) {
    const path = join(folder, "gradebook.csv");
    const book = readGradebook(path, key.exercises, found.people, options.encoding);
    const decided = (id: string, now?: [string, number | null][]): Decisions =>
      decisionsIn(book.rows.get(id), ledger.students.get(id), now);
    const chosen = new Map(found.people.map(({ id }) => [id, decided(id).chosen]));
    const { entries, strays } = entriesOf(found, key, chosen);
    const prints = entries.map((entry) => (entry.cells ? fingerprintOf(key, entry, options) : ""));
    const due = new Map(prints.map((print, index) => [print, entries[index]]));
    for (const done of ["", ...ledger.markings.keys(), ...failed.keys()]) due.delete(done);
    if (due.size > 0) {
      await markAll(key, due, options, [ledger, failed]);
      continue;
    }
    const results = entries.map((entry, index) => {
      const marking =
        entry.cells && (failed.get(prints[index]) ?? ledger.markings.get(prints[index]));
      const { marks } = marking ?? unmarked(key, entry.undecided ? null : 0);
      const now = marks.map(({ points }, i): [string, number | null] => [
        key.exercises[i].name,
        points,
      ]);
      const comment = book.rows.get(entry.id)?.extras.get("comment") ?? "";
      return resultOf(
        entry,
        marking ?? { ...unmarked(key, 0), marks },
        decided(entry.id, now),
        comment,
      );
    });
    const about = results.flatMap((result) => linesAbout(result, key.exercises));
    const lines = [...about, ...strays, ...found.notes, ...notesOnGradebook(folder, book)];
    const fingerprints = prints.map((print) => (failed.has(print) ? "" : print));
    return { key, results, fingerprints, book, target, lines };
  }
}

function printSummary(
  folder: string,
  { key, results, lines, target }: Graded,
  files: string[],
): void {
  const { exercises } = key;
  const rows = summarise(exercises, results).map(summaryRow);
  const numeric = SUMMARY_HEADINGS.map((_, column) => column > 0);
  const count = (test: (result: Result) => unknown): number => results.filter(test).length;
  const open = results.flatMap((result) => doubtLines(result, exercises));
  const finished = count((result) => isFinished(result, exercises));
  const rest =
    finished < results.length ? " The rest are missing, unreadable or wait for you." : "";
  const paragraphs = [
    lines.map(printable),
    [textTable({ headings: SUMMARY_HEADINGS, rows, numeric })],
    open.length > 0 ? ["These need you:", ...open.map(printable), HOW_TO_SETTLE] : [],
    [
      `Marked ${count(({ cells }) => cells)} of ${counted(results.length, "student")}.`,
      `Wrote ${files.slice(0, -1).join(", ")} and ${files.at(-1)} in ${folder}.`,
      printable(
        `upload.csv holds ${counted(finished, "student")}.${rest} ${target.notes.join(" ")}`,
      ),
      count(({ marking }) => marking.interrupted) > 0 &&
        "Work that met a limit is not run again unless you give --retry, or change the limit.",
      count((result) => statusOf(result, exercises) === "awaits written marks") > 0 &&
        "Read the written answers in report.html, type their marks into gradebook.csv, and grade again.",
    ].filter(Boolean),
  ];
  console.log(paragraphs.flatMap((each) => (each.length ? [each.join("\n")] : [])).join("\n\n"));
}

export async function grade(folder: string, options: GradeOptions): Promise<void> {
  const key = readKey(folder);
  if (!key) {
    throw new Error(
      `${folder} has no ${KEY_FILE}. Give the folder that "queuebook assign --out" wrote.`,
    );
  }
  if (options.outOf === Infinity) throw new Error("--out-of is Infinity; it must be a number.");
  const ledger = new Ledger(folder);
  const { column = ledger.upload.column, outOf } = options;
  // A scale belongs to the column that it was given for.
  const earlierScale = column === ledger.upload.column ? ledger.upload.outOf : undefined;
  ledger.upload = { column: column || undefined, outOf: outOf ?? earlierScale };
  for (const [fingerprint, { interrupted }] of ledger.markings) {
    if (options.retry && interrupted) ledger.markings.delete(fingerprint);
  }
  const graded = await markClass(folder, key, ledger, options);
  printSummary(folder, graded, publish(folder, ledger, graded));
}
