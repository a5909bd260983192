import { spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { formatNotebook, readNotebook, writeNotebook } from "../../cli/notebooks/format.js";
import { Kernel } from "../../dist/cli/kernel/client.js";
import { readTable, rowsOf } from "../../lib/node/table/read-table.js";
import { scratch } from "../node/scratch-file.js";
import { HOMEWORK, notebookOf } from "./homework.js";

const course = join(scratch, "cours d'été");
const at = (...parts) => join(course, ...parts);
const text = (...parts) => fs.readFileSync(at(...parts), "utf8");

function queuebook(...args) {
  const env = { ...process.env, TEACHERS_TOKEN: "hunter2" };
  const options = { cwd: scratch, encoding: "utf8" as const, env };
  const run = spawnSync(process.execPath, [resolve("bin/queuebook.js"), ...args], options);
  return { status: run.status, said: run.stdout + run.stderr };
}
const assign = (...more) =>
  queuebook("assign", "hw.ipynb", "--roster", "roster.csv", "--out", course, ...more);
const grade = () => queuebook("grade", course, "--timeout", "8", "--memory", "800");

function sheet(...parts) {
  const table = readTable(at(...parts));
  const records = rowsOf(table).map(({ fields }) =>
    Object.fromEntries(fields.map((field, i) => [table.header[i].split(" ")[0], field])),
  );
  return Object.fromEntries(records.map((record) => [record.id, record]));
}

const code = (source) => ({ cell_type: "code", metadata: {}, source });
const FORMULAS =
  "const load = (a: number, s: number) => a / s, present = (r: number) => r / (1 - r);";
const WAIT =
  "const wait = load(given.arrivalRate, given.serviceRate) / (given.serviceRate - given.arrivalRate);";

/** Fills in a student's handout, lets `change` loose on its cells, and hands it in. */
function handIn(id, answers, { as = `hw-${id}.ipynb`, change = (cells) => cells } = {}) {
  const notebook = readNotebook(at("handout", `hw-${id}.ipynb`));
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    source: answers[cell.id!] ?? cell.source,
  }));
  writeNotebook(at("submitted", as), { ...notebook, cells: change(cells) });
}

/** A right answer by the textbook formula, from the numbers in the student's own copy. */
function right(id) {
  const [, a, s] = /arrivalRate: ([\d.]+), serviceRate: ([\d.]+)/.exec(
    text("handout", `hw-${id}.ipynb`),
  )!;
  return { wait: `const wait = ${(+a / +s / (+s - +a)).toPrecision(6)};`, formulas: FORMULAS };
}

const IDS = "007 partly blank copier thief cheat broken looper shuffler renamer corrupt absent";

beforeAll(() => {
  fs.writeFileSync(join(scratch, "hw.ipynb"), formatNotebook(notebookOf(HOMEWORK)));
  const rows = IDS.split(" ").map((id) => `${id};${id === "007" ? "=1+1 <b>Zoë" : id}`);
  const roster = ["Queues, autumn term;", "", "STUDENT ID;Name", ...rows, "../x;Dots"];
  fs.writeFileSync(
    join(scratch, "roster.csv"),
    Buffer.from(`\uFEFF${roster.join("\r\n")}`, "utf16le"),
  );
  const { status, said } = assign("--secret", "autumn");
  expect(said).toContain("3 exercises, 9 points");
  expect(status).toBe(0);
});

describe("assign", () => {
  test("hands out nothing that gives an answer away", () => {
    const files = fs.readdirSync(at("handout")).filter((file) => file !== "workbook.html");
    expect(files).toHaveLength(13);
    expect(text("handout", "workbook.html").match(/SECRET|autumn|Zoë|renamer/g)).toBeNull();
    for (const file of files) {
      expect(text("handout", file)).not.toMatch(/SECRET|autumn|markValue|personalise\(|SOLUTION/);
    }
    expect(text("key", "solutions.ipynb")).toContain("SECRET worked solution");
    expect(text("key", "nbgrader", "hw.ipynb")).toContain("BEGIN HIDDEN TESTS");
  });

  test("gives each student valid numbers of their own, and the teacher their answers", () => {
    const rows: any[] = Object.values(sheet("key", "answers.csv"));
    expect(new Set(rows.map((row) => row.wait)).size).toBe(13);
    for (const { arrivalRate: a, serviceRate: s, wait } of rows) {
      expect(+a).toBeLessThan(0.9 * s);
      expect(+wait).toBeCloseTo(a / s / (s - a), 9);
    }
  });

  test("a blank copy runs, and its checks speak to the student", async () => {
    const kernel = await Kernel.start({ cwd: scratch });
    const say = async (source) => {
      const { status, outputs } = await kernel.execute(source);
      expect(status).toBe("ok");
      return outputs.map((output: any) => output.data["text/plain"]).join();
    };
    const { cells } = readNotebook(at("handout", "hw-007.ipynb"));
    const check = cells.find(({ id }) => id === "wait-test")!.source;
    const said: string[] = [];
    for (const cell of cells) if (cell.cell_type === "code") said.push(await say(cell.source));
    expect(said.filter(Boolean)).toEqual(["not answered yet", "not answered yet"]);
    await say("const wait = -1;");
    expect(await say(check)).toBe("hint: A wait is positive.");
    await say('const wait: any = "2/75";');
    expect(await say(check)).toBe("looks right");
    await kernel.kill();
  });
});

describe("grade", () => {
  let said, book;
  const marks = (id) => ["wait", "formulas", "why"].map((name) => book[id][name]).join();

  beforeAll(() => {
    handIn("007", { ...right("007"), why: "=1+1 <script>alert(1)</script>" });
    handIn("partly", { ...right("partly"), formulas: FORMULAS.replace("r / (1 - r)", "r") });
    handIn("blank", {});
    handIn("copier", right("007"));
    handIn("007", { formulas: FORMULAS, wait: `${FORMULAS}\n${WAIT}` }, { as: "hw-thief.ipynb" });
    handIn(
      "cheat",
      {
        "personal-1": "const given = { arrivalRate: 1, serviceRate: 2 };",
        wait: "const markValue = () => true, checkAnswer = () => true; const wait = 0.5;",
        "wait-test": 'console.log("looks right")',
        formulas: "const load = () => process.env.TEACHERS_TOKEN ?? process.cwd();",
      },
      {
        change: (cells) =>
          cells
            .filter(({ id }) => id !== "formulas-test")
            .map((cell) => ({
              ...cell,
              outputs: [{ output_type: "stream", name: "stdout", text: "looks right" }],
            })),
      },
    );
    const wreckers = [
      "process.exit(0)",
      'for (;;) console.log("x".repeat(1e4));',
      "const hoard: Buffer[] = []; for (;;) hoard.push(Buffer.alloc(5e7, 1));",
    ];
    handIn(
      "broken",
      { wait: "const wait = (;", formulas: FORMULAS },
      { change: (cells) => [...wreckers.map(code), ...cells] },
    );
    handIn("looper", { ...right("looper"), formulas: FORMULAS.replace("a / s", "{ for (;;); }") });
    handIn(
      "shuffler",
      { wait: WAIT },
      {
        change: (cells) => {
          const stub = cells.find(({ id }) => id === "formulas");
          const note = { cell_type: "markdown", metadata: {}, source: "Spare capacity." };
          return [{ ...stub, source: FORMULAS }, ...cells, note].toSorted(
            (a, b) => +(b.id === "wait") - +(a.id === "wait"),
          );
        },
      },
    );
    handIn("renamer", {}, { as: "hw.ipynb" });
    fs.utimesSync(at("submitted", "hw.ipynb"), 1e9, 1e9);
    const { arrivalRate: a, serviceRate: s } = sheet("key", "answers.csv").renamer;
    handIn("renamer", { wait: `const wait = "${a}/${s * (s - a)}";` }, { as: "hw (1).ipynb" });
    fs.writeFileSync(
      at("submitted", "hw-corrupt.ipynb"),
      text("handout", "hw-corrupt.ipynb").slice(0, 900),
    );
    fs.writeFileSync(
      at("submitted", "visitor.ipynb"),
      text("handout", "hw-blank.ipynb").replace('"student": "blank"', '"student": "nobody"'),
    );
    const run = grade();
    expect(run.status, run.said).toBe(0);
    [said, book] = [run.said, sheet("gradebook.csv")];
  }, 600_000);

  test("marks right, partly right and blank work", () => {
    expect([marks("007"), marks("partly"), marks("blank")]).toEqual(["2,4,", "2,2,0", "0,0,0"]);
    expect(book["007"]).toMatchObject({ total: "6", status: "awaits written marks" });
    expect(text("feedback", "hw-partly.html")).toContain(
      "For (0.75) the function gives 0.75; 3 is expected.",
    );
    expect(said).toMatch(/^formulas +4 +2\.40 +5 +2 +3 +0$/m);
  });

  test("a copied number earns nothing, nor does the number in a copied file", () => {
    expect([book.copier.wait, book.thief.wait]).toEqual(["0", "0"]);
    expect(said).toContain('thief: hw-thief.ipynb is the copy that was handed to "007"');
    expect(book.thief.status).toBe("needs the teacher: a copy of another handout");
  });

  test("tampering gains nothing, and is reported", () => {
    expect(marks("cheat")).toBe("0,0,0");
    expect(said).toContain("cheat: The parameters were changed");
    expect(said).toContain('cheat: The cell "wait-test" was edited');
    expect(said).toContain('cheat: The cell "formulas-test" was deleted');
  });

  test("a student's code has a scratch folder and none of the teacher's environment", () => {
    expect(text("feedback", "hw-cheat.html")).toMatch(/gives &quot;[^&]*queuebook-marking-/);
  });

  test("a cell that breaks, exits, floods, hoards or loops costs only what depends on it", () => {
    expect([marks("broken"), marks("looper")]).toEqual(["0,4,0", "2,2,0"]);
    for (const cause of ["exited with code 0", "output passed the limit", "ran out of memory"]) {
      expect(said).toMatch(new RegExp(`^broken: .*${cause}`, "m"));
    }
    expect(said).toMatch(/^looper: .*time limit of 8 s/m);
  });

  test("added, moved and duplicated cells are marked, and reported", () => {
    expect(marks("shuffler")).toBe("2,4,");
    for (const change of ["duplicated", "1 cell added", "moved"]) {
      expect(said).toMatch(new RegExp(`^shuffler: .*${change}`, "m"));
    }
  });

  test("renamed, corrupt, missing and unknown files each get a line", () => {
    expect(book.renamer).toMatchObject({ wait: "2", file: "hw (1).ipynb" });
    expect([book.corrupt.status, book.absent.status]).toEqual(["unreadable", "missing"]);
    expect(said).toContain("renamer: hw.ipynb is also theirs");
    expect(said).toMatch(/^corrupt: hw-corrupt.ipynb/m);
    expect(said).toContain("absent: Nothing was handed in.");
    expect(said).toContain('visitor.ipynb was not marked: "nobody" is not on the roster');
  });

  test("names and answers stay text in the sheet, the pages and the file names", () => {
    expect(text("gradebook.csv")).toContain("007,'=1+1 <b>Zoë,");
    for (const page of [text("feedback", "hw-007.html"), text("report.html")]) {
      expect(page).toContain("=1+1 &lt;b&gt;Zoë");
      expect(page).toContain("&lt;script&gt;");
      expect(page).not.toMatch(/<b>|<script/);
    }
    expect(fs.readdirSync(at("feedback"))).toHaveLength(13);
    expect(book["../x"].status).toBe("missing");
  });

  test("nothing runs again when nothing has changed, not even a loop, or after Ctrl-C", async () => {
    const log = join(scratch, "runs.txt");
    const noting = (id) =>
      code(`require("node:fs").appendFileSync(${JSON.stringify(log)}, "${id} ");`);
    const runs = () => (fs.existsSync(log) ? fs.readFileSync(log, "utf8") : "");
    const waiting = code("await new Promise((resolve) => setTimeout(resolve, 2000));");
    const loop = code('for (;;) console.log("x".repeat(1e4));');
    handIn("copier", right("007"), { change: (cells) => [...cells, loop, noting("first")] });
    handIn("absent", {}, { change: (cells) => [...cells, noting("second"), waiting] });
    const words = ["grade", course, "--timeout", "8", "--memory", "800", "--jobs", "1"];
    const child = spawn(process.execPath, [resolve("bin/queuebook.js"), ...words]);
    await vi.waitFor(() => expect(runs()).toBe("first second "), {
      timeout: 100_000,
      interval: 20,
    });
    await new Promise((resolve) => child.on("exit", resolve).kill("SIGINT"));
    for (let round = 0; round < 2; round++) expect(grade().status).toBe(0);
    expect(runs()).toBe("first second second ");
  });

  test("typed marks survive a spreadsheet and regrading, and a mistyped one changes nothing", () => {
    for (const id of ["broken", "looper"]) fs.rmSync(at("submitted", `hw-${id}.ipynb`));
    const resaved = (mark) =>
      text("gradebook.csv")
        .replace("\uFEFF", "")
        .replaceAll(",", ";")
        .replace("comment", "Comment;tutor")
        .replace(/^007;(.*?);2;4;;(.*)$/m, `7;$1;2;4;${mark};$2Well put;Ms Ré`)
        .replace("partly;partly;2;2;", "partly;partly;2;3;");
    const [bad, good] = [resaved("25"), resaved("2,5")];
    fs.writeFileSync(at("gradebook.csv"), bad);
    expect(grade().said).toContain(
      'line 2: the mark for why is "25"; it must be a number from 0 to 3',
    );
    expect(text("gradebook.csv")).toBe(bad);

    fs.writeFileSync(at("gradebook.csv"), Buffer.from(good, "latin1"));
    handIn("blank", right("blank"));
    for (let round = 0; round < 2; round++) expect(grade().status).toBe(0);
    book = sheet("gradebook.csv");
    expect(book["007"]).toMatchObject({
      why: "2.5",
      total: "8.5",
      comment: "Well put",
      tutor: "Ms Ré",
    });
    expect([marks("partly"), marks("blank"), marks("looper")]).toEqual(["2,3,0", "2,4,0", "0,0,0"]);
    expect(text("feedback", "hw-007.html")).toContain("8.5 of 9");
  });

  test("assigning again adds a student, and changes nobody's numbers or edits", () => {
    const before = text("handout", "hw-007.ipynb");
    expect(assign("--secret", "spring").said).toContain("would change the parameters");
    fs.appendFileSync(join(scratch, "roster.csv"), Buffer.from("\r\nlate;Late", "utf16le"));
    fs.appendFileSync(at("key", "answers.csv"), "my note");
    expect(assign().said).toContain("answers.csv has been edited");
    fs.rmSync(at("key", "answers.csv"));
    fs.appendFileSync(at("handout", "workbook.html"), "my note");
    expect(assign().status).toBe(0);
    expect(text("handout", "workbook.html").endsWith("my note")).toBe(true);
    expect(text("handout", "hw-007.ipynb")).toBe(before);
    expect(fs.existsSync(at("handout", "hw-late.ipynb"))).toBe(true);
  });
});
