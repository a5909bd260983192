import type { ProgressRecord } from "../../lib/notebook/records.js";
import { quote } from "../../lib/support/checks.js";
import { Kernel } from "../kernel/client.js";
import { TypeChecker } from "../kernel/types/checker.js";
import type { Cell, Notebook } from "./format.js";
import { claimsOf, figuresOf } from "./records.js";

export interface Progress {
  /** Code cells finished, and in all. */
  done: number;
  total: number;
  /** What the running cell says of its own work. */
  task?: ProgressRecord;
}

export interface ExecuteNotebookOptions {
  cwd: string;
  /** Seconds for each cell. */
  timeLimit: number;
  onProgress?(progress: Progress): void;
}

/** One checker serves every notebook, so TypeScript and the library's types are read only once. */
const checker = new TypeChecker();

/** Runs every code cell in a fresh kernel. The first failure throws, naming the cell and cause. */
export async function executeNotebook(
  notebook: Notebook,
  { cwd, timeLimit, onProgress = () => {} }: ExecuteNotebookOptions,
): Promise<Notebook> {
  const cells = notebook.cells.map((cell) => ({ ...cell }));
  const code = cells.filter((cell) => cell.cell_type === "code" && cell.source.trim() !== "");
  const total = code.length;
  onProgress({ done: 0, total });
  const failed = (cell: Cell, why: string): Error =>
    new Error(`${describeCell(cells, cell)} failed.\n${why}`);
  const faults = checker.check(
    cwd,
    code.map(({ source }) => checker.cell(source)),
  );
  async function checkTypes(count: number): Promise<void> {
    for (const [index, cell] of code.slice(0, count).entries()) {
      const found = await faults[index];
      if (found.length > 0) throw failed(cell, `CompileError: ${found.join("\n")}`);
    }
  }

  const kernel = await Kernel.start({ cwd, checkTypes: false });
  async function runCells(): Promise<void> {
    for (const [done, cell] of code.entries()) {
      onProgress({ done, total });
      const { status, cause, error, outputs } = await kernel.execute(cell.source, {
        label: `cell ${cells.indexOf(cell) + 1}`,
        timeLimit,
        onProgress: (task) => onProgress({ done, total, task }),
      });
      // One more exchange lets through an error that the last cell left for a moment later.
      if (status === "ok" && done === total - 1) await kernel.execute("", { timeLimit });
      const thrown = kernel.lateError ?? error;
      if (thrown || status !== "ok") {
        // A wrong type, in this cell or before it, is the likelier cause and the clearer message.
        await checkTypes(done + 1);
        const advice = status === "timeout" ? " Allow it longer with --timeout." : "";
        throw failed(cell, thrown?.traceback.join("\n") ?? cause + advice);
      }
      Object.assign(cell, { outputs, execution_count: done + 1 });
    }
  }
  try {
    // TypeScript takes a second to start, so the cells do not wait for it.
    await Promise.all([checkTypes(total), runCells()]);
  } finally {
    await kernel.kill();
  }
  const executed = { ...notebook, cells };
  checkUnique("figures", figuresOf(executed));
  checkUnique("claims", claimsOf(executed));
  return executed;
}

/** A cell as a message names it: by its place among all cells, and its first line of code. */
export function describeCell(cells: readonly Cell[], cell: Cell): string {
  const lines = cell.source.trim().split("\n");
  const first = (lines.find((line) => !/^\s*(\/\/|$)/.test(line)) ?? lines[0]).trim();
  const opening = first.length > 60 ? `${first.slice(0, 59)}…` : first;
  return `Cell ${cells.indexOf(cell) + 1} (${opening})`;
}

function checkUnique(kind: string, records: readonly { id: string }[]): void {
  const seen = new Set<string>();
  for (const { id } of records) {
    // Some file systems ignore case.
    if (seen.has(id.toLowerCase())) throw new Error(`Two ${kind} have the id ${quote(id)}.`);
    seen.add(id.toLowerCase());
  }
}
