/**
 * "#platform" outside Node; lib/node/platform.ts describes each export. They are separate exports,
 * so that a bundler keeps only the packages that a program reaches.
 */
import { sha256 as hash } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { Fraction } from "fraction.js";
import { Matrix } from "ml-matrix";

export { katex } from "./katex.js";
export const fractionClass = (): typeof Fraction => Fraction;
export const matrixClass = (): typeof Matrix => Matrix;
// The browser's own digest is asynchronous.
export const sha256 = (text: string): string => bytesToHex(hash(new TextEncoder().encode(text)));
export const kernelCell = (): undefined => undefined;
export const terminalOf = (): undefined => undefined;
export const failScript = (): void => undefined;

export function polars(): never {
  throw new Error("A polars frame needs Node.js, so it cannot be made in a browser.");
}

export function fontFile(): never {
  throw new Error("The font's files need Node.js, so they cannot be read in a browser.");
}

export function pdfDocument(): never {
  throw new Error("A PDF needs Node.js, so it cannot be made in a browser.");
}
