import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

export const scratch = mkdtempSync(join(tmpdir(), "queuebook-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

let files = 0;

/** Saves `content` in a folder that is removed after the tests, and returns its path. */
export function saved(content: string | Uint8Array) {
  const path = join(scratch, `table-${++files}.csv`);
  writeFileSync(path, content);
  return path;
}
