import { afterEach, expect, test, vi } from "vitest";
import * as browserFiles from "../../lib/browser/files.js";
import * as browser from "../../lib/browser/platform.js";
import * as nodeFiles from "../../lib/node/index.js";
import * as node from "../../lib/node/platform.js";
import { claim, markdown, progress, receiveOutputs } from "../../lib/notebook/index.js";

afterEach(() => receiveOutputs(undefined));

function received() {
  const outputs: any[] = [];
  receiveOutputs((output) => outputs.push(output));
  return outputs;
}

test("a receiver takes the console's place until it is removed", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const outputs = received();
  markdown("one");
  receiveOutputs(undefined);
  markdown("two");
  expect(outputs).toEqual([
    { data: { "text/markdown": "one", "text/plain": "one" }, metadata: {}, update: false },
  ]);
  expect(log.mock.calls).toEqual([["two"]]);
  log.mockRestore();
});

test("an update names the output that it replaces", () => {
  const outputs = received();
  progress("Work", 2).finish();
  expect(outputs.map(({ update }) => update)).toEqual([false, true]);
  expect(outputs[0].displayId).toBeTypeOf("string");
  expect(outputs[1].displayId).toBe(outputs[0].displayId);
});

test("a claim's id may come again under a new receiver only", () => {
  const made = () => claim({ id: "a", where: "Here", statement: "One.", stated: "1", computed: 1 });
  received();
  made();
  expect(made).toThrow("already a claim");
  const outputs = received();
  made();
  expect(outputs).toHaveLength(1);
});

test("a bad receiver or option is refused", () => {
  expect(() => receiveOutputs({} as any)).toThrow("must be a function");
  expect(() => receiveOutputs(() => {}, { images: "no" } as any)).toThrow('images is "no"');
  expect(() => receiveOutputs(() => {}, { image: false } as any)).toThrow("image");
});

test("both sides of the seam have the same exports and hashes", () => {
  expect(Object.keys(browser).sort()).toEqual(Object.keys(node).sort());
  expect(Object.keys(browserFiles).sort()).toEqual(Object.keys(nodeFiles).sort());
  for (const text of ["", "Zoë 0 λ😀", "half a pair \ud83d", "x".repeat(1000)])
    expect(browser.sha256(text)).toBe(node.sha256(text));
});
