import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import ts from "@tslab/typescript-for-tslab";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { encodeRequest } from "../../cli/kernel/messages.js";
import { startFrontEnd } from "./front-end.js";

let kernel: Awaited<ReturnType<typeof startFrontEnd>>;
beforeAll(async () => {
  kernel = await startFrontEnd();
  await kernel.run(`import { mmc } from "queuebook"; import { execFileSync } from "node:child_process";
    const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
    const spin = () => { for (;;) n++; }; let n = 0;`);
});
afterAll(() => kernel.close());

describe("an interrupt", () => {
  const byMessage = () => kernel.send("interrupt_request", {}, "control").reply();
  const bySignal = () => kernel.child.kill("SIGINT");

  async function interrupted(code: string, interrupt: () => unknown = byMessage) {
    const cell = kernel.send("execute_request", { code: `const kept = 7; console.log(); ${code}` });
    await cell.first(({ type }) => type === "stream");
    await sleep(30);
    await interrupt();
    expect(await cell.reply()).toMatchObject({
      status: "error",
      evalue: "The cell was interrupted.",
    });
    const { text } = await kernel.run("var then = n; await pause(60); [kept, n - then]");
    expect(text).toBe("[ 7, 0 ]\n");
  }

  test.each([
    "spin()",
    "await 0; spin()",
    "for (;;) await n++",
    "for (;;) try { await pause(5); console.log(n++) } catch {}",
    "for (;;) console.log(n++)",
    "setInterval(() => console.log(n++), 5); await new Promise(() => {})",
    "await new Promise(() => setInterval(spin, 1))",
    "await new Promise(() => setImmediate(spin))",
    "await new Promise(() => process.nextTick(spin))",
    "/(a+)+$/.test('a'.repeat(60) + 'b')",
  ])("stops %s, and keeps the variables", (code) => interrupted(code));

  describe.skipIf(process.platform === "win32")("where there are signals", () => {
    test.each(["spin()", "await 0; spin()"])("SIGINT stops %s", (code) =>
      interrupted(code, bySignal),
    );

    test("a program that the cell waits for is stopped too", async () => {
      const code = `try { execFileSync(process.execPath, ["-e", "setTimeout(() => {}, 1e6)"]) } finally { spin() }`;
      await interrupted(code);
    });
  });

  test("stops a cell that is still being checked, which then never runs", async () => {
    const slow = Array.from({ length: 20_000 }, (_, i) => `[${i}].map((x) => ({ x }));`).join("\n");
    const cell = kernel.send("execute_request", { code: `n = -1; ${slow}` });
    await cell.first(({ type }) => type === "execute_input");
    await byMessage();
    expect((await cell.reply()).evalue).toMatch(/interrupted/);
    expect((await kernel.run("n >= 0")).text).toBe("true\n");
  });
});

test("the kernel states its compiler's version", async () => {
  expect((await kernel.ask("kernel_info_request")).language_info.version).toBe(ts.version);
});

test("a cell's input is published first, and counted and remembered unless it is silent", async () => {
  const { published, execution_count: count } = await kernel.run("1 + 1");
  expect(published.map(({ type, content }: any) => [type, content])).toEqual([
    ["execute_input", { code: "1 + 1", execution_count: count }],
    ["stream", { name: "stdout", text: "2\n" }],
  ]);
  const options = { silent: true, user_expressions: { twice: "2 * quiet", wrong: "absent" } };
  expect(await kernel.run("const quiet = 3; quiet", options)).toMatchObject({
    ...{ status: "ok", execution_count: count, published: [] },
    user_expressions: { twice: { data: { "text/plain": "6" } }, wrong: { status: "error" } },
  });
  await kernel.run("quiet");
  const history = async (request: object) => (await kernel.ask("history_request", request)).history;
  const [sum, quiet] = [
    [1, count, "1 + 1"],
    [1, count + 1, "quiet"],
  ];
  expect(await history({ hist_access_type: "tail", n: 2 })).toEqual([sum, quiet]);
  expect(await history({ hist_access_type: "range", start: count, stop: count + 1 })).toEqual([
    sum,
  ]);
  expect(await history({ hist_access_type: "search", pattern: "? + *" })).toEqual([sum]);
});

test("an error aborts the cells that were waiting, and no later one", async () => {
  const cells = ["throw 1", "2"].map((code) => kernel.send("execute_request", { code }));
  const replies = await Promise.all(cells.map((cell) => cell.reply()));
  expect(replies.map(({ status }) => status)).toEqual(["error", "aborted"]);
  expect((await kernel.run("3")).text).toBe("3\n");
});

test("unknown and wrongly signed messages disturb no cell", async () => {
  const cell = kernel.run("await pause(50); 1");
  await kernel.sockets.shell.send(encodeRequest("other", "execute_request", { code: "2" }).frames);
  const unknown = kernel.send("novel_request");
  await unknown.idle();
  expect(unknown.messages().map(({ type }) => type)).toEqual(["status", "status"]);
  expect(await cell).toMatchObject({ status: "ok", text: "1\n" });
});

test("completions and help count characters as the protocol does", async () => {
  const at = (code: string) => ({
    code: code.replace("|", ""),
    cursor_pos: [...code].indexOf("|"),
  });
  expect(await kernel.ask("complete_request", at("'𝜆'; pau|s"))).toMatchObject({
    matches: expect.arrayContaining(["pause"]),
    ...{ cursor_start: 5, cursor_end: 9 },
  });
  expect((await kernel.ask("complete_request", at("mmc({ arr|"))).matches[0]).toBe("arrivalRate");
  for (const code of ["'𝜆𝜆'; pause|", "pause(|", "pause(1 + 2|)"]) {
    expect((await kernel.ask("inspect_request", at(code))).data["text/plain"]).toContain(
      "ms: number",
    );
  }
  expect((await kernel.ask("inspect_request", at("mmc({ | })"))).data["text/plain"]).toMatch(
    /^mmc\(.*\n\n./s,
  );
  expect((await kernel.ask("inspect_request", at("1 + |"))).found).toBe(false);
  expect((await kernel.ask("is_complete_request", { code: "if (n) {" })).status).toBe("incomplete");
});

test("a kernel shuts down when asked, even in an endless loop", async () => {
  const cell = kernel.send("execute_request", { code: "console.log(); spin()" });
  await cell.first(({ type }) => type === "stream");
  const request = kernel.send("shutdown_request", { restart: true }, "control");
  expect(await request.reply()).toEqual({ status: "ok", restart: true });
  expect(await kernel.exited).toEqual([0, null]);
});

test.each([
  ["shutdown_request", {}, 0],
  ["execute_request", { code: "process.exit(3)" }, 3],
])("a kernel exits cleanly after %s on the shell channel", async (type, content, code) => {
  const other = await startFrontEnd({}, "--unchecked");
  onTestFinished(() => other.close());
  other.send(type, content);
  expect(await other.exited).toEqual([code, null]);
});

test.skipIf(process.platform === "win32")("a kernel ends when Jupyter has gone", async () => {
  const jupyter = spawn(process.execPath, ["-e", "setTimeout(() => {}, 1e6)"]);
  const orphan = await startFrontEnd({ JPY_PARENT_PID: jupyter.pid }, "--unchecked");
  onTestFinished(() => orphan.close());
  const cell = orphan.send("execute_request", { code: "console.log(); for (;;);" });
  await cell.first(({ type }) => type === "stream");
  jupyter.kill();
  expect(await orphan.exited).toEqual([null, "SIGKILL"]);
});
