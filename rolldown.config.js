// Node takes about a millisecond for each module that it loads, so the entry points and the kernel
// are bundled for it. They share chunks, so a class is the same class through each. A browser's bundler
// is given the modules in dist/lib instead, so that it can leave out those that are not used.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

const SUCRASE = [
  ...["sucrase", "lines-and-columns", "ts-interface-checker"],
  ...["gen-mapping", "trace-mapping", "sourcemap-codec", "resolve-uri"].map(
    (name) => `@jridgewell/${name}`,
  ),
];
/** Small packages of many modules each, of which the bundle takes in what it uses. */
const INLINED = ["d3-array", "d3-dsv", "internmap", ...SUCRASE];

function writeLicences() {
  const texts = INLINED.map(
    (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
  );
  writeFileSync("dist/bundle/LICENSES.txt", texts.join("\n"));
}

/** Cells, and projects with TypeScript's older module resolution, cannot follow a "#" import. */
function spellOutDeclarations() {
  const { imports } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const name of readdirSync("dist/lib", { recursive: true })) {
    if (!name.endsWith(".d.ts")) continue;
    const file = join("dist/lib", name);
    const text = readFileSync(file, "utf8");
    const spelled = text.replace(/(?<=from ")#\w+/g, (seam) => {
      return `./${relative(dirname(file), imports[seam].node).replaceAll(sep, "/")}`;
    });
    if (spelled !== text) writeFileSync(file, spelled);
  }
}

export default {
  input: {
    index: "./dist/lib/index.js",
    plot: "./dist/lib/plot/index.js",
    notebook: "./dist/lib/notebook/index.js",
    kernel: "./dist/cli/kernel/process/start.js",
  },
  platform: "node",
  external: (name) => !/^[.#]/.test(name) && !isAbsolute(name) && !INLINED.includes(name),
  plugins: [
    { name: "declarations", writeBundle: spellOutDeclarations },
    { name: "licences", writeBundle: writeLicences },
  ],
  logLevel: "warn",
  output: { dir: "dist/bundle", format: "esm", cleanDir: true, comments: false },
};
