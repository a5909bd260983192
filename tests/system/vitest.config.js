import { defineConfig } from "vitest/config";

/** These tests need Jupyter, Chromium, git and the npm registry. Run them with `npm run test:system`. */
export default defineConfig({
  test: {
    dir: "tests/system",
    fileParallelism: false,
    testTimeout: 1_200_000,
    hookTimeout: 1_200_000,
    expect: { poll: { timeout: 120_000, interval: 250 } },
  },
});
