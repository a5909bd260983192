import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Kernel } from "../../cli/kernel/client.js";
import { isRunning, scratchStudy } from "./study.js";

const study = scratchStudy({
  "helper.ts": `import { constant } from "queuebook";\nexport const four = constant(4).mean;\n`,
});

describe("one kernel, in a folder with no node_modules", () => {
  let kernel: Kernel;
  beforeAll(async () => {
    kernel = await Kernel.start({ cwd: study.root, env: { ONLY: "this" } });
  });
  afterAll(() => kernel.kill());

  /** Runs cells in turn, and gives what the last one printed. */
  async function printed(...cells: string[]) {
    let text = "";
    for (const cell of cells) {
      const { cause, outputs } = await kernel.execute(cell);
      expect(cause).toBe("");
      text = outputs.map((output: any) => output.text).join("");
    }
    return text.trim();
  }

  test("shorthand properties see earlier cells, and respect inner scopes", async () => {
    await printed("let a = 1, b = 2; const point = { x: 5 };");
    expect(await printed("const { x: y } = point; ({ a, y })")).toBe("{ a: 1, y: 5 }");
    expect(await printed("({ a, b = 7 } = { a: 3 } as any); [a, b]")).toBe("[ 3, 7 ]");
    expect(await printed("[9].map((a) => ({ a, b }))[0]")).toBe("{ a: 9, b: 7 }");
  });

  test("a function sees what a later cell assigns to its variable", async () => {
    const counter = "let n = 0, m = n + 1; const next = () => ({ n, m: ++m });";
    expect(await printed(counter, "n = 5; m = 10; [next(), m]")).toBe("[ { n: 5, m: 11 }, 11 ]");
  });

  test("for await, export, copying array methods and a closing promise all work", async () => {
    expect(await printed("for await (const x of [[2, 1].toSorted()]) console.log(x)")).toBe(
      "[ 1, 2 ]",
    );
    expect(await printed("export const __third = 1 / 3;", "Promise.resolve(__third)")).toBe(
      "0.333333333333",
    );
  });

  test("queuebook and polars load with their types", async () => {
    const imports = `import { mmc } from "queuebook"; import pl from "nodejs-polars";
      import { lineChart } from "queuebook/plot"; import { table } from "queuebook/notebook";
      const law = mmc({ arrivalRate: 1, serviceRate: 2, servers: 1 }).stationary();
      const frame = pl.DataFrame({ a: [1, 2] });`;
    expect(await printed(imports, "[law.mean(), frame.height]")).toBe("[ 1, 2 ]");
    const wrong = await kernel.execute(`mmc({ arrivalRate: "1", serviceRate: 2, servers: 1 });
      lineChart([], { x: 1 });\n table(frame, { digits: "3" });\n law.nothing;\n frame.nothing;`);
    expect(wrong.error?.ename).toBe("CompileError");
    expect(wrong.cause.match(/line \d/g)).toEqual([1, 2, 3, 4, 5].map((line) => `line ${line}`));
    expect(await printed(`import { four } from "./helper.js"; four`)).toBe("4");
  });

  test("a redefined name means the new value everywhere", async () => {
    const first = "const rate = 1; const f = () => rate;";
    expect(await printed(first, "const rate = 2; [rate, f()]")).toBe("[ 2, 2 ]");
  });

  test("namespaces, decorators and accessors run, in a cell and in a module", async () => {
    study.write("shapes.ts", "export namespace Square { export const sides = 4; }");
    study.write("rates.json", "[5]");
    const first = `import { Square } from "./shapes"; import rates from "./rates.json" assert { type: "json" };
      namespace Twice { export const of = (n: number) => 2 * n; }
      function doubled(_: object, __: string, method: PropertyDescriptor) {
        const { value } = method;
        method.value = function () { return Twice.of(value.call(this)); };
      }
      class Shape { accessor sides = 3; @doubled count() { return this.sides; } }`;
    expect(await printed(first)).toBe("");
    expect(await printed("[new Shape().count(), Twice.of(Square.sides), rates[0]]")).toBe(
      "[ 6, 8, 5 ]",
    );
  });

  test("an error names the reader's line, though a namespace has been rewritten", async () => {
    const failing =
      "namespace N {\ninterface I {\n}\n\nexport function f() { throw new Error(); }\n}\n\n";
    study.write("failing.ts", `export ${failing}`);
    const placesIn = async (cell: string) =>
      (await kernel.execute(cell, { label: "c" })).error?.traceback
        .join()
        .match(/[\w.]+, line \d+/g);
    expect(await placesIn(`${failing}N.f()`)).toEqual(["c, line 5", "c, line 8"]);
    expect(await placesIn(`import { N } from "./failing"; N.f()`)).toEqual([
      "failing.ts, line 5",
      "c, line 1",
    ]);
    expect((await kernel.execute(`${failing}import.meta`)).cause).toMatch(/line 8: .*import.meta/);
  });

  test("a @module cell runs when it is imported, and can be replaced", async () => {
    const use = `import { load } from "./loads"; load`;
    const first = `/** @module loads */ import { base } from "./base.js";
      console.log("ran"); export const load = base + 1;`;
    expect(await printed(first)).toBe("");
    expect(await printed("/** @module base */ export const base = 1;", use)).toBe("ran\n2");
    expect(await printed(use)).toBe("2");
    expect((await kernel.execute("base")).cause).toMatch("Cannot find name 'base'");
    expect(await printed(`/** @module loads */ export const load = "a";`, `${use}.length`)).toBe(
      "1",
    );
  });

  test("exports holds the shared variables, and require has resolve and cache", async () => {
    const cell =
      "exports.held++; exports.added = 5; [held, exports.added, Object.keys(exports).includes('held')]";
    expect(await printed("let held = 1", cell)).toBe("[ 2, 5, true ]");
    study.write("again.json", "1");
    await printed(`require("./again.json"); delete require.cache[require.resolve("./again.json")]`);
    study.write("again.json", "2");
    expect(await printed(`require("./again.json")`)).toBe("2");
  });

  test("a module that is edited is read again", async () => {
    const cell = `import { k } from "./edited"; k`;
    study.write("edited.ts", "export const k = 1;");
    expect(await printed(cell)).toBe("1");
    study.write("edited.ts", "export const k = 'two';");
    expect(await printed(`${cell}.length`)).toBe("3");
  });

  test("an error names each line of the reader's own that led to it", async () => {
    study.write("calls.ts", "\nexport function call(f: () => void) { f(); }");
    await kernel.execute("\nconst g = (x) => x.foo.bar;", { label: "cell 1" });
    const code = `import { call } from "./calls"; const before = 1;\ncall(() => g(1)); const after = 2;`;
    const { error } = await kernel.execute(code, { label: "cell 2" });
    expect(error!.traceback.slice(1)).toEqual([
      "  at cell 1, line 2, in g: const g = (x) => x.foo.bar;",
      "  at cell 2, line 2: call(() => g(1)); const after = 2;",
      "  at calls.ts, line 2, in call",
    ]);
    expect(await printed("before")).toBe("1");
    expect((await kernel.execute("after")).cause).toContain("Cannot find name 'after'");
  });

  test("a result shows itself, and tslab's own display works", async () => {
    const { outputs } = await kernel.execute(`import { display } from "tslab"; display.html("<hr>");
      mmc({ arrivalRate: 1, serviceRate: 2, servers: 1 })`);
    const html = outputs.map((output: any) => output.data["text/html"]);
    expect(html).toEqual(["<hr>", expect.stringContaining("<table")]);
  });

  test("Node's own names are known, and the environment is the given one", async () => {
    expect(await printed("[process.env.ONLY, process.env.VITEST]")).toBe("[ 'this', undefined ]");
  });

  test("a figure that is not awaited still belongs to its cell", async () => {
    const { outputs } = await kernel.execute(`import { figure } from "queuebook/notebook";
      const chart = lineChart([{ x: 1, y: 1 }], { x: "x", y: "y", xTitle: "x", yTitle: "y" });
      void figure(chart, { id: "a", caption: "c", alt: "a" });`);
    expect((outputs[0] as any).data["image/svg+xml"]).toContain("<svg");
  });

  test("a warning holds no process id", async () => {
    expect(await printed("process.emitWarning('Mind')")).toBe("Warning: Mind");
  });

  test("thousands of outputs at once all arrive, in order", async () => {
    const text = await printed("for (let i = 0; i < 5000; i++) console.log(i);");
    expect(text).toBe(Array.from({ length: 5000 }, (_, i) => i).join("\n"));
  });

  test.each([
    ["throw new RangeError('too big')", "RangeError: too big"],
    ["await Promise.reject('plain text')", "Error: plain text"],
    ["void Promise.reject(new Error('lost'))", "Error: lost (from a promise with no await)"],
    [
      "await new Promise(() => setTimeout(() => { throw new Error('late') }))",
      "Error: late (thrown",
    ],
  ])("%s fails the cell, and the next one runs at once", async (code, cause) => {
    const result = await kernel.execute(code);
    expect(result.status).toBe("error");
    expect(result.cause).toContain(cause);
    expect(await printed("point.x")).toBe("5");
  });

  test("an error between cells is kept", async () => {
    await printed("void setTimeout(() => { throw new Error('afterwards') }, 50)");
    await expect.poll(() => kernel.lateError?.evalue, { timeout: 20_000 }).toContain("afterwards");
  });

  test("an endless loop ends the kernel and its child processes", async () => {
    const child = await printed(`import { spawn } from "node:child_process";
      spawn(process.execPath, ["-e", "setTimeout(() => {}, 100000)"]).pid`);
    expect(isRunning(Number(child))).toBe(true);
    const result = await kernel.execute("for (;;) {}", { timeLimit: 0.3 });
    expect([result.status, kernel.alive]).toEqual(["timeout", false]);
    await expect.poll(() => isRunning(Number(child)), { timeout: 20_000 }).toBe(false);
    expect((await kernel.execute("1")).status).toBe("died");
  });
});

test.each([
  ["died", "(globalThis as any)['process'].exit(3)", /exited with code 3/],
  ["flood", "for (;;) console.log('x')", /passed the limit of 0.1 MB/],
  ["memory", "const held = []; for (;;) held.push(new Uint8Array(2e7).fill(1))", /out of memory/],
])("a kernel reports %s", async (status, code, cause) => {
  const kernel = await Kernel.start({ cwd: study.root, memoryLimit: 300, checkTypes: false });
  const result = await kernel.execute(code, { outputLimit: 1e5, timeLimit: 100 });
  expect([result.status, kernel.alive]).toEqual([status, false]);
  expect(result.cause).toMatch(cause);
});

test("a kernel that checks no types runs what it can, without loading TypeScript", async () => {
  const kernel = await Kernel.start({ cwd: study.root, checkTypes: false });
  const { outputs } = await kernel.execute(`const n: string = 1;
    [n, Object.keys(process.getBuiltinModule("module")._cache).some((path) => /typescript.js$/.test(path))]`);
  await kernel.kill();
  expect(outputs).toMatchObject([{ text: "[ 1, false ]\n" }]);
});

test("a kernel that cannot start says so", async () => {
  await expect(Kernel.start({ cwd: study.path("absent") })).rejects.toThrow(/did not start/);
});
