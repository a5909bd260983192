import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { outputOf, ROOT } from "./peer.js";
import { agree, type Benchmark, brief, line, timed } from "./report.js";
import { inScratchFolder } from "./scratch.js";

const STUDENTS = 100;
const NOTEBOOK = "01-baulking";

interface Stored {
  cells: { id: string; source: unknown; metadata: { nbgrader?: { solution: boolean } } }[];
}

const read = (path: string): Stored => JSON.parse(readFileSync(path, "utf8")) as Stored;

function queuebook(label: string, ...words: string[]): { seconds: number; result: string } {
  const command = [join(ROOT, "bin", "queuebook.js"), ...words];
  const run = timed(() => outputOf(process.execPath, command, ROOT), 1);
  line(label, `${brief(run.seconds)} s`);
  return run;
}

/** Every student hands in the model solutions, which work on their own numbers. */
function handIn(course: string): void {
  const model = read(join(course, "key", "nbgrader", `${NOTEBOOK}.ipynb`)).cells;
  const answers = model.filter(({ metadata }) => metadata.nbgrader?.solution);
  for (const file of readdirSync(join(course, "handout"))) {
    const notebook = read(join(course, "handout", file));
    const cells = notebook.cells.map((cell) => answers.find(({ id }) => id === cell.id) ?? cell);
    writeFileSync(join(course, "submitted", file), JSON.stringify({ ...notebook, cells }));
  }
}

function measure(folder: string): void {
  const [roster, course] = [join(folder, "roster.csv"), join(folder, "course")];
  const ids = Array.from({ length: STUDENTS }, (_, k) => `s${1000 + k}`);
  writeFileSync(roster, ["id", ...ids].join("\n"));
  queuebook("assign", "assign", NOTEBOOK, "--roster", roster, "--secret", "bench", "--out", course);
  handIn(course);
  const { result } = queuebook("grade, two at a time", "grade", course, "--jobs", "2");
  queuebook("grade again, with nothing changed", "grade", course);

  // The columns of the summary are: points, mean, full, part, none and to mark.
  const rows = [...result.matchAll(/^\S+ +\d+ +\S+ +(\d+) +\d+ +\d+ +(\d+)$/gm)];
  const short = rows.map(([, full, waiting]) => STUDENTS - Number(full) - Number(waiting));
  agree("most students short of a full mark", Math.max(...short), 0);
}

export const benchmark: Benchmark = {
  title: `${STUDENTS} submissions of the exercises in ${NOTEBOOK}`,
  run: () => inScratchFolder(measure),
};
