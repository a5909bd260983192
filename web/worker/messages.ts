/** What passes between the page and the worker. */
import type { CompiledCell, Place } from "../../lib/notebook/cells/index.js";
import type { Output } from "../../lib/support/output.js";

export interface Request {
  cell: CompiledCell;
  /** Names the cell in the places of an error. */
  label: string;
  /** The variables of other cells that this one can reach. */
  watched: string[];
}

export interface Failure {
  name: string;
  message: string;
  places: Place[];
}

export interface Ending {
  failure?: Failure;
  /** The names that the cell defined before it ended. */
  defined: string[];
  /** The watched variables whose values it changed. */
  changed: string[];
}

export type Shown = Output | { stream: "stdout" | "stderr"; text: string };
export type Reply = { shown: Shown } | { ending: Ending };
