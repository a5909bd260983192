// A page opened from disk can load neither a module nor a worker's file. So each bundle is a classic
// script, and the worker's is a string from which the page makes the worker.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const packages = new Set();

/** Writes the licence of each package that has gone into a bundle. */
const licences = {
  name: "licences",
  writeBundle(_options, bundle) {
    for (const id of Object.values(bundle).flatMap((chunk) => chunk.moduleIds)) {
      const [folder] = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? [];
      if (folder) packages.add(folder);
    }
    const texts = [...packages].sort().map((folder) => {
      const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
      return `${name}\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
    });
    writeFileSync("dist/web/LICENSES.txt", texts.join("\n"));
  },
};

const asString = {
  name: "as a string",
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) {
      chunk.code = `(globalThis.queuebook ??= {}).worker = ${JSON.stringify(chunk.code)};\n`;
    }
  },
};

/** See katex.ts. */
const withKatex = {
  name: "with KaTeX",
  generateBundle(_options, bundle) {
    const source = JSON.stringify(readFileSync("node_modules/katex/dist/katex.min.js", "utf8"));
    for (const chunk of Object.values(bundle)) {
      chunk.code = `globalThis.katexSource = ${source};\n${chunk.code}`;
    }
  },
};

const script = (name, input, ...plugins) => ({
  input,
  platform: "browser",
  resolve: {
    alias: {
      "#platform": resolve("lib/browser/platform.ts"),
      "#files": resolve("lib/browser/files.ts"),
      katex: resolve("web/katex.ts"),
      // The page loads Vega once, and the worker draws nothing.
      vega: resolve("web/plots/page-vega.ts"),
      "vega-lite": resolve("web/plots/page-vega.ts"),
    },
  },
  plugins: [...plugins, licences],
  // The worker is sent compiled cells, so it needs no parser.
  treeshake: { moduleSideEffects: [{ test: /[\\/](acorn|sucrase)[\\/]/, sideEffects: false }] },
  checks: { eval: false },
  logLevel: "warn",
  output: {
    file: `dist/web/${name}.js`,
    format: "iife",
    codeSplitting: false,
    minify: true,
    comments: false,
    // A value shows the name of its class.
    keepNames: name === "worker",
  },
});

export default [
  script("site", "web/site.ts"),
  script("live", "web/live.ts", withKatex),
  script("editor", "web/editor.ts"),
  script("worker", "web/worker/main.ts", asString),
];
