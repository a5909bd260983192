/** Runs the scripts and shell lines of docs/how-to/clusters.md as they are written there. */
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { exponential, mmc, simulate } from "../../lib/index.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "../cli/study.js";
import { startSlurm } from "./slurm.js";
import { BIN, execute, queuebook } from "./tools.js";

const guide = readFileSync(join(packageRoot(), "docs", "how-to", "clusters.md"), "utf8");
const blocks = (language: string) =>
  [...guide.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(
    ([, code]) => code,
  );
const [simulation, point, readRows] = blocks("js");
const [jobArray, oneMachine, sweep, notebookSweep, ...untested] = blocks("sh");

let slurm: Awaited<ReturnType<typeof startSlurm>>;
beforeAll(async () => void (slurm = await startSlurm()));
afterAll(() => slurm?.stop());

/** A folder in which this checkout is installed. */
function project(files: Record<string, string>) {
  const home = scratchStudy(files);
  mkdirSync(home.path("node_modules/.bin"), { recursive: true });
  symlinkSync(packageRoot(), home.path("node_modules/queuebook"));
  symlinkSync(BIN, home.path("node_modules/.bin/queuebook"));
  const env = { ...slurm.env, NO_COLOR: "1", FORCE_COLOR: undefined, npm_config_offline: "true" };
  const shell = (lines: string, cwd = home.root) => execute("bash", ["-ec", lines], { cwd, env });
  return { ...home, shell };
}

test("every shell block of the guide is run here", () => {
  expect(untested).toEqual([]);
});

test("a job array and its merge print what one simulation gives, as does xargs", async () => {
  const home = project({ "simulation.mjs": simulation });
  const submitted = await home.shell(jobArray);
  expect(await slurm.settle()).toEqual([]);
  const printed = home.read(`slurm-${/\d+/.exec(submitted)![0]}.out`);

  const node = {
    arrivals: exponential({ rate: 3 }),
    service: exponential({ rate: 3 }),
    queueCapacity: 8,
  };
  const options = { until: "deadlock", replications: 100_000, seed: 1 } as const;
  const { timeToDeadlock } = simulate({ nodes: [node], routing: [[0.2]] }, options);
  expect(printed.match(/\d+\.\d+/g)!.map(Number)).toEqual(Object.values(timeToDeadlock));
  expect(await project({ "simulation.mjs": simulation }).shell(oneMachine)).toBe(printed);
});

test("when a task fails the merge is held back, and by hand it names the missing part", async () => {
  const home = project({ "simulation.mjs": simulation });
  home.edit("simulation.mjs", "100_000", "100");
  home.edit("simulation.mjs", "  mkdirSync(", "  if (index === 7) process.exit(1);\n  mkdirSync(");
  const submitted = await home.shell(jobArray);
  expect(await slurm.settle()).toEqual(["DependencyNeverSatisfied"]);
  await home.shell(`scancel ${/\d+/.exec(submitted)![0]}`);
  await expect(home.shell("node simulation.mjs")).rejects.toThrow("run index 7.");
});

test("a sweep writes a row for each point, near Erlang C", async () => {
  const home = project({ "point.mjs": point, "rows.mjs": readRows });
  await home.shell(sweep);
  expect(await slurm.settle()).toEqual([]);
  const rows = readdirSync(home.path("sweep")).map((name) =>
    JSON.parse(home.read(`sweep/${name}`)),
  );
  expect(rows).toHaveLength(9);
  const table = await home.shell("node rows.mjs");
  for (const { servers, rate, mean, standardError } of rows) {
    const exact = mmc({ arrivalRate: rate, serviceRate: 1, servers }).meanWait();
    expect(Math.abs(mean - exact)).toBeLessThan(4 * standardError);
    expect(table).toContain(String(mean));
  }
});

test("a notebook is run once for each seed, into a folder of its own", async () => {
  const home = project({});
  await queuebook(["init", "study"], { cwd: home.root });
  await home.shell(notebookSweep, home.path("study"));
  expect(await slurm.settle()).toEqual([]);
  const [first, second] = [1, 2].map((seed) => {
    const folder = `study/results/${seed}`;
    const names = readdirSync(home.path(folder), { recursive: true, encoding: "utf8" });
    return home.read(`${folder}/${names.find((name) => name.endsWith(".ipynb"))}`);
  });
  expect(first).toContain("seed: number = 1;");
  expect(second).toContain("seed: number = 2;");
});
