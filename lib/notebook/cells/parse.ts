import { parse, type Program } from "acorn";
import { transform } from "sucrase";

/** A cell that cannot be run as it is written. Lines and columns count from 1. */
export class CompileError extends Error {
  override name = "CompileError";

  constructor(
    cause: string,
    readonly line: number,
    column?: number,
  ) {
    super(`line ${line}${column === undefined ? "" : `, column ${column}`}: ${cause}`);
  }
}

const NAMESPACE = /^\s*(export\s+)?(namespace|module)\s+[\w$.]+\s*\{/;

/** Sucrase drops a namespace with all that is in it. */
function refuseNamespaces(source: string, javascript: string): void {
  const after = javascript.split("\n");
  const index = source.split("\n").findIndex((line, i) => NAMESPACE.test(line) && !after[i].trim());
  if (index >= 0) throw new CompileError("Use an object in place of a namespace.", index + 1);
}

/** The cell without its types, each line where it was, and the syntax tree of that. */
export function parseCell(source: string): { javascript: string; program: Program } {
  let javascript: string | undefined;
  try {
    // A later cell may use an import that this one does not.
    const options = { disableESTransforms: true, keepUnusedImports: true };
    javascript = transform(source, { transforms: ["typescript"], ...options }).code;
    refuseNamespaces(source, javascript);
    return { javascript, program: parse(javascript, { ecmaVersion: 2025, sourceType: "module" }) };
  } catch (error) {
    const { loc, message } = error as Error & { loc?: { line: number; column: number } };
    if (!loc) throw error;
    // Once the types are gone, a column is no longer the reader's.
    const column = javascript === undefined ? loc.column : undefined;
    throw new CompileError(message.replace(/\.? \(\d+:\d+\)$/, "."), loc.line, column);
  }
}
