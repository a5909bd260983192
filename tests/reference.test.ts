/** The generated reference is complete and up to date, and every export is shown in use. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readApi } from "../tools/reference/api.js";
import { prose } from "../tools/reference/markdown.js";
import { API_FOLDER, referencePages } from "../tools/reference/pages.js";

let entries;
beforeAll(() => void (entries = readApi()), 60_000);

const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");
const filesIn = (folder, extension) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .map((name) => read(join(folder, name)));

test("every export has a doc comment, with more than an example in it", () => {
  const bare = entries.filter(({ from, comment }) => from && !/^[^@]/.test(comment));
  expect(bare.map(({ name, file }) => `${name} in ${file}`)).toEqual([]);
});

test("the reference is what `npm run reference` writes", async () => {
  const pages = await referencePages(entries);
  const names = [...pages.keys()].filter((path) => path.startsWith(API_FOLDER));
  expect(new Set(readdirSync(API_FOLDER).map((name) => `${API_FOLDER}/${name}`))).toEqual(
    new Set(names),
  );
  for (const [path, text] of pages) expect(read(path), path).toBe(text);
}, 60_000);

test("every exported function is used by a notebook, a command or a tested example", () => {
  const examples = filesIn("docs", ".md").flatMap(
    (page) => page.match(/^```ts\n[^]*?^```/gm) ?? [],
  );
  const code = [...filesIn("notebooks/src", ".ts"), ...filesIn("cli", ".ts"), ...examples];
  const imports = code.flatMap((text) => text.match(/^import \{[^}]*\}/gm) ?? []);
  const imported = new Set(imports.flatMap((line) => line.match(/\w+/g)));
  const unused = entries.filter(({ isValue, name }) => isValue && !imported.has(name));
  expect(unused.map(({ name }) => name)).toEqual([]);
});

test("a comment's signs stay text, and its examples become code", () => {
  expect(prose("**So.** a * b < $c, but `a * b`\n@example f(a * b)\n@example\ng()")).toBe(
    "**So.** a \\* b \\< \\$c, but `a * b`\n\n```typescript\nf(a * b)\n```\n\n```typescript\ng()\n```",
  );
});
