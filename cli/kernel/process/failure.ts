import { inspect, types } from "node:util";
import type { Diagnostic } from "tslab/dist/converter.js";
import type { CellError } from "../messages.js";

/** Stack frames of the kernel itself, which tell a reader nothing. */
const KERNEL_FRAME = /^\s+at .*(node:|evalmachine|<anonymous>\)|[\\/](tslab|kernel)[\\/])/;

/** Anything thrown, as the Jupyter protocol describes an error. */
export function describeThrown(thrown: unknown, note = ""): CellError {
  const isError = types.isNativeError(thrown) || thrown instanceof Error;
  const ename = isError ? String(thrown.name) : "Error";
  const text = isError ? thrown.message : thrown;
  const evalue = (typeof text === "string" ? text : inspect(text)) + note;
  const frames = (isError ? String(thrown.stack) : "")
    .split("\n")
    .filter((line) => /^\s+at /.test(line) && !KERNEL_FRAME.test(line));
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames] };
}

/** The compiler's objections to a cell, each with its place. */
export function describeDiagnostics(diagnostics: readonly Diagnostic[]): CellError {
  const lines = diagnostics.map(({ fileName, start, messageText }) => {
    const place = `line ${start.line + 1}, column ${start.character + 1}`;
    return `${fileName ? `${fileName}, ` : ""}${place}: ${messageText}`;
  });
  const evalue = lines.join("\n");
  return { ename: "CompileError", evalue, traceback: `CompileError: ${evalue}`.split("\n") };
}
