import type { DataFrame } from "nodejs-polars";

/** A data frame of the package nodejs-polars. */
export type { DataFrame };

export { polars } from "#platform";

/** Whether `value` is a polars frame. Does not load polars. */
export function isFrame(value: unknown): value is DataFrame {
  return typeof (value as DataFrame | null | undefined)?.getColumns === "function";
}
