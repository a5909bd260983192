import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const inNumerics = (name) => fileURLToPath(new URL(`../../lib/numerics/${name}`, import.meta.url));

test("the stored WebAssembly is what its source assembles to", async () => {
  const bytes = execFileSync("wat2wasm", [inNumerics("paired-tile.wat"), "--output=-"]);
  const lines = bytes.toString("base64").match(/.{1,88}/g);
  await expect(
    "// Generated from paired-tile.wat; do not edit. paired-tile.ts says how to renew it.\n" +
      `export const PAIRED_TILE_BASE64: string =\n${lines.map((line) => `  "${line}"`).join(" +\n")};\n`,
  ).toMatchFileSnapshot(inNumerics("paired-tile-binary.ts"));
});
