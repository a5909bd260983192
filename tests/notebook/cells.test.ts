import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CellScope, compileCell } from "../../lib/notebook/cells/index.js";

const modules: Record<string, object> = { m: { one: 1, two: 2, default: "whole" } };
const newScope = () =>
  new CellScope((name) => modules[name] ?? Promise.reject(new Error(`No module ${name}`)));

async function lastOf(cells: string[], scope = newScope()) {
  let value;
  for (const [i, cell] of cells.entries()) value = await scope.run(compileCell(cell), `c${i + 1}`);
  return value;
}

test.each<[string[], unknown]>([
  [
    ["const rate = 1; const f = () => rate;", "const rate = 2; [rate, f()]"],
    [2, 2],
  ],
  [["function g() { return 1 } const f = () => g()", "const g = () => 2", "f()"], 2],
  [["import { one as x } from 'm'; const f = () => x", "import { two as x } from 'm'; f()"], 2],
  [["class A { static a = new A(); b() { return A } }; const { a } = A", "let A = 3; a.b()"], 3],
  [
    ["enum E { A, B }", "enum E { C }", "Object.keys(E)"],
    ["0", "C"],
  ],
  [
    ["const f = () => [later, escape]", "const later = 1, escape = 2; f()"],
    [1, 2],
  ],
  [["let x = 1", "let x: number\n;[x]"], [undefined]],
  [["const x = 1", "const x = x + 1; x"], 2],
  [
    ["for (var i = 0; i < 3; i++) { var j = i } for (var [k] of [[7]]);", "[i, j, k]"],
    [3, 2, 7],
  ],
  [
    ["const { a, b: [c = a], d = c, ...e } = { a: 1, b: [], z: 2 }", "({ d, e })"],
    { d: 1, e: { z: 2 } },
  ],
  [
    ["let a = 1, b = 2", "({ a, b = a } = { a: 5 }); [a, b]"],
    [5, 5],
  ],
  [
    ["import w, * as m from 'm'; import { type T, U } from 'm'", "[w, m.one]"],
    ["whole", 1],
  ],
  [["(await import('m')).two"], 2],
  [["let s = 0; for await (const x of [1, Promise.resolve(2)]) s += await x\ns"], 3],
  [
    ["export const a = 1; export function f() { return this }\nf()\nf``\n;[a, f()]"],
    [1, undefined],
  ],
  [["const f = () => 1, C = class {}; [f.name, C.name, typeof absent]"], ["f", "C", "undefined"]],
  [["const n = early(); function early() { return 4 }\nPromise.resolve(n) // note"], 4],
  [["const a = 1; const b = 2;"], undefined],
  [
    ["export default function f() { return 1 }", "export default class A { a = f() }", "new A().a"],
    1,
  ],
  [["let n = 0\nexport default { a: n++ }", "export default function () {}\n[n]"], [1]],
  [
    ["export { one } from 'm'; export * as all from 'm'; [typeof one, typeof all]"],
    ["undefined", "undefined"],
  ],
  [["let a = 1", "const b = 2; ((c) => eval('a += b + c'))(3)", "a"], 6],
  [["declare namespace N { const a: 1 }\n'namespace N {' // module M {"], "namespace N {"],
  [["/** @browser */ absent"], undefined],
  [["/* @module a */ /** @module of rates */ 1 /** @module b */"], 1],
  [["const x = 1", "const f = async (y) => await y\nawait f(x), x"], 1],
])("%j", async (cells, expected) => {
  expect(await lastOf(cells)).toEqual(expected);
});

test.each([
  "((x) => x)(2)",
  "(function x() { return x.length + 2 })()",
  "(() => { { var x = 2 } return x })()",
  "((y = x) => { var x = 5; return y + 1 })()",
  "let r; try { throw 2 } catch (x) { r = x } r",
  "let r; for (const x of [2]) r = x; r",
  "let r; switch (x) { case 1: let x = 2; r = x } r",
  "let r; { function x() { return 2 } r = x() } r",
  "x: for (;;) break x; ({ x: 2 }).x",
  "new (class { x = x + 1; static { var x } })().x",
  "({ [x]: 2 })[x]",
])("an inner name hides a shared one in %s", async (cell) => {
  expect(await lastOf(["const x = 1", cell])).toBe(2);
});

test("a cell tells what it defines and uses", () => {
  const { defines, uses } = compileCell(`import { a, type T } from "m"; interface I {}
    const { b } = c; function d(e: I) { return e + b + Math.max(f.g, { h }); } i = 1;`);
  expect([defines, uses]).toEqual([
    ["a", "b", "d"],
    ["c", "Math", "f", "h", "i"],
  ]);
});

describe("errors", () => {
  test.each([
    [["const a = 1", "a = 2"], "read only property 'a'"],
    [["const a = 1", "a()"], /^a is not a function/],
    [["const a = {}", "a.b()"], /^a.b is not a function/],
    [["absent"], "absent is not defined"],
    [["absent = 1"], "absent is not defined"],
    [["\nconst a = ;"], "line 2, column 11: Unexpected token."],
    [["let a;\nlet a;"], "line 2: Identifier 'a' has already been declared."],
    [
      ["\nlet b; namespace N\n{ export const a = 1 }"],
      "line 2: A cell with a namespace needs the kernel",
    ],
    [["\n@sealed class A {}"], "line 2: A cell with a decorator needs the kernel"],
    [["class A { f(@given a) {} }"], "a decorator needs the kernel"],
    [["class A { accessor a = 1 }"], "an accessor field needs the kernel"],
    [["// note\n/**\n * Rates.\n * @module rates\n */ 1"], "@module needs the kernel"],
    [["import.meta.url"], "no import.meta"],
  ])("%j", async (cells, message) => {
    await expect(lastOf(cells)).rejects.toThrow(message);
  });

  test("name the cell and line of each call", async () => {
    const scope = newScope();
    const first =
      "import {\n one } from 'm';\ninterface A {\n}\nconst g = async (x: any) => {\n await 0; x.a.b };";
    const error = await lastOf([first, "\ng(1)"], scope).catch((thrown) => thrown);
    expect(scope.placesOf(error)).toEqual([
      { cell: "c1", line: 6, within: "g" },
      { cell: "c2", line: 2 },
    ]);
    const missing = await lastOf(["\n\nimport 'z'"], scope).catch((thrown) => thrown);
    expect(scope.placesOf(missing)).toEqual([{ cell: "c1", line: 3 }]);
  });

  test("leave what was defined before them", async () => {
    const scope = newScope();
    await expect(lastOf(["const a = 1; null.x; const b = 2"], scope)).rejects.toThrow();
    expect([scope.get("a"), scope.has("b"), [...scope.defined]]).toEqual([1, false, ["a"]]);
  });
});

test.each(["for (;;) try { await pause(); n++ } catch {}", "for await (const _ of ticks()) n++"])(
  "stop abandons %s",
  async (loop) => {
    const pause = (ms = 1) => new Promise((resolve) => setTimeout(resolve, ms));
    async function* ticks() {
      for (;;) yield pause();
    }
    const scope = new CellScope(() => ({ pause, ticks }));
    void lastOf([`import { pause, ticks } from "m"; let n = 0; ${loop}`], scope);
    await expect.poll(() => scope.get("n")).toBeGreaterThan(1);
    scope.stop();
    const reached = scope.get("n");
    await pause(20);
    expect(await lastOf(["await pause(); n"], scope)).toBe(reached);
  },
);

test("random programs agree with a table of names", async () => {
  const name = fc.constantFrom("a", "b", "c", "escape");
  const forms: Record<string, (name: string, value: number) => string> = {
    const: (n, v) => `const ${n} = () => ${v}`,
    pattern: (n, v) => `const { p: [${n}] } = { p: [() => ${v}] }`,
    let: (n, v) => `let ${n}: () => number = () => ${v}`,
    var: (n, v) => `if (true) { var ${n} = () => ${v} }`,
    function: (n, v) => `function ${n}() { return ${v} }`,
    class: (n, v) => `class ${n} { static call() { return ${v} } }`,
    import: (n, v) => `import { value as ${n} } from "${v}"`,
    assign: (n, v) => `${n} = () => ${v}`,
    hidden: (n, v) => `{ const ${n} = () => ${v} }`,
  };
  const step = fc.record({ name, form: fc.constantFrom(...Object.keys(forms)), value: fc.nat(99) });
  const cell = fc.uniqueArray(step, { selector: ({ name }) => name, minLength: 1 });
  const agrees = fc.asyncProperty(fc.array(cell, { minLength: 2, maxLength: 6 }), async (cells) => {
    const scope = new CellScope((value) => ({ value: () => Number(value) }));
    const model = new Map<string, { value: number; fixed: boolean }>();
    const readers: string[] = [];
    for (const [i, steps] of cells.entries()) {
      const legal = steps.filter((s) => s.form !== "assign" || model.get(s.name)?.fixed === false);
      for (const { name, form, value } of legal) {
        if (form !== "hidden") model.set(name, { value, fixed: /const|pattern|import/.test(form) });
      }
      const source = legal.map(({ name, form, value }) => forms[form](name, value));
      source.push(
        `const read${i} = { a: () => a, b: () => ({ b }).b, c: () => c, escape: () => escape }`,
      );
      readers.push(`read${i}`);
      await lastOf([source.join("\n")], scope);
      for (const [name, { value }] of model) {
        const seen = await lastOf([`[${readers}].map((read) => read.${name}().call())`], scope);
        expect(seen).toEqual(readers.map(() => value));
      }
    }
  });
  await fc.assert(agrees, { seed: 1, numRuns: 40 });
});
