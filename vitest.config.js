import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // node_modules/queuebook links back to the project, so the search is kept to one folder.
    dir: "tests",
    exclude: ["system/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
