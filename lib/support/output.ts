/** One output of a cell, as in Jupyter's `display_data` and `update_display_data` messages. */
export interface Output {
  /** The output in several forms, by MIME type. A front end shows the richest that it can. */
  data: Record<string, unknown>;
  /** By MIME type. */
  metadata: Record<string, unknown>;
  /** Names an output that a later one may replace. */
  displayId?: string;
  /** Whether this replaces the earlier output with the same `displayId`. */
  update: boolean;
}

/** Where the outputs of one run of one cell go. */
export interface Cell {
  show(output: Output): void;
  /** Whether a figure comes with its static image. */
  images: boolean;
}

/** Marks a progress bar, which the runner shows while it runs and never stores. */
export const PROGRESS_MIME = "application/vnd.queuebook.progress+json";
