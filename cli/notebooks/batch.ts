/** What `run` and `check` share: executing notebooks side by side, and reporting on them. */
import { dirname } from "node:path";
import { tally } from "../../lib/notebook/claims/finding.js";
import type { ClaimRecord } from "../../lib/notebook/records.js";
import { messageOf } from "../../lib/support/checks.js";
import { counted } from "../../lib/support/number-text.js";
import { mapPool } from "../pool.js";
import { Board } from "./board.js";
import { executeNotebook } from "./execute.js";
import type { Notebook } from "./format.js";
import { claimsOf, figuresOf } from "./records.js";
import type { Source } from "./source.js";

export interface BatchOptions {
  jobs: number;
  /** Seconds for each cell. */
  timeout: number;
}

/**
 * Executes each source and hands the result to `finish`, which may throw. One failure does not stop
 * the others; when all have ended, the failures are thrown together.
 */
export async function executeAll(
  sources: readonly Source[],
  { jobs, timeout }: BatchOptions,
  finish: (source: Source, executed: Notebook) => void | Promise<void>,
): Promise<void> {
  const board = new Board(sources.map(({ files }) => files.name));
  const claims: ClaimRecord[] = [];
  const failures: string[] = [];
  // The longest go first, so that no core is left with a long one at the end.
  const queue = sources.toSorted((a, b) => b.notebook.cells.length - a.notebook.cells.length);
  await mapPool(queue, jobs, async (source) => {
    const { name, path } = source.files;
    const start = performance.now();
    try {
      const executed = await executeNotebook(source.notebook, {
        cwd: dirname(path),
        timeLimit: timeout,
        onProgress: (progress) => board.update(name, progress),
      });
      claims.push(...claimsOf(executed));
      await finish(source, executed);
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      const made = [counted(figuresOf(executed).length, "figure"), claimsText(claimsOf(executed))];
      board.finish(name, true, `${made.join(", ")} in ${seconds} s`);
    } catch (error) {
      board.finish(name, false, "failed");
      failures.push(`${name}: ${messageOf(error).replaceAll("\n", "\n  ")}`);
    }
  });
  board.close();
  if (claims.length > 0) console.log(`\nIn all, ${claimsText(claims)}.`);
  if (failures.length > 0) throw new Error(failures.sort().join("\n\n"));
}

/** Throws if any claim of the notebook failed. */
export function checkClaims(executed: Notebook): void {
  const failed = claimsOf(executed).filter((claim) => claim.verdict === "failed");
  if (failed.length === 0) return;
  const lines = failed.map(
    ({ id, where, statement, stated, computed }) =>
      `${id} (${where}): ${statement}\n  stated ${stated}, computed ${computed}`,
  );
  throw new Error([`${counted(failed.length, "claim")} failed.`, ...lines].join("\n"));
}

function claimsText(claims: readonly ClaimRecord[]): string {
  return counted(claims.length, "claim") + (claims.length > 0 ? ` (${tally(claims)})` : "");
}
