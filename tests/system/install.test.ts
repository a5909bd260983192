import { readdirSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { difference } from "../../cli/notebooks/compare.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "../cli/study.js";
import { execute } from "./tools.js";

const PROGRAM = `import { mmc } from "queuebook";
import { lineChart } from "queuebook/plot";
import { table } from "queuebook/notebook";

const wait: number = mmc({ arrivalRate: 1, serviceRate: 2, servers: 1 }).meanWait();
// @ts-expect-error The types are real ones.
export const wrong = () => mmc({ arrivalRate: "1", serviceRate: 2, servers: 1 });
console.log(wait, typeof lineChart, typeof table, process.versions.node.split(".")[0]);
`;

/** npm tells its scripts about this checkout, which an install elsewhere must not see. */
const cleanEnvironment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.startsWith(packageRoot()))
    .join(delimiter),
};

function results(root: string) {
  return ["figures", "data"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(svg|csv)$/.test(name))
      .sort()
      .map((name) => [name, readFileSync(join(root, folder, name), "utf8")]),
  );
}

/** Installs into an empty folder, then does as the README says. */
async function installAndRun(source: string, env: NodeJS.ProcessEnv, nodeMajor: string) {
  const home = scratchStudy({ "program.mts": PROGRAM });
  const options = { cwd: home.root, env };
  await execute("npm", ["install", "--prefix", ".", "--no-audit", "--no-fund", source], options);
  await execute("npx", ["--no", "queuebook", "init", "study"], options);

  const inStudy = { cwd: home.path("study"), env };
  for (const made of ["figures", "data/claims.csv"])
    rmSync(home.path(`study/${made}`), { recursive: true });
  await execute("npx", ["--no", "queuebook", "run"], inStudy);
  expect(difference(results(packageRoot()), results(inStudy.cwd), 1e-9)).toBeUndefined();
  expect(await execute("npx", ["--no", "queuebook", "site", "00"], inStudy)).toContain(
    "Built 1 notebook",
  );

  const compiler = join(packageRoot(), "node_modules/typescript/bin/tsc");
  const flags = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"];
  await execute("node", [compiler, ...flags, "program.mts"], options);
  expect(await execute("node", ["program.mjs"], options)).toBe(
    `0.5 function function ${nodeMajor}\n`,
  );
  await execute("node", [compiler, "-p", "."], inStudy);
}

test("from a local git URL", async () => {
  const source = `git+${pathToFileURL(packageRoot()).href}`;
  await installAndRun(source, cleanEnvironment, process.versions.node.split(".")[0]);
});

test("from npm pack, on Node 24", async () => {
  const tools = scratchStudy();
  const node = `node-${process.platform}-${process.arch}`;
  const options = { cwd: tools.root, env: cleanEnvironment };
  await execute(
    "npm",
    ["install", "--prefix", ".", "--no-audit", "--no-fund", `${node}@24`],
    options,
  );
  await execute("npm", ["pack", packageRoot()], options);
  const tarball = tools.path(readdirSync(tools.root).find((name) => name.endsWith(".tgz"))!);
  const PATH = [tools.path(`node_modules/${node}/bin`), cleanEnvironment.PATH].join(delimiter);
  await installAndRun(tarball, { ...cleanEnvironment, PATH }, "24");
});
