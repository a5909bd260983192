import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pdfDocument, textWidth } from "../../lib/plot/text.js";
import { missingCharacters } from "../../lib/plot/typeface.js";

const between = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));
const ASCII = between(0x20, 0x7e);
const OTHERS = [
  ...between(0xa0, 0xac),
  ...between(0xae, 0x17f),
  ..."αβλμρΣЖдя−–—‘’“”„…≤≥∞→₀₁²中😀",
];

describe.each([{}, { bold: true }, { italic: true }, { bold: true, italic: true }])(
  "the table of widths gives what pdfkit reads from the font %j",
  (face) => {
    const document = pdfDocument({}, face).fontSize(11);
    const differs = (text) => textWidth(text, 11, face) !== document.widthOfString(text);

    test("for each pair of ASCII characters", () => {
      expect(ASCII.flatMap((a) => ASCII.map((b) => a + b)).filter(differs)).toEqual([]);
    });

    test("for mixed text", () => {
      const unit = fc.oneof(
        fc.constantFrom(...ASCII),
        fc.constantFrom(...OTHERS),
        fc.constantFrom(..."fffilAVTy. -"),
      );
      const texts = fc.sample(fc.string({ unit, maxLength: 12 }), { seed: 1, numRuns: 2000 });
      expect([...texts, "", "Offered traffic, ρ = λ/μ", "x̄ ± ŝ"].filter(differs)).toEqual([]);
    });
  },
);

test("missingCharacters names what the font lacks, once each", () => {
  expect(missingCharacters("Wait ρ ≤ 1\n中文中\u200b")).toEqual(["中", "文"]);
});
