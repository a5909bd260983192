// Writes lib/plot/font-metrics.ts from the bundled font: npm run build && node tools/font-metrics.js
import { writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { pdfDocument } from "../dist/lib/node/platform.js";

const OUT = "lib/plot/font-metrics.ts";
const FACES = {
  regular: {},
  bold: { bold: true },
  italic: { italic: true },
  boldItalic: { bold: true, italic: true },
};

function advances(font, codes) {
  const runs = [];
  for (const code of codes) {
    const width = font.layout(String.fromCodePoint(code)).advanceWidth;
    const run = runs.at(-1);
    if (run?.width === width && run.last === code - 1) run.last = code;
    else runs.push({ first: code, last: code, width });
  }
  return runs
    .map(({ first, last, width }, i) => {
      const start = first - 1 === runs[i - 1]?.last ? "" : `${first}:`;
      return `${start}${width}${last > first ? `*${last - first + 1}` : ""}`;
    })
    .join(" ");
}

/** The font's `kern` table names the characters that kern; the amounts are those of its shaper. */
function kerning(font, codes) {
  const { pairs } = font.kern.tables[0].subtable;
  const [lefts, rights] = ["left", "right"].map((side) => {
    const glyphs = new Set(pairs.map((pair) => pair[side]));
    return codes
      .filter((code) => glyphs.has(font.glyphForCodePoint(code).id))
      .map((code) => String.fromCodePoint(code));
  });
  const width = (text) => font.layout(text, { liga: false }, "latn").advanceWidth;
  const alone = new Map([...lefts, ...rights].map((character) => [character, width(character)]));
  const groups = new Map();
  for (const left of lefts) {
    const row = {};
    for (const right of rights) {
      const change = width(left + right) - alone.get(left) - alone.get(right);
      if (change !== 0) row[change] = (row[change] ?? "") + right;
    }
    const key = JSON.stringify(row);
    if (key !== "{}") groups.set(key, (groups.get(key) ?? "") + left);
  }
  return [...groups].flatMap(([row, left]) =>
    Object.entries(JSON.parse(row)).map(([change, right]) => `${left} ${right} ${change}`),
  );
}

const metrics = Object.entries(FACES).map(([name, face]) => {
  const { font } = pdfDocument({}, face)._font;
  const codes = font.characterSet.filter((code) => font.hasGlyphForCodePoint(code));
  codes.sort((a, b) => a - b);
  return [name, { advances: advances(font, codes), kerning: kerning(font, codes).join("|") }];
});

const source = `// Written by tools/font-metrics.js from DejaVu Sans; do not edit.

/**
 * In 2048ths of an em. \`advances\` has a width for each code point in turn: "32:" jumps to code
 * point 32, and "*3" repeats a width. Each entry of \`kerning\` has the characters on the left, those
 * on the right, and the change in width when they meet.
 */
export const METRICS = ${JSON.stringify(Object.fromEntries(metrics))};
`;
writeFileSync(OUT, await format(source, { ...(await resolveConfig(OUT)), filepath: OUT }));
