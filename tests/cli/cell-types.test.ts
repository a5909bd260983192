import { expect, test } from "vitest";
import { TypeChecker } from "../../cli/kernel/types/checker.js";
import { scratchStudy } from "./study.js";

const checker = new TypeChecker();
const study = scratchStudy({ "src/wrong.ts": "\nexport const n: number = 'one';" });
const OPENING = `import { exponential, mixture, mmc, simulate } from "queuebook";
  import { claim } from "queuebook/notebook"; import pl from "nodejs-polars";
  const service = exponential({ rate: 1 });
  const network = { nodes: [{ arrivals: service, service, servers: 1 }] };
  const frame = pl.DataFrame({ wait: [1, 2], name: ["a", "b"] });
  const about = { id: "a", where: "b", statement: "c" };`;

async function faultsOf(cells: string[]) {
  const typed = [OPENING, ...cells].map((source) => checker.cell(source));
  return (await Promise.all(checker.check(study.root, typed))).flat();
}

test.each([
  [`const options = { until: "deadlock", seed: 1 };`, "simulate(network, options).nodes.length"],
  [
    `const node = { service, discipline: "lifo" }; simulate({ nodes: [node] }, { until: { time: 9 }, seed: 1 })`,
  ],
  [
    `for (const discipline of ["fifo", "lifo"]) simulate({ nodes: [{ service, discipline }] }, { until: { time: 9 }, seed: 1 })`,
  ],
  [`const parts = [[0.5, service], [0.5, service]];`, "mixture(parts)"],
  [
    `const fixed = { rates: [1, 2] } as const; const total = (o: { rates: number[] }) => o;`,
    "total(fixed)",
  ],
  [
    `const o = { until: "deadlock", seed: 1 };`,
    `o.until = "other";\nif (o.until === "third") o.seed++;`,
  ],
  [
    `const means = frame.groupBy("name").agg(pl.col("wait").mean());`,
    `const waits: number[] = means.getColumn("wait").toArray();`,
  ],
  [
    `claim({ ...about, stated: [1, 2], computed: frame.select("wait").getColumn("wait").toArray() })`,
  ],
  [
    `claim({ ...about, stated: [1, 2], computed: pl.readRecords([{ a: 1 }]).getColumn("a").toArray() })`,
  ],
  [
    "let a = 1; export let b = 1, { c } = { c: 1 };",
    "a = b = c = 2;",
    "const a = 'text';",
    "a.length",
  ],
  [
    "interface P { x: number }",
    "const P = 1;",
    "const p: P = { x: P };",
    "class P { y = 1 }",
    "new P().y",
  ],
  [
    "const __a = 1; export function f() {} export { __a };",
    "f(); __a",
    "await 1; for await (const _ of []);",
  ],
])("compiles: %s", async (...cells) => {
  expect(await faultsOf(cells)).toEqual([]);
});

test.each([
  [
    [`const o = { until: "dedlock", seed: 1 };`, "\nsimulate(network, o)"],
    /^line 2, column 19: .*"dedlock"/s,
  ],
  [
    [`const o = { until: "deadlock", seed: "1" };`, "simulate(network, o)"],
    /'seed' are incompatible/,
  ],
  [
    [`simulate(network, { until: "deadlock", seed: 1, replicatoins: 2 })`],
    /column 49: .*replicatoins/s,
  ],
  [
    [`const o = { arrivalRate: "1", serviceRate: 2, servers: 1 } as const; mmc(o)`],
    /'arrivalRate'/,
  ],
  [[`const names: number[] = frame.getColumn("name").toArray()`], /'string\[\]'/],
  [["const a = 1", "a = 2"], /^line 1, column 1: Cannot assign to 'a' because it is a constant/],
  [["let a = 1", "a = 'text'"], /'string' is not assignable to type 'number'/],
  [["const a = [1]", "const a = 1", "a.length"], /'length' does not exist/],
  [["const a = (;"], /^line 1, column 12: Expression expected/],
  [["import { n } from './src/wrong'"], /^src.wrong.ts, line 2, column 14/],
  [["import { mmd } from 'queuebook'"], /no exported member/],
])("refuses %j", async (cells, message) => {
  expect(await faultsOf(cells)).toEqual([expect.stringMatching(message)]);
});

test("each cell sees a @module cell as it was last given", async () => {
  const use = `import { n } from "./given"; n.toFixed()`;
  const given = (value: string) => `/** @module given */\nexport const n${value};`;
  expect(
    await faultsOf([use, given(" = 1"), use, given(" = 'a'"), use, given(": 1 = 2"), use]),
  ).toEqual([
    expect.stringMatching("Cannot find module './given'"),
    expect.stringMatching("'toFixed' does not exist"),
    expect.stringMatching("^given.ts, line 2, column 14"),
  ]);
});
