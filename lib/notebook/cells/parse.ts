import { getLineInfo, parse, type Position, type Program } from "acorn";
import { transform } from "sucrase";

/** A cell that cannot be run as it is written. Lines and columns count from 1. */
export class CompileError extends Error {
  override name = "CompileError";

  constructor(
    readonly reason: string,
    readonly line: number,
    column?: number,
  ) {
    super(`line ${line}${column === undefined ? "" : `, column ${column}`}: ${reason}`);
  }
}

/** A cell that the kernel can run, and a web page cannot. */
export class KernelOnlyError extends CompileError {
  constructor(what: string, line: number) {
    super(
      `A cell with ${what} needs the kernel, so run it in Jupyter or with queuebook run.`,
      line,
    );
  }
}

const LINE_END = /\r\n?|[\n\u2028\u2029]/;
const NAMESPACE = /(?<![\w$]|\bdeclare[ \t]+)(namespace|module)[ \t]+[\p{IDC}$.]+\s*\{/gu;

/** Sucrase drops a namespace with all that is in it. The like in a string or a comment stays. */
function refuseNamespaces(source: string, javascript: string): void {
  for (const { 0: opening, index } of source.matchAll(NAMESPACE)) {
    const { line } = getLineInfo(source, index);
    const kept = javascript.split(LINE_END)[line - 1];
    if (!kept.includes(opening.split(LINE_END)[0])) throw new KernelOnlyError("a namespace", line);
  }
}

/** The TypeScript that stopped a parser at `position`, if it is of a kind that Sucrase cannot rewrite. */
function unsupportedAt(text: string, position: number): string | undefined {
  if (text[position] === "@") return "a decorator";
  if (/^assert\s*\{/.test(text.slice(position))) return "an import assertion";
  return text.slice(0, position).trimEnd().endsWith("accessor") ? "an accessor field" : undefined;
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
    const { loc, pos, message } = error as Error & { loc?: Position; pos: number };
    if (!loc) throw error;
    const unsupported = unsupportedAt(javascript ?? source, pos);
    if (unsupported) throw new KernelOnlyError(unsupported, loc.line);
    // Once the types are gone, a column is no longer the reader's.
    const column = javascript === undefined ? loc.column : undefined;
    throw new CompileError(message.replace(/\.? \(\d+:\d+\)$/, "."), loc.line, column);
  }
}

/** Whether TypeScript's own compiler must rewrite `source` before ours can take it. */
export function needsLowering(source: string): boolean {
  try {
    parseCell(source);
    return false;
  } catch (error) {
    return error instanceof KernelOnlyError;
  }
}
