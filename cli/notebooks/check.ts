import { existsSync } from "node:fs";
import { checkClaims, executeAll, type BatchOptions } from "./batch.js";
import { difference } from "./compare.js";
import { describeCell } from "./execute.js";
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

/** Reruns notebooks and throws if what is stored differs from what they give. It writes nothing. */
export async function check(names: readonly string[], options: CheckOptions): Promise<void> {
  const sources = findNotebooks(names).map((files) => readSource(files));
  const problems = sources.flatMap(outOfStep);
  if (problems.length > 0) throw stale(problems, "queuebook run");
  await executeAll(sources, options, (source, executed) => {
    checkClaims(executed);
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

function outputDifferences(stored: Notebook, executed: Notebook, tolerance: number): string[] {
  const contents = ({ outputs = [] }: Cell): unknown[] =>
    outputs.map((output) => ("data" in output ? output.data : output));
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
