import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { sum } from "d3-array";
import { toSpreadsheetCsv } from "../../lib/support/csv.js";
import { checkUnedited, digestsOf, isEdited, removeStale } from "../../lib/node/edit-guard.js";
import { writeAtomic } from "../../lib/node/files.js";
import { toNumber } from "../../lib/notebook/exercises/answers.js";
import { progress } from "../../lib/notebook/progress.js";
import { quote } from "../../lib/support/checks.js";
import { counted } from "../../lib/support/number-text.js";
import { createNotebook, formatNotebook, type Notebook } from "../notebooks/format.js";
import { findNotebook } from "../notebooks/locate.js";
import { readSource } from "../notebooks/source.js";
import { earlierSelves } from "./directory.js";
import { solveFor } from "./expectations.js";
import { handout } from "./handout.js";
import {
  COURSEWORK_VERSION,
  expectationsOf,
  fileStem,
  readKey,
  writeKey,
  type Key,
} from "./key.js";
import { outline, type Outline } from "./outline.js";
import { handoutZip } from "./platforms/parcels.js";
import { copyingRisks, rehearseBlank, rehearseSolved } from "./rehearsal.js";
import { readRoster, wholeId, type Person, type Roster, type RosterOptions } from "./roster.js";
import type { Limits } from "./steps.js";
import { workbook, workbookWarning } from "./workbook.js";

export interface AssignOptions extends RosterOptions, Limits {
  out: string;
  roster?: string;
  secret?: string;
}

type Files = Map<string, string | Uint8Array>;

const HANDOUT_ZIP = "handout.zip";

/** Each student's parameters and marked values. */
function answerSheet(key: Key): string {
  const rows = key.students.map((student): [string, unknown][] => [
    ["id", student.id],
    ["name", student.name],
    ...student.given.flatMap((values) => Object.entries(values)),
    ...expectationsOf(key, student).flatMap((expectations, index) =>
      expectations.flatMap(({ inputs, expected }, part): [string, unknown][] => {
        const heading = key.exercises[index].name + (expectations.length > 1 ? ` ${part + 1}` : "");
        return inputs ? [] : [[heading, toNumber(expected) ?? expected]];
      }),
    ),
  ]);
  const header = rows[0].map(([heading]) => heading);
  return toSpreadsheetCsv(
    header,
    rows.map((row) => row.map(([, value]) => value)),
  );
}

/** By path within the folder, with "/" between its parts. */
function filesFor(key: Key, notebook: Notebook, { solved }: Outline): Files {
  const zip = handoutZip(key);
  return new Map<string, string | Uint8Array>([
    ...(zip ? [[HANDOUT_ZIP, zip] as const] : []),
    ...key.students.map((student): [string, string] => [
      `handout/${fileStem(key, student.id)}.ipynb`,
      formatNotebook(handout(key, student)),
    ]),
    ["handout/workbook.html", workbook({ name: key.name, title: key.title })],
    ["key/answers.csv", answerSheet(key)],
    ["key/solutions.ipynb", formatNotebook(createNotebook(notebook.cells))],
    [`key/nbgrader/${key.name}.ipynb`, formatNotebook(createNotebook(solved))],
  ]);
}

/** Once work has been handed in, the numbers that it was done for must stay. */
function checkParametersStay(folder: string, before: Key, key: Key): void {
  const submitted = join(folder, "submitted");
  if (!existsSync(submitted) || readdirSync(submitted).every((name) => name.startsWith(".")))
    return;
  const changed = earlierSelves(key.students, before.students).some(
    (self, index) =>
      self && JSON.stringify(self.given) !== JSON.stringify(key.students[index].given),
  );
  if (!changed && (before.secret === undefined) === (key.secret === undefined)) return;
  throw new Error(
    `Work has been handed in to ${folder}, and this would change the parameters it was done for. ` +
      "Keep the same roster, secret and ranges, or choose another --out.",
  );
}

/** A student's numbers follow from their id, so that stays when the roster's columns change. */
function withEarlierIds(people: Person[], before: Key | undefined, idColumn?: string): Person[] {
  return earlierSelves(people, before?.students ?? []).map((self, index) => {
    const { id, aliases = [] } = people[index];
    const isChosen = idColumn !== undefined && wholeId(self?.id ?? "") !== id;
    if (!self || self.id === id || isChosen) return people[index];
    const others = [id, ...aliases].filter((alias) => alias !== self.id);
    return { ...people[index], id: self.id, aliases: others };
  });
}

/** Replaces only what an earlier `assign` wrote and nobody has touched since. */
function writeFiles(folder: string, key: Key, files: Files, before?: Key): void {
  const [earlier, digests] = [before?.files ?? {}, digestsOf(files)];
  // An edited file is in the way only if there is something new to put in its place.
  const changed = new Map([...files].filter(([path]) => digests[path] !== earlier[path]));
  checkUnedited(folder, changed, earlier, "Move it away, or choose another --out.");
  removeStale(folder, files, earlier);
  for (const [path, text] of files) {
    if (!isEdited(join(folder, path), earlier[path])) writeAtomic(join(folder, path), text);
  }
  writeKey(folder, { ...key, files: digests });
  mkdirSync(join(folder, "submitted"), { recursive: true });
}

export async function assign(notebookName: string, options: AssignOptions): Promise<void> {
  const { out, roster } = options;
  if (options.secret !== undefined && (roster === undefined || options.secret === "")) {
    throw new Error(
      "--secret takes some text, and needs --roster: it decides each student's parameters.",
    );
  }
  if (existsSync(out) && !statSync(out).isDirectory()) throw new Error(`${out} is not a folder.`);
  const files = findNotebook(notebookName, { orBundled: true });
  const { name } = files;
  const before = readKey(out);
  if (before && before.name !== name) {
    throw new Error(`${out} holds the assignment ${quote(before.name)}. Choose another --out.`);
  }
  const { notebook } = readSource(files);
  const parts = outline(notebook, name);
  const everybody: Roster = { people: [{ id: "", name: "" }], warnings: [] };
  const { layout, warnings, ...read } =
    roster === undefined ? everybody : readRoster(roster, options);
  const people = withEarlierIds(read.people, before, options.idColumn);
  const secret =
    roster === undefined
      ? undefined
      : (options.secret ?? before?.secret ?? randomBytes(16).toString("hex"));

  const bar = progress("Solving for each student", people.length);
  const timeLimit = 10 * options.timeout;
  const students = await solveFor(people, parts, {
    name,
    secret,
    timeLimit,
    onSolved: () => bar.advance(),
  }).finally(() => bar.finish());
  const { title, blank: cells, exercises, imports } = parts;
  const key = {
    version: COURSEWORK_VERSION,
    name,
    title,
    secret,
    cells,
    exercises,
    imports,
    students,
    roster: layout,
    files: {},
  };
  if (before) checkParametersStay(out, before, key);
  const rehearsals = await Promise.allSettled([
    rehearseBlank(key, options),
    rehearseSolved(key, parts, options),
  ]);
  for (const rehearsal of rehearsals) if (rehearsal.status === "rejected") throw rehearsal.reason;
  writeFiles(out, key, filesFor(key, notebook, parts), before);

  const notes = [...warnings, ...copyingRisks(key), workbookWarning(parts.answered)];
  for (const note of notes.filter(Boolean)) console.warn(`note: ${note}`);
  const points = sum(exercises, (exercise) => exercise.points);
  console.log(`${name}: ${counted(exercises.length, "exercise")}, ${counted(points, "point")}.`);
  console.log(
    `Hand out  ${join(out, "handout")} (${counted(students.length, "notebook")}, and workbook.html for everybody)`,
  );
  if (layout?.worksheet)
    console.log(`  or give Moodle ${join(out, HANDOUT_ZIP)}, as feedback files`);
  console.log(`Keep      ${join(out, "key")} (the answers, and all that marking needs)`);
  console.log(
    `Put what comes back in ${join(out, "submitted")}, then run: queuebook grade "${out}"`,
  );
}
