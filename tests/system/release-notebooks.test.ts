/** The release's own notebooks are the longest programs written against it. They must still run. */
import { basename } from "node:path";
import { expect, test } from "vitest";
import { difference } from "../../cli/notebooks/compare.js";
import { readNotebook } from "../../cli/notebooks/format.js";
import { claimsOf, figuresOf } from "../../cli/notebooks/records.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "../cli/study.js";
import { execute, queuebook } from "./tools.js";

const RELEASE = "3e4fcb7a5814554758f6f36cef7908bd3d870de6";

// A shallow clone lacks the commit: fetch it with "git fetch --unshallow".
const git = (...args: string[]) => execute("git", args, { cwd: packageRoot() });
const listing = await git("ls-tree", "-r", "--name-only", RELEASE, "notebooks", "data/inputs");
const paths = listing.trim().split("\n");
const names = paths
  .filter((path) => path.endsWith(".ipynb"))
  .map((path) => basename(path, ".ipynb"));

test("the release has eight notebooks", () => expect(names).toHaveLength(8));

test.each(names)("%s gives every claim the value that it had", async (name) => {
  const study = scratchStudy();
  const path = `notebooks/${name}.ipynb`;
  for (const file of [path, ...paths.filter((other) => other.startsWith("data/"))]) {
    study.write(file, await git("show", `${RELEASE}:${file}`));
  }
  const stored = readNotebook(study.path(path));
  // The command fails if a cell does not compile or throws, or if a claim fails.
  await queuebook(["run", name], { cwd: study.root });
  const fresh = readNotebook(study.path(path));

  const ids = (records) => records.map(({ id }) => id);
  // A figure's spec is free to change, so long as the figure is drawn.
  expect(ids(figuresOf(fresh))).toEqual(ids(figuresOf(stored)));
  const [then, now] = [claimsOf(stored), claimsOf(fresh)];
  expect(then).not.toHaveLength(0);
  expect(ids(now)).toEqual(ids(then));
  const values = ({ stated, computed, verdict }) => ({ stated, computed, verdict });
  const changes = then.flatMap((claim, i) => {
    const found = difference(values(claim), values(now[i]), 1e-9);
    return found ? `${claim.id}: ${found}` : [];
  });
  expect(changes).toEqual([]);
});
