import { createRequire } from "node:module";
import type pl from "nodejs-polars";
import type { DataFrame } from "nodejs-polars";

export type { DataFrame };

/** nodejs-polars, loaded on first use so that importing the mathematics stays quick. */
export function polars(): typeof pl {
  return createRequire(import.meta.url)("nodejs-polars") as typeof pl;
}

/** Whether `value` is a polars frame. Does not load polars. */
export function isFrame(value: unknown): value is DataFrame {
  return typeof (value as DataFrame | null | undefined)?.getColumns === "function";
}
