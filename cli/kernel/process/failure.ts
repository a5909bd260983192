import { inspect, types } from "node:util";
import type { Place } from "../../../lib/notebook/cells/index.js";
import type { CellError } from "../messages.js";

/** A place in the reader's own code, with the text of its line. */
export type Frame = Place & { text?: string };

const MOST_FRAMES = 12;
const LONGEST_LINE = 100;

function describeFrame({ cell, line, within, text = "" }: Frame): string {
  const code = text.trim();
  const shown = code.length > LONGEST_LINE ? `${code.slice(0, LONGEST_LINE - 1)}…` : code;
  return `  at ${cell}, line ${line}${within ? `, in ${within}` : ""}${shown && `: ${shown}`}`;
}

/** Anything thrown, as the Jupyter protocol describes an error. */
export function describeThrown(thrown: unknown, frames: readonly Frame[], note = ""): CellError {
  const isError = types.isNativeError(thrown) || thrown instanceof Error;
  const ename = isError ? String(thrown.name) : "Error";
  const text = isError ? thrown.message : thrown;
  const evalue = (typeof text === "string" ? text : inspect(text)) + note;
  // A recursion repeats its lines.
  const places = [...new Set(frames.map(describeFrame))].slice(0, MOST_FRAMES);
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...places] };
}
