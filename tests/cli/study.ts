import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

const made: string[] = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A scratch folder, with a space and an accent in its path and no node_modules above it. */
export function scratchStudy(files: Record<string, string> = {}) {
  const root = mkdtempSync(join(tmpdir(), "queuebook étude "));
  made.push(root);
  const path = (name: string) => join(root, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  const write = (name: string, text: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  const edit = (name: string, from: string | RegExp, to: string) => {
    const changed = read(name).replace(from, to);
    if (changed === read(name)) throw new Error(`${name} does not hold ${from}`);
    write(name, changed);
  };
  /** Every file's content, by its path with forward slashes. */
  const snapshot = () =>
    Object.fromEntries(
      readdirSync(root, { recursive: true, encoding: "utf8" })
        .filter((name) => statSync(path(name)).isFile())
        .map((name) => [name.replaceAll("\\", "/"), read(name)]),
    );
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { root, path, read, write, edit, snapshot };
}

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // A dead process stays listed until its parent collects it, which in a container may be never.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** A twin whose cell leaves a figure and a claim as the helpers do, without the cost of Vega. */
export function plainTwin({ id = "fig-01", verdict = "confirmed", after = "" } = {}) {
  return `// %% [markdown]
// # A study

// %% tags=["parameters"]
const rate = 2;

// %%
const kernel = require("tslab/dist/jupyter.js");
const show = (data: object) => kernel.lastWriteDisplayData({ data, metadata: {} }, false);
show({
  "application/vnd.queuebook.figure+json": { version: 1, id: "${id}", caption: "c", alt: "a" },
  "application/vnd.vegalite.v5+json": { mark: "point", data: { values: [{ x: 1 / (rate + 1) }] } },
  "image/svg+xml": "<svg>" + rate + "</svg>",
});
show({
  "application/vnd.queuebook.claim+json": { version: 1, id: "mean", where: "p. 1", statement: "It is,\\nsmall", stated: "2", computed: String(rate), verdict: "${verdict}" },
});
${after}
`;
}
