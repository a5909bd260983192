/**
 * What figures, tables and claims leave in a notebook's outputs, beside what a reader sees. The commands
 * read these records from the executed notebook. They are a stored format: a field may be added
 * if it is optional, and any other change needs a new version and a migration.
 */

export const RECORD_VERSION = 1;

/** The figure's spec, with its data inline. Jupyter front ends render version 5 only. */
export const VEGA_LITE_MIME = "application/vnd.vegalite.v5+json";
/** The figure's static image. */
export const SVG_MIME = "image/svg+xml";
export const FIGURE_MIME = "application/vnd.queuebook.figure+json";
export const TABLE_MIME = "application/vnd.queuebook.table+json";
export const CLAIM_MIME = "application/vnd.queuebook.claim+json";
export { PROGRESS_MIME } from "../support/output.js";

/** Stands in the same output as the figure's spec and image. */
export interface FigureRecord {
  version: number;
  id: string;
  caption: string;
  /** The caption's source, if it is `tex`. */
  captionLatex?: string;
  alt: string;
}

/** Plain text, or the source of `tex`. */
export type StoredLabel = string | { latex: string };

/** Stands in the same output as a table that has an id. It holds every row. */
export interface TableRecord {
  version: number;
  id: string;
  caption?: StoredLabel;
  headings: StoredLabel[];
  numeric: boolean[];
  /** As a reader sees them. */
  rows: StoredLabel[][];
  /** The same values unrounded. */
  csv: string;
}

export type Verdict = "confirmed" | "corrected" | "failed";

/** An error changes a result and a misprint does not. An observation is ours, and blames nobody. */
export type ClaimKind = "error" | "misprint" | "observation";

/** One to an output. `stated` and `computed` are as a reader sees them. */
export interface ClaimRecord {
  version: number;
  id: string;
  where: string;
  statement: string;
  stated: string;
  computed: string;
  verdict: Verdict;
  kind?: ClaimKind;
  /** The methods behind the verdict, in words. */
  evidence?: string;
}

export interface ProgressRecord {
  label: string;
  done: number;
  total: number;
}
