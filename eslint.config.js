import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** The folders that each folder of lib/ may import from. Imports point one way only. */
const basics = ["support", "numerics", "random"];
const mathematics = [...basics, "chains", "network", "models", "simulation"];
const mayImport = {
  support: [],
  numerics: ["support"],
  random: ["support", "numerics"],
  chains: basics,
  network: basics,
  models: [...basics, "chains", "network"],
  // The simulator checks the solvers, so it may not call one.
  simulation: [...basics, "network"],
  staffing: [...mathematics, "node"],
  plot: mathematics,
  notebook: [...mathematics, "plot", "node"],
  node: [...mathematics, "staffing", "plot", "notebook"],
};

/** Packages that take long to load: the library imports their types, and loads them on first use. */
const slowPackages = ["nodejs-polars", "vega", "vega-lite", "tslab", "ml-matrix", "pdfkit"];

function layer([folder, allowed]) {
  const barred = [...Object.keys(mayImport), "cli"].filter(
    (other) => other !== folder && !allowed.includes(other),
  );
  return {
    files: [`lib/${folder}/**/*.ts`],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          paths: slowPackages.map((name) => ({
            name,
            allowTypeImports: true,
            message: "Load it when it is first needed.",
          })),
          patterns: [
            {
              regex: `^(\\.\\./)+((${barred.join("|")})/|index\\.js$)`,
              message: `lib/${folder} may import only from: ${allowed.join(", ") || "itself"}.`,
            },
          ],
        },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ["dist/", "node_modules/", "runs/", "site/"] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
  {
    files: ["lib/**/*.ts", "cli/**/*.ts", "bench/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  ...Object.entries(mayImport).map(layer),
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
