/** From the bytes of a text file, however it was saved, to UTF-8. */
import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import { quote } from "../../support/checks.js";

export interface Decoded {
  bytes: Buffer;
  encoding: string;
  /** Set when the encoding is a guess. */
  warning?: string;
}

const SAVE_AS_CSV = "In your spreadsheet choose Save As, CSV UTF-8, and give that file.";

/** Signatures, in hexadecimal, of the files that are most often mistaken for CSV. */
const BINARY_KINDS: readonly [signature: string, description: string][] = [
  ["504b0304", `a zip archive, or a workbook of another kind than .xlsx. ${SAVE_AS_CSV}`],
  ["d0cf11e0", `an old Excel workbook (.xls), or one with a password. ${SAVE_AS_CSV}`],
  ["255044462d", "a PDF, not a table. Export the table as CSV."],
  ["1f8b", "compressed with gzip. Unpack it first."],
];

/** UTF-32LE's mark starts like UTF-16LE's, so it comes first. */
const BYTE_ORDER_MARKS: readonly [mark: string, encoding: string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

const SAMPLE_BYTES = 1 << 16;
/** Big files are converted in pieces, since a string cannot hold them. */
const PIECE_BYTES = 1 << 24;

/** In text read byte for byte: one UTF-8 character beyond ASCII, or else a stray byte. */
const UTF8_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x80-\xff])/g;

function iconv(): typeof Iconv {
  return createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
}

function convert(bytes: Buffer, encoding: string): Buffer {
  const decoder = iconv().getDecoder(encoding as Parameters<typeof Iconv.getDecoder>[0]);
  const pieces: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    pieces.push(Buffer.from(decoder.write(bytes.subarray(start, start + PIECE_BYTES))));
  }
  return Buffer.concat([...pieces, Buffer.from(decoder.end() ?? "")]);
}

/** UTF-16 with no mark: digits and separators leave every other byte zero. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  const many = sample.length / 4;
  if (zeros[1] > many && zeros[0] < many / 10) return "utf-16le";
  return zeros[0] > many && zeros[1] < many / 10 ? "utf-16be" : undefined;
}

function refuseBinary(name: string, sample: Buffer): void {
  // Text may be padded with NULs, but has few other control characters.
  const controls = sample.filter((byte) => byte > 0 && byte < 27 && (byte < 9 || byte > 13));
  if (controls.length > 2 && controls.length > sample.length / 100) {
    throw new Error(`${name} is not a text file. ${SAVE_AS_CSV}`);
  }
}

/**
 * Keeps what is UTF-8 and reads each other byte as Windows-1252, which serves both a file in that
 * code page and one that was edited in it.
 */
function guessWestern(name: string, bytes: Buffer, anyCodePage: boolean): Decoded {
  const western = iconv().decode(Buffer.from(Array.from({ length: 256 }, (_, i) => i)), "cp1252");
  const pieces: Buffer[] = [];
  let example: string | undefined;
  let foreign = false;
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(10, start + PIECE_BYTES) + 1 || bytes.length;
    let run = 0;
    let previous = -2;
    const raw = bytes.toString("latin1", start, end);
    const text = raw.replace(UTF8_OR_STRAY, (found, stray: string | undefined, at: number) => {
      // Western words have an accent here and there; other scripts fill whole words.
      run = at - previous <= 1 ? run + 1 : 1;
      previous = at + found.length - 1;
      if (stray === undefined) return Buffer.from(found, "latin1").toString();
      foreign ||= run > 2 || western[stray.charCodeAt(0)] === "\ufffd";
      if (example === undefined) {
        const line = bytes.toString("latin1", 0, start + at).split(/\r\n?|\n/).length;
        const near = raw.slice(Math.max(0, at - 12), at + 12);
        const word = near.split(/[\r\n,;\t"]/).find((part) => part.includes(stray)) ?? stray;
        example = `line ${line} would read ${quote([...word].map((c) => western[c.charCodeAt(0)]).join(""))}`;
      }
      return western[stray.charCodeAt(0)];
    });
    pieces.push(Buffer.from(text));
    start = end;
  }
  const remedy = 'name its code page, as in `encoding: "windows-1251"`, or save it as CSV UTF-8';
  if (foreign && !anyCodePage) {
    throw new Error(`${name} is in neither UTF-8 nor Windows-1252 (${example}): ${remedy}.`);
  }
  const warning = `The file is not UTF-8 and was read as Windows-1252, so ${example}. If that is wrong, ${remedy}.`;
  return { bytes: Buffer.concat(pieces), encoding: "windows-1252", warning };
}

/** The file's text as UTF-8 with no byte-order mark. A mark outranks the `encoding` asked for. */
export function decode(
  name: string,
  file: Buffer,
  { encoding, anyCodePage = false }: { encoding?: string; anyCodePage?: boolean },
): Decoded {
  if (encoding !== undefined && !iconv().encodingExists(encoding)) {
    throw new RangeError(
      `The encoding ${quote(encoding)} is unknown. Try utf-8, windows-1252, windows-1251, gbk or shift_jis.`,
    );
  }
  const opening = file.toString("hex", 0, 8);
  const kind = BINARY_KINDS.find(([signature]) => opening.startsWith(signature));
  if (kind) throw new Error(`${name} is ${kind[1]}`);

  const [mark, marked] = BYTE_ORDER_MARKS.find(([hex]) => opening.startsWith(hex)) ?? [""];
  const bytes = file.subarray(mark.length / 2);
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const known = marked ?? encoding ?? unmarkedUtf16(sample) ?? "utf-8";
  if (!/^utf-?8$/i.test(known)) return { bytes: convert(bytes, known), encoding: known };
  refuseBinary(name, sample);
  return isUtf8(bytes) ? { bytes, encoding: "utf-8" } : guessWestern(name, bytes, anyCodePage);
}
