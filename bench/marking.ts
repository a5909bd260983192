import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { outputOf, python, ROOT } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed } from "./report.js";
import { inScratchFolder } from "./scratch.js";

const STUDENTS = 100;
const NOTEBOOK = "01-baulking";
const JOBS = 2;

interface Stored {
  cells: { id: string; source: unknown; metadata: { nbgrader?: { solution: boolean } } }[];
}

const read = (path: string): Stored => JSON.parse(readFileSync(path, "utf8")) as Stored;

function queuebook(...words: string[]): { seconds: number; result: string } {
  const command = [join(ROOT, "bin", "queuebook.js"), ...words];
  return timed(() => outputOf(process.execPath, command, ROOT), 1);
}

/** Every student hands in the model solutions, which work on their own numbers. */
function handIn(course: string): void {
  const model = read(join(course, "key", "nbgrader", `${NOTEBOOK}.ipynb`)).cells;
  const answers = model.filter(({ metadata }) => metadata.nbgrader?.solution);
  const key = readFileSync(join(course, "key", "assignment.json"), "utf8");
  // A student imports what their own answers need.
  const { imports: source } = JSON.parse(key) as { imports: string };
  const own = {
    cell_type: "code",
    id: "own",
    metadata: {},
    source,
    outputs: [],
    execution_count: null,
  };
  for (const file of readdirSync(join(course, "handout")).filter((f) => f.endsWith(".ipynb"))) {
    const notebook = read(join(course, "handout", file));
    const cells = notebook.cells.map((cell) => answers.find(({ id }) => id === cell.id) ?? cell);
    writeFileSync(
      join(course, "submitted", file),
      JSON.stringify({ ...notebook, cells: [own, ...cells] }),
    );
  }
}

/** It starts our kernel as Jupyter does, with types checked, and runs no hidden test. */
function nbgrader(folder: string, submitted: string, ours: number): void {
  process.env.JUPYTER_DATA_DIR = folder;
  queuebook("lab", "--install-kernel");
  const input = { submitted, jobs: JOBS };
  const peer = python<{ seconds: number; right: number; errors: number }>(
    "nbgrader",
    "marking.py",
    input,
  );
  if (!peer) return;
  line("nbgrader's executor, two at a time", `${brief(peer.seconds)} s`);
  line("grade is faster by", `${brief(peer.seconds / ours)} ×`);
  agree("notebooks in which it missed a visible check", STUDENTS - peer.right, 0);
  agree("cells that failed under it", peer.errors, 0);
}

function measure(folder: string): void {
  const [roster, course] = [join(folder, "roster.csv"), join(folder, "course")];
  const ids = Array.from({ length: STUDENTS }, (_, k) => `s${1000 + k}`);
  writeFileSync(roster, ["id", ...ids].join("\n"));
  const assigned = queuebook(
    "assign",
    NOTEBOOK,
    "--roster",
    roster,
    "--secret",
    "bench",
    "--out",
    course,
  );
  line("assign", `${brief(assigned.seconds)} s`);
  handIn(course);
  const { result, seconds } = queuebook("grade", course, "--jobs", String(JOBS));
  target("grade, two at a time", seconds, { atMost: 60, unit: "s" });
  line("grade again, with nothing changed", `${brief(queuebook("grade", course).seconds)} s`);

  // The columns of the summary are: points, mean, full, part, none and to mark.
  const rows = [...result.matchAll(/^\S+ +\d+ +\S+ +(\d+) +\d+ +\d+ +(\d+)$/gm)];
  const short = rows.map(([, full, waiting]) => STUDENTS - Number(full) - Number(waiting));
  agree("most students short of a full mark", Math.max(...short), 0);
  const gradebook = readFileSync(join(course, "gradebook.csv"), "utf8");
  agree("rows that need the teacher", gradebook.split("needs the teacher").length - 1, 0);
  nbgrader(folder, join(course, "submitted"), seconds);
}

export const benchmark: Benchmark = {
  title: `${STUDENTS} submissions of the exercises in ${NOTEBOOK}`,
  run: () => inScratchFolder(measure),
};
