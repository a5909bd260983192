/** A check that cannot fail proves nothing. Each claim of the book must notice a planted fault. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { claimsOf } from "../../cli/notebooks/records.js";
import { packageRoot } from "../../lib/node/package.js";
import { FAULTS } from "./faults.js";
import { execute } from "./tools.js";

const folder = join(packageRoot(), "notebooks");
const names = readdirSync(folder).flatMap((file) => /^(.*)\.ipynb$/.exec(file)?.[1] ?? []);
const runner = join(packageRoot(), "tests", "system", "run-with-faults.js");

test.concurrent.each(names)("every claim of %s fails under some fault", async (name) => {
  const stored = claimsOf(JSON.parse(readFileSync(join(folder, `${name}.ipynb`), "utf8")));
  const noticed = new Set<string>();
  for (const faults of FAULTS[name]) {
    const printed = await execute(process.execPath, [runner, name, JSON.stringify(faults)], {
      cwd: folder,
    });
    const verdicts = JSON.parse(printed.trim().split("\n").at(-1)!);
    // Where the source is right, a fault in both of our methods would show as a correction of it.
    for (const { id, verdict } of stored)
      if (id in verdicts && verdicts[id] !== verdict) noticed.add(id);
  }
  expect(stored.length).toBeGreaterThan(0);
  expect(stored.map(({ id }) => id).filter((id) => !noticed.has(id))).toEqual([]);
});
