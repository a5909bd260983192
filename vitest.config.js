import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  // package.json leads these to dist/, but tests of the source should not mix it with a build.
  resolve: {
    alias: { "#platform": source("lib/node/platform.ts"), "#files": source("lib/node/index.ts") },
  },
  test: {
    // node_modules/queuebook links back to the project, so the search is kept to one folder.
    dir: "tests",
    exclude: ["system/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
