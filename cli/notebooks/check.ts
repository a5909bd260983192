import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { PROGRESS_MIME, VEGA_LITE_MIME } from "../../lib/notebook/records.js";
import { checkClaims, executeAll, type BatchOptions } from "./batch.js";
import { difference } from "./compare.js";
import { describeCell, executeNotebook } from "./execute.js";
import { readText, unixLines, type Cell, type Notebook } from "./format.js";
import { findNotebooks, shown } from "./locate.js";
import {
  claimRows,
  claimsPath,
  figureFiles,
  retiredNotebooks,
  staleFiles,
  storedClaimRows,
} from "./results.js";
import { readSource, type Source } from "./source.js";

export interface CheckOptions extends BatchOptions {
  tolerance: number;
}

const MOST_LISTED = 10;
/** Two rows in a random order come the same way every other time. */
const TRIES_AT_REORDERING = 8;

/** Reruns notebooks and throws if what is stored differs from what they give. It writes nothing. */
export async function check(names: readonly string[], options: CheckOptions): Promise<void> {
  const sources = findNotebooks(names).map((files) => readSource(files));
  const problems = sources.flatMap(outOfStep);
  if (problems.length > 0) throw stale(problems, "queuebook run");
  await executeAll(sources, options, async (source, executed) => {
    checkClaims(executed);
    await checkRepeatable(source, executed, options);
    const found = [
      ...outputDifferences(source.stored as Notebook, executed, options.tolerance),
      ...fileDifferences(source, executed, options.tolerance),
    ];
    if (found.length > 0) throw stale(found, `queuebook run ${source.files.name}`);
  });
  console.log("The stored results are up to date.");
}

function stale(problems: readonly string[], remedy: string): Error {
  const more = problems.length > MOST_LISTED ? [`and ${problems.length - MOST_LISTED} more.`] : [];
  const lines = [...problems.slice(0, MOST_LISTED), ...more];
  return new Error(
    [`The stored results are stale. Update them with "${remedy}".`, ...lines].join("\n"),
  );
}

function outOfStep({ files, stored, edited }: Source): string[] {
  if (!stored) return [`${shown(files.path)} is missing.`];
  return edited ? [`${shown(files.path)} and ${shown(files.twin)} differ.`] : [];
}

/** A cell's outputs, without what JupyterLab keeps: progress bars, and a picture of each chart. */
function contents({ outputs = [] }: Cell): unknown[] {
  return outputs.flatMap((output): unknown => {
    if (!("data" in output)) return output;
    if (PROGRESS_MIME in output.data) return [];
    return VEGA_LITE_MIME in output.data ? { ...output.data, "image/png": undefined } : output.data;
  });
}

const wordsIn = (cell: Cell): string =>
  String(
    JSON.stringify(contents(cell))
      .replaceAll("\\n", " ")
      .match(/[\p{L}\p{N}]+/gu)
      ?.sort(),
  );

/** Throws if the first cell that differs from what is stored also differs between fresh runs. */
async function checkRepeatable(
  { files, stored }: Source,
  executed: Notebook,
  { tolerance, timeout }: CheckOptions,
): Promise<void> {
  const [old, now] = [(stored as Notebook).cells, executed.cells];
  const differs = (a: Cell, b: Cell): string | undefined =>
    difference(contents(a), contents(b), tolerance);
  const index = now.findIndex((cell, i) => differs(old[i], cell));
  if (index < 0 || !old[index].outputs?.length) return;
  const isReordered = wordsIn(old[index]) === wordsIn(now[index]);
  const upToIt = { ...executed, cells: now.slice(0, index + 1) };
  for (let tries = isReordered ? TRIES_AT_REORDERING : 1; tries > 0; tries--) {
    const again = await executeNotebook(upToIt, { cwd: dirname(files.path), timeLimit: timeout });
    if (!differs(now[index], again.cells[index])) continue;
    const remedy = isReordered
      ? "Its rows come in another order each time: sort them, as after a polars groupBy."
      : "Give each random draw a seed, sort after a polars groupBy, and show no times or dates.";
    throw new Error(
      `${describeCell(now, now[index])}: its output differs from run to run, so no stored result can match it.\n${remedy}`,
    );
  }
}

function outputDifferences(stored: Notebook, executed: Notebook, tolerance: number): string[] {
  return executed.cells.flatMap((cell, index) => {
    const found = difference(contents(stored.cells[index]), contents(cell), tolerance);
    return found ? `${describeCell(executed.cells, cell)}: ${found}` : [];
  });
}

function fileDifferences(
  { files, stored }: Source,
  executed: Notebook,
  tolerance: number,
): string[] {
  const contents = figureFiles(files, executed);
  const changed = [...contents].flatMap(([path, content]) => {
    if (!existsSync(path)) return `${shown(path)} is missing.`;
    const found = difference(readText(path), unixLines(content), tolerance);
    return found ? `${shown(path)}: ${found}` : [];
  });
  const left = staleFiles(files, contents, stored).map((path) => `${shown(path)} is left over.`);
  const claims = difference(
    storedClaimRows(files.root, files.name),
    claimRows(files.name, executed).map(unixLines),
    tolerance,
  );
  const inClaims = [
    ...(claims ? [claims] : []),
    ...retiredNotebooks(files.root).map((name) => `the notebook ${name} no longer exists.`),
  ];
  return [
    ...changed,
    ...left,
    ...inClaims.map((text) => `${shown(claimsPath(files.root))}: ${text}`),
  ];
}
