import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";
import imports from "./tools/import-rules.js";

const lib = (...folders) => folders.map((folder) => `lib/${folder}/`);
const basics = ["#platform", ...lib("support", "numerics", "random")];
const mathematics = [...basics, ...lib("chains", "network", "models", "simulation")];
const portable = [...mathematics, ...lib("staffing", "plot", "notebook")];

/** What each folder may import beside itself. Imports point one way only. */
const mayImport = {
  "lib/support/": ["#platform"],
  "lib/numerics/": ["#platform", ...lib("support")],
  "lib/random/": ["#platform", ...lib("support", "numerics")],
  "lib/chains/": basics,
  "lib/network/": basics,
  "lib/models/": [...basics, ...lib("chains", "network")],
  // The simulator checks the solvers, so it may not call one.
  "lib/simulation/": [...basics, ...lib("network")],
  "lib/staffing/": mathematics,
  "lib/plot/": mathematics,
  "lib/notebook/": [...mathematics, ...lib("plot"), "#files"],
  "lib/node/": portable,
  "lib/browser/": lib("support"),
  "web/": [...portable, "lib/index.ts"],
};

/** Slow to load: the library imports their types, and loads them on first use. */
const slowPackages = ["vega", "vega-lite", "ml-matrix", "fraction.js", "highs"];
const nodePackages = [
  ...["nodejs-polars", "pdfkit", "svg-to-pdfkit", "subset-font", "@resvg/resvg-js", "iconv-lite"],
  ...["tslab", "zeromq", "commander"],
];
const nodeGlobals = [
  "process",
  "Buffer",
  "global",
  "require",
  "__dirname",
  "__filename",
  "setImmediate",
];

const NEEDS_NODE = "Only lib/node and cli may need Node.";
// A selector cannot hold a slash, even in a pattern.
const anyOf = (names) => `^(${names.join("|")})($|/)`.replaceAll("/", "\\u002f");
const nodeModules = `^node:|${anyOf(builtinModules.filter((name) => !name.includes("/")))}`;
const slow = (names) => ({
  regex: anyOf(names),
  allowTypeImports: true,
  message: "Load it when it is first needed.",
});

function barring(...patterns) {
  return { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] };
}

const needsNode = [
  { regex: nodeModules, message: NEEDS_NODE },
  { regex: anyOf(nodePackages), allowTypeImports: true, message: NEEDS_NODE },
];

const importRules = [
  {
    files: ["{lib,cli,web,bench}/**/*.ts"],
    plugins: { imports },
    rules: { "imports/no-cycle": "error" },
  },
  {
    // The entry point, and any folder that has not been given its place.
    files: ["lib/**/*.ts"],
    rules: {
      "imports/direction": ["error", { folder: "lib/index.ts", allowed: [...portable, "#files"] }],
    },
  },
  ...Object.entries(mayImport).map(([folder, allowed]) => ({
    files: [`${folder}**/*.ts`],
    rules: { "imports/direction": ["error", { folder, allowed }] },
  })),
  {
    files: ["{lib,web}/**/*.ts"],
    ignores: ["lib/node/**"],
    rules: {
      ...barring(...needsNode, slow(slowPackages)),
      "no-restricted-globals": [
        "error",
        ...nodeGlobals.map((name) => ({ name, message: NEEDS_NODE })),
      ],
      "no-restricted-properties": [
        "error",
        ...nodeGlobals.map((property) => ({ object: "globalThis", property, message: NEEDS_NODE })),
      ],
      "no-restricted-syntax": [
        "error",
        {
          selector: `ImportExpression[source.value=/${nodeModules}|${anyOf(nodePackages)}/]`,
          message: NEEDS_NODE,
        },
      ],
    },
  },
  // Node never loads these, and a bundler leaves out what is not used.
  { files: ["lib/browser/**/*.ts", "web/**/*.ts"], rules: barring(...needsNode) },
  { files: ["lib/node/**/*.ts"], rules: barring(slow([...slowPackages, ...nodePackages])) },
];

export default defineConfig(
  { ignores: ["dist/", "node_modules/", "runs/", "site/"] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
  {
    files: ["lib/**/*.ts", "cli/**/*.ts", "web/**/*.ts", "bench/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  importRules,
  {
    // A cell shows its last expression.
    files: ["notebooks/src/*.ts"],
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
  {
    files: ["tests/**"],
    rules: {
      "@typescript-eslint/no-explicit-any": "off",
      "@typescript-eslint/no-non-null-assertion": "off",
    },
  },
);
