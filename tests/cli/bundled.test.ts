/** When a name means one of the notebooks that come with queuebook. */
import { afterEach, expect, test, vi } from "vitest";
import { findNotebook, findNotebooks } from "../../cli/notebooks/locate.js";
import { scratchStudy } from "./study.js";

afterEach(() => void vi.restoreAllMocks());

/** What a command that only reads finds in a folder with these files, and what it says. */
function lookUp(name: string, files: string[]) {
  const { root } = scratchStudy(Object.fromEntries(files.map((file) => [file, ""])));
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const found = findNotebook(name, { cwd: root, orBundled: true });
  return { name: found.name, isOwn: found.path.startsWith(root), said: warn.mock.calls.join("\n") };
}

test("a folder with no notebooks gets the bundled one", () => {
  expect(lookUp("03", [])).toEqual({ name: "03-bernoulli-queues", isOwn: false, said: "" });
});

test.each(["Untitled.ipynb", "notebooks/Untitled.ipynb"])(
  "%s does not hide a bundled notebook, and a note says which is used",
  (stray) => {
    expect(lookUp("03", [stray])).toEqual({
      name: "03-bernoulli-queues",
      isOwn: false,
      said: expect.stringMatching(/03-bernoulli-queues, which comes with queuebook.*Untitled/),
    });
  },
);

test.each([
  ["03", "3-mine.ipynb"],
  ["staffing", "my-staffing-notes.ipynb"],
  ["03-bernoulli-queues", "03-bernoulli-queues.ipynb"],
  ["staffing", "staffing/mine.ipynb"],
])("%s means the user's %s, however well a bundled name fits", (name, file) => {
  expect(lookUp(name, [file, "Untitled.ipynb"])).toMatchObject({ isOwn: true, said: "" });
});

test("a name that fits two of the user's notebooks is refused", () => {
  expect(() => lookUp("03", ["03-a.ipynb", "03-b.ipynb"])).toThrow(/any of 03-a, 03-b/);
});

test("a missing path, or a name that fits nothing, is refused", () => {
  for (const name of ["notebooks/03-bernoulli-queues.ipynb", "42"]) {
    expect(() => lookUp(name, ["Untitled.ipynb"])).toThrow(/no notebook.*are Untitled\.$/);
  }
});

test("outside a study, a note says how to name a folder that a bundled notebook hides", () => {
  const files = ["staffing/mine.ipynb"];
  expect(lookUp("staffing", files)).toMatchObject({
    isOwn: false,
    said: expect.stringContaining("write ./staffing"),
  });
  expect(lookUp("./staffing", files).isOwn).toBe(true);
});

test("with no name, only the user's notebooks are meant", () => {
  const { root } = scratchStudy({ "Untitled.ipynb": "" });
  expect(findNotebooks([], { cwd: root, orBundled: true })).toMatchObject([{ name: "Untitled" }]);
});

test("a command that writes beside the notebook says how to get a copy", () => {
  const { root } = scratchStudy({ "Untitled.ipynb": "" });
  expect(() => findNotebook("03", { cwd: root })).toThrow(/03-bernoulli-queues.*queuebook init/);
});
