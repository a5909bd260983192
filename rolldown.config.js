// Node takes about a millisecond for each module that it loads, so the three entry points are
// bundled. They share chunks, so a class is the same class through each.
import { isAbsolute } from "node:path";

export default {
  input: {
    index: "./dist/lib/index.js",
    plot: "./dist/lib/plot/index.js",
    notebook: "./dist/lib/notebook/index.js",
  },
  platform: "node",
  external: (name) => !name.startsWith(".") && !isAbsolute(name),
  logLevel: "warn",
  output: { dir: "dist/bundle", format: "esm", cleanDir: true, comments: false },
};
