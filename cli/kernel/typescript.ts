import { createRequire } from "node:module";
import type TypeScript from "@tslab/typescript-for-tslab";

const require = createRequire(import.meta.url);

/** Loads modules as tslab itself finds them, so that both hold the same copy. */
export const requireAsTslab = createRequire(require.resolve("tslab"));

export const COMPILER_PACKAGE = "@tslab/typescript-for-tslab";

/** The compiler that cells are checked with. It is large, so it loads on first use. */
export function compiler(): typeof TypeScript {
  return requireAsTslab(COMPILER_PACKAGE) as typeof TypeScript;
}
