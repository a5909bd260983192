/**
 * Makes stored/ with a built checkout of the release: node tests/release/record.js CHECKOUT
 * Run it only to pin more. If a test here fails, mend the product and leave stored/ as it is.
 */
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { RIGHT, WRONG_WAIT, answered } from "./coursework.js";
import { outlineOf } from "./declarations.js";
import { models, simulations } from "./programs.js";

const release = resolve(process.argv[2]);
const stored = join(fileURLToPath(import.meta.url), "..", "stored");
const library = await import(pathToFileURL(join(release, "dist/bundle/index.js")));

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
const store = (name, value) => writeFileSync(join(stored, name), `${JSON.stringify(value)}\n`);

/** What each method that needs no argument returns, where that is plain data. */
function answersOf(model) {
  const names = [model, Object.getPrototypeOf(model)]
    .filter((holder) => holder !== Object.prototype)
    .flatMap((holder) => Object.getOwnPropertyNames(holder))
    .filter((name) => name !== "constructor" && typeof model[name] === "function");
  const answers = names
    .filter((name) => model[name].length === 0)
    .map((name) => [name, model[name]()]);
  return Object.fromEntries(
    answers.filter(([name, answer]) => Number.isFinite(answer) || name === "measures"),
  );
}

store("declarations.json", outlineOf(release));
store("answers.json", mapValues(models(library), answersOf));
store(
  "simulations.json",
  mapValues(simulations(library), ([network, options]) => ({
    parts: [0, 1].map((index) => library.simulatePart(network, options, { index, count: 2 })),
    result: { ...library.simulate(network, options), warnings: undefined },
  })),
);

const study = mkdtempSync(join(tmpdir(), "queuebook-"));
const read = (name) => readFileSync(join(study, name), "utf8");
const write = (name, text) => writeFileSync(join(study, name), text);
const queuebook = (words) =>
  execFileSync(process.execPath, [join(release, "bin/queuebook.js"), ...words.split(" ")], {
    cwd: study,
    stdio: "inherit",
  });

cpSync(join(stored, "study/notebooks/src"), join(study, "notebooks/src"), { recursive: true });
queuebook("run");
queuebook("figures --out paper --format svg");
queuebook("site");
write("class.csv", "id,name\na,Student A\nb,Student B\nc,Student C\n");
queuebook("assign queue --roster class.csv --secret pinned --out week");
mkdirSync(join(study, "week/submitted"), { recursive: true });
for (const [id, code] of Object.entries({ a: RIGHT, b: WRONG_WAIT })) {
  write(`week/submitted/queue-${id}.ipynb`, answered(read(`week/handout/queue-${id}.ipynb`), code));
}
queuebook("grade week");
// The teacher marks A's written answer and adds a comment, and overrules B's computed mark.
const rows = read("week/gradebook.csv")
  .split("\n")
  .map((line) => line.split(","));
const type = (row, column, text) => (rows[row][rows[0].indexOf(column)] = text);
type(1, "why (3)", "2.5");
type(1, "comment", "Well argued");
type(2, "wait (4)", "3");
write("week/gradebook.csv", rows.join("\n"));
queuebook("grade week");

// The site's scripts and fonts are large. Its list still names them.
rmSync(join(study, "site/assets"), { recursive: true });
rmSync(join(stored, "study"), { recursive: true });
cpSync(study, join(stored, "study"), { recursive: true });
rmSync(study, { recursive: true });
