import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { checkUnedited, digestsOf, removeStale } from "../../lib/node/edit-guard.js";

const contents = (files: Record<string, string>) => new Map(Object.entries(files));

function folderWith(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "queuebook-guard-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

it("lets through a file that is missing, as we left it, already new, or changed only in line ends", () => {
  const folder = folderWith({ left: "old\n", fresh: "new\n", windows: "old\r\n" });
  const earlier = digestsOf(contents({ gone: "old\n", left: "old\n", windows: "old\n" }));
  const files = contents({ gone: "new\n", left: "new\n", fresh: "new\n", windows: "new\n" });
  expect(() => checkUnedited(folder, files, earlier, "")).not.toThrow();
});

it("refuses an edit, a person's own file and a folder in the way", () => {
  const folder = folderWith({ edited: "mine", own: "mine" });
  mkdirSync(join(folder, "folder"));
  const files = contents({ edited: "new", own: "new", folder: "new" });
  expect(() =>
    checkUnedited(folder, files, digestsOf(contents({ edited: "old" })), "Move it."),
  ).toThrow(/edited \(and 2 more\) has been edited.* Move it\.$/);
});

it("removes only stale files that are untouched and inside the folder", () => {
  const outer = folderWith({ outside: "old" });
  const folder = join(outer, "inner");
  mkdirSync(folder);
  const written = contents({ stale: "old", edited: "old", current: "old", "../outside": "old" });
  for (const [name, text] of written) writeFileSync(join(folder, name), text);
  writeFileSync(join(folder, "edited"), "mine");
  removeStale(folder, contents({ current: "old" }), { ...digestsOf(written), gone: "0" });
  expect(readdirSync(folder).sort()).toEqual(["current", "edited"]);
  expect(readdirSync(outer).sort()).toEqual(["inner", "outside"]);
});
