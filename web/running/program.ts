import { compileCell, CompileError, type CompiledCell } from "../../lib/notebook/cells/index.js";
import { PAGE_MODULES } from "../../lib/notebook/document/live.js";
import { messageOf } from "../../lib/support/checks.js";
import type { Failure } from "../worker/messages.js";

/** A cell as a page can run it. */
export interface Program {
  source: string;
  /** Without the imports that need Node. If there is a `failure`, it is the last that compiled. */
  compiled: CompiledCell;
  failure?: Failure;
  /** The names that those imports would have defined, each with its module. */
  fromNode: Map<string, string>;
  /** The names that it defines other than by importing them. */
  declares: string[];
}

export function programOf(source: string, label: string, earlier?: Program): Program {
  let cell: CompiledCell;
  try {
    cell = compileCell(source);
  } catch (error) {
    const places = error instanceof CompileError ? [{ cell: label, line: error.line }] : [];
    const failure = { name: "CompileError", message: messageOf(error), places };
    return { ...(earlier ?? programOf("", label)), source, failure };
  }
  const imported = cell.imports.flatMap(({ specifier, names }) =>
    names.map(({ local }): [string, string] => [local, specifier]),
  );
  const isHere = (specifier: string): boolean => PAGE_MODULES.some((name) => name === specifier);
  // An import of no name is made for its effect, so the cell cannot go on without it.
  const imports = cell.imports.filter(({ specifier, names }) => isHere(specifier) || !names.length);
  return {
    source,
    compiled: { ...cell, imports },
    fromNode: new Map(imported.filter(([, specifier]) => !isHere(specifier))),
    declares: cell.defines.filter((name) => !imported.some(([local]) => local === name)),
  };
}
