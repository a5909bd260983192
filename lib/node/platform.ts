/**
 * All that differs between Node and a browser. The library imports it as "#platform", which
 * package.json resolves to this file in Node and to lib/browser/platform.ts elsewhere.
 */
import type * as Crypto from "node:crypto";
import { createRequire } from "node:module";
import type { Fraction } from "fraction.js";
import type Katex from "katex";
import type { Matrix } from "ml-matrix";
import type pl from "nodejs-polars";
import type PDFDocument from "pdfkit";
import type { Cell } from "../support/output.js";

const require = createRequire(import.meta.url);

function onFirstUse<Package>(name: string): () => Package {
  let loaded: Package | undefined;
  return () => (loaded ??= require(name) as Package);
}

const crypto = onFirstUse<typeof Crypto>("node:crypto");
const mlMatrix = onFirstUse<{ Matrix: typeof Matrix }>("ml-matrix");
const pdfkit = onFirstUse<typeof PDFDocument>("pdfkit");

export const polars = onFirstUse<typeof pl>("nodejs-polars");
export const katex = onFirstUse<typeof Katex>("katex");
export const fractionClass = onFirstUse<typeof Fraction>("fraction.js");
export const matrixClass = (): typeof Matrix => mlMatrix().Matrix;

/** The SHA-256 hash of the text's UTF-8 bytes, in hexadecimal. */
export function sha256(text: string): string {
  return crypto().createHash("sha256").update(text).digest("hex");
}

/** Makes a plain script end with a failing exit code. */
export function failScript(): void {
  process.exitCode = 1;
}

/** The stream, if it is a terminal that can redraw a line. */
export function terminalOf(stream: "stdout" | "stderr"): NodeJS.WriteStream | undefined {
  return process[stream].isTTY && process.env.TERM !== "dumb" ? process[stream] : undefined;
}

type Face = { bold?: boolean; italic?: boolean };

/** The path of one face of the bundled font. */
export function fontFile({ bold, italic }: Face = {}): string {
  const style = `${bold ? "Bold" : ""}${italic ? "Oblique" : ""}`;
  return require.resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${style && "-"}${style}.ttf`);
}

/** An empty PDF document with `face` as its font. */
export function pdfDocument(
  options: PDFKit.PDFDocumentOptions = {},
  face: Face = {},
): PDFKit.PDFDocument {
  return new (pdfkit())({ font: fontFile(face), autoFirstPage: false, ...options });
}

type Writer = (
  message: { data: object; metadata: object; transient: object },
  update: boolean,
) => void;

const KERNEL_MODULE = /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/;
let kernel: { lastWriteDisplayData?: Writer | null } | undefined;
let running: { write: Writer; cell: Cell } | undefined;

/**
 * The cell that a Jupyter kernel is running: the same object throughout one run of it.
 *
 * tslab's public `display` sends one MIME type at a time, so this uses the function behind it,
 * which is new for each run of a cell. The module is looked for among those already loaded: the
 * running kernel may be another copy of tslab than ours, and a script should not pay to load one.
 */
export function kernelCell(): Cell | undefined {
  kernel ??= Object.keys(require.cache)
    .filter((path) => KERNEL_MODULE.test(path))
    .map((path) => require.cache[path]?.exports as typeof kernel)
    .find((module) => module?.lastWriteDisplayData);
  const write = kernel?.lastWriteDisplayData;
  if (!write) return undefined;
  if (running?.write !== write) {
    const show: Cell["show"] = ({ data, metadata, displayId, update }) => {
      const transient = displayId === undefined ? {} : { display_id: displayId };
      write({ data, metadata, transient }, update);
    };
    running = { write, cell: { show, images: true } };
  }
  return running.cell;
}
