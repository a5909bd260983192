import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  formatNotebook,
  parseNotebook,
  readNotebook,
  type Cell,
} from "../../cli/notebooks/format.js";
import { findNotebook, findNotebooks } from "../../cli/notebooks/locate.js";
import { readSource, writeSource, type Side } from "../../cli/notebooks/source.js";
import { formatTwin, parseTwin } from "../../cli/notebooks/twin.js";
import { scratchStudy } from "./study.js";

const TEXT = `// %% [markdown] tags=["assignment"]
// # Title
//
//     indented

// %% nbgrader={"grade":false,"grade_id":"a b=c"} tags=["parameters"]
const rate = 2;

const seed = 1;
`;

describe("the percent format", () => {
  test("cells, types and metadata are read, and written back as they were", () => {
    const cells = parseTwin(TEXT, "t");
    expect(cells).toEqual([
      {
        cell_type: "markdown",
        metadata: { tags: ["assignment"] },
        source: "# Title\n\n    indented",
      },
      {
        cell_type: "code",
        metadata: { nbgrader: { grade: false, grade_id: "a b=c" }, tags: ["parameters"] },
        source: "const rate = 2;\n\nconst seed = 1;",
      },
    ]);
    expect(formatTwin(cells)).toBe(TEXT);
  });

  test("jupytext's header, titles and spaced JSON are understood", () => {
    const text =
      '// ---\n// jupyter: {}\n// ---\n\nlet a;\n//%% Set up [md] tags=["a", "b"]\n// x\n';
    expect(parseTwin(text, "t")).toEqual([
      { cell_type: "code", metadata: {}, source: "let a;" },
      { cell_type: "markdown", metadata: { title: "Set up", tags: ["a", "b"] }, source: "x" },
    ]);
  });

  test("bad metadata is refused with its line", () => {
    expect(() => parseTwin("// %%\n1\n// %% tags=[oops]\n", "t.ts")).toThrow(/t.ts, line 3.*oops/);
  });

  test("code left under a cell of prose is refused, not skipped", () => {
    expect(() => parseTwin("// %% [markdown]\n// Text\n\nrun();\n", "t.ts")).toThrow(
      /t.ts, line 4/,
    );
  });

  test("any cells survive, even with lines that look like markers", () => {
    const pieces = ["// %%", "%%", "// ", "//", " ", "\n", "x", "// ---", "[markdown]", "é", "\t"];
    const cell = fc.record({
      cell_type: fc.constantFrom("code", "markdown", "raw"),
      metadata: fc.dictionary(fc.constantFrom("a", "b c", "[md]"), fc.constantFrom(1, 'x y="', [])),
      source: fc.array(fc.constantFrom(...pieces)).map((parts) => `a${parts.join("")}z`),
    });
    const survives = (cells: unknown) =>
      void expect(parseTwin(formatTwin(cells as Cell[]), "t")).toEqual(cells);
    fc.assert(fc.property(fc.array(cell), survives), { seed: 1, numRuns: 300 });
  });
});

describe("nbformat", () => {
  test("an old notebook is written as 4.5, with unique ids and sorted keys", () => {
    const cell = { source: "1\r\n2", cell_type: "code", outputs: [] };
    const old = JSON.stringify({ nbformat: 4, nbformat_minor: 2, cells: [cell, cell] });
    const text = formatNotebook(parseNotebook(old, "n"));
    const { cells, nbformat_minor } = JSON.parse(text);
    expect([nbformat_minor, cells[0].source]).toEqual([5, ["1\n", "2"]]);
    expect(cells[0].id).not.toBe(cells[1].id);
    expect(Object.keys(cells[0])).toEqual(Object.keys(cells[0]).sort());
    expect(formatNotebook(parseNotebook(text, "n"))).toBe(text);
  });

  test("small numbers are spelt as Jupyter spells them, and text is left alone", () => {
    const metadata = { a: [0.00002, -1.5e-7, 0.0001, 1e-12], b: "is 0.00002" };
    expect(formatNotebook({ cells: [], metadata }).replace(/\n */g, "")).toContain(
      '"a": [2e-05,-1.5e-07,0.0001,1e-12],"b": "is 0.00002"',
    );
  });

  test.each([
    ['{"cells": [', /n cannot be read as a notebook/],
    ['{"nbformat": 3}', /nbformat is 3, not 4/],
    ["{\n<<<<<<< HEAD\n", /merge conflict/],
  ])("%j is refused", (text, message) => {
    expect(() => parseNotebook(text, "n")).toThrow(message);
  });
});

describe("keeping both sides in step", () => {
  const [TWIN, NOTEBOOK] = ["notebooks/src/01-a.ts", "notebooks/01-a.ipynb"];
  function paired() {
    const study = scratchStudy({ [TWIN]: TEXT });
    const files = findNotebook("1", { cwd: study.root });
    const sync = (prefer?: Side) => {
      const source = readSource(files, prefer);
      writeSource(source, source.notebook);
      return source.edited;
    };
    expect(sync()).toBe("twin");
    return { ...study, files, sync };
  }

  test("an edit goes whichever way is needed", () => {
    const { edit, read, sync } = paired();
    edit(TWIN, "rate = 2", "rate = 3");
    expect(sync()).toBe("twin");
    edit(NOTEBOOK, "rate = 3", "rate = 4");
    expect(sync()).toBe("notebook");
    expect(read(TWIN)).toBe(TEXT.replace("rate = 2", "rate = 4"));
    expect(sync()).toBeUndefined();
  });

  test("an empty twin is filled from the notebook", () => {
    const { write, read, sync } = paired();
    write(TWIN, "");
    sync();
    expect(read(TWIN)).toBe(TEXT);
  });

  test("edits to both stop it, until one side is preferred", () => {
    const { edit, read, sync, snapshot } = paired();
    edit(TWIN, "rate = 2", "rate = 3");
    edit(NOTEBOOK, "seed = 1", "seed = 7");
    const before = snapshot();
    expect(sync).toThrow(/Both .*01-a.ipynb and .*01-a.ts have changed/);
    expect(snapshot()).toEqual(before);
    sync("notebook");
    expect(read(TWIN)).toContain("seed = 7");
  });

  test.each(["utf8", "utf16le"] as const)(
    "CRLF and a byte-order mark in %s are no edit",
    (encoding) => {
      const { write, sync, snapshot } = paired();
      write(TWIN, Buffer.from(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}`, encoding));
      const before = snapshot();
      expect(sync()).toBeUndefined();
      expect(snapshot()).toEqual(before);
    },
  );

  test("what a front end adds on saving is no edit", () => {
    const { read, write, edit, sync } = paired();
    const json = JSON.parse(read(NOTEBOOK));
    const added = { editable: true, scrolled: true, slideshow: { slide_type: "" }, vscode: {} };
    for (const cell of json.cells)
      Object.assign(cell.metadata, added, { jupyter: { outputs_hidden: true } });
    write(NOTEBOOK, JSON.stringify(json));
    edit(TWIN, "rate = 2", "rate = 3");
    expect(sync()).toBe("twin");
  });

  test("a pasted image survives an edit of its cell in the twin", () => {
    const { read, write, edit, sync, files } = paired();
    const json = JSON.parse(read(NOTEBOOK));
    const attachments = { "a.png": { "image/png": "AAAA" } };
    Object.assign(json.cells[0], { source: "![](attachment:a.png)", attachments });
    write(NOTEBOOK, JSON.stringify(json));
    sync();
    edit(TWIN, "![]", "See ![]");
    sync();
    expect(readNotebook(files.path).cells[0].attachments).toEqual(attachments);
  });

  test.each([TWIN, NOTEBOOK])("an edit to %s during a run is not overwritten", (side) => {
    const { edit, files, snapshot } = paired();
    const source = readSource(files);
    edit(side, "rate = 2", "rate = 9");
    const before = snapshot();
    expect(() => writeSource(source, source.notebook)).toThrow(/edited while it ran/);
    expect(snapshot()).toEqual(before);
  });

  test.each([
    ['"version": 1', '"version": 2', /newer queuebook/],
    ['"language": "typescript"', '"language": "python"', /python kernel/],
  ])("a notebook with %s changed to %s is refused", (from, to, message) => {
    const { edit, sync } = paired();
    edit(NOTEBOOK, from, to);
    expect(sync).toThrow(message);
  });
});

describe("finding notebooks", () => {
  const { root, path } = scratchStudy({
    "notebooks/src/03-bernoulli-queues.ts": TEXT,
    "notebooks/04-controlled-queues.ipynb": "",
    "notebooks/src/helper.ts": "export {};",
    "data/inputs/a.csv": "",
  });
  const names = (...given: string[]) => findNotebooks(given, { cwd: root }).map(({ name }) => name);

  test.each([
    "3",
    "03",
    "bernoulli",
    "Bernoulli-queues",
    "notebooks/src/03-bernoulli-queues.ts",
    "notebooks/03-bernoulli-queues.ipynb",
  ])("by %s", (name) => expect(names(name, "03")).toEqual(["03-bernoulli-queues"]));

  test("all of them, from anywhere in the study, and no plain module", () => {
    expect(names()).toEqual(["03-bernoulli-queues", "04-controlled-queues"]);
    expect(findNotebooks([], { cwd: path("data/inputs") }).map((files) => files.root)).toEqual([
      root,
      root,
    ]);
  });

  test("an unclear or unknown name lists the choices", () => {
    expect(() => names("queues")).toThrow(/any of 03-bernoulli-queues, 04-controlled-queues/);
    expect(() => names("0")).toThrow(/no notebook "0".*The notebooks are 03/);
  });
});
