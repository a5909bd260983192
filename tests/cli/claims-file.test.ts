import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { claimsPath, retiredNotebooks, storedClaimRows } from "../../cli/notebooks/results.js";
import { csvLine } from "../../lib/support/csv.js";

const header = ["notebook", "id", "where", "statement", "stated", "computed", "verdict"];
const row = ["gone", "c1", "'=Table 2", 'A "long",\nwait; or none', "-1e-7", "0.50", "confirmed"];
const allQuoted = (fields: string[]) =>
  `${fields.map((text) => `"${text.replaceAll('"', '""')}"`).join(",")}\r\n`;

it.each([
  ["as we write it", [header, row].map(csvLine).join("")],
  ["with every field quoted", `\uFEFF${[header, row].map(allQuoted).join("")}\r\n`],
])("reads claims.csv %s", (_, text) => {
  const root = mkdtempSync(join(tmpdir(), "queuebook-claims-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "data"));
  writeFileSync(claimsPath(root), text);
  // The file has no kind or evidence, as the first release wrote it, so those are left empty.
  expect(storedClaimRows(root, "gone")).toEqual([
    `gone,c1,'=Table 2,"A ""long"",\nwait; or none",-1e-7,0.50,confirmed,,\n`,
  ]);
  expect(storedClaimRows(root, "go")).toEqual([]);
  expect(retiredNotebooks(root)).toEqual(["gone"]);
});
