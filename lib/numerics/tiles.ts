/**
 * The inner loop of dense elimination and of matrix products. Operands are packed in strips of
 * four rows (left) or four columns (right), with the four entries for each depth side by side, so
 * that both are read in order and each entry loaded is used four times.
 */
import { pairedKernel } from "./paired-tile.js";

export const TILE = 4;

/** Operands with fewer entries than this are not worth setting WebAssembly up for. */
const PAIRED_LENGTH = 20_000;

/** The least multiple of the tile's side that is `size` or more. */
export function tiled(size: number): number {
  return (size + 3) & ~3;
}

/** Where a packed operand `depth` deep keeps level `level` of row or column `index`. */
export function packedAt(index: number, level: number, depth: number): number {
  return (index & ~3) * depth + 4 * level + (index & 3);
}

/** A matrix by rows, and two packed operands whose product is added to it tile by tile. */
export class Tiles {
  readonly out: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly #paired: ReturnType<typeof pairedKernel>;
  /** Where the operands start in the kernel's memory, in bytes. */
  readonly #leftStart: number;
  readonly #rightStart: number;

  constructor(outLength: number, packedLength: number) {
    const length = outLength + 2 * packedLength;
    this.#paired = packedLength < PAIRED_LENGTH ? undefined : pairedKernel(length);
    this.#leftStart = 8 * outLength;
    this.#rightStart = 8 * (outLength + packedLength);
    const buffer = this.#paired?.buffer ?? new ArrayBuffer(8 * length);
    this.out = new Float64Array(buffer, 0, outLength);
    this.left = new Float64Array(buffer, this.#leftStart, packedLength);
    this.right = new Float64Array(buffer, this.#rightStart, packedLength);
  }

  /** Adds the product of the strips at `l` and `r`, over one or more `levels`, to the tile at `at`. */
  add(at: number, stride: number, l: number, r: number, levels: number): void {
    if (this.#paired === undefined)
      addTile(this.out, at, stride, this.left, l, this.right, r, levels);
    else {
      const left = this.#leftStart + 8 * l;
      this.#paired.kernel(8 * at, 8 * stride, left, this.#rightStart + 8 * r, left + 32 * levels);
    }
  }
}

// prettier-ignore
function addTile(
  out: Float64Array, at: number, stride: number,
  left: Float64Array, l: number,
  right: Float64Array, r: number,
  levels: number,
): void {
  let s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
  let s20 = 0, s21 = 0, s22 = 0, s23 = 0, s30 = 0, s31 = 0, s32 = 0, s33 = 0;
  // Each | 0 spares the compiler a check for overflow.
  for (const end = (l + 4 * levels) | 0; l < end; l = (l + 4) | 0, r = (r + 4) | 0) {
    const b0 = right[r], b1 = right[(r + 1) | 0], b2 = right[(r + 2) | 0], b3 = right[(r + 3) | 0];
    let a = left[l];
    s00 += a * b0; s01 += a * b1; s02 += a * b2; s03 += a * b3;
    a = left[(l + 1) | 0];
    s10 += a * b0; s11 += a * b1; s12 += a * b2; s13 += a * b3;
    a = left[(l + 2) | 0];
    s20 += a * b0; s21 += a * b1; s22 += a * b2; s23 += a * b3;
    a = left[(l + 3) | 0];
    s30 += a * b0; s31 += a * b1; s32 += a * b2; s33 += a * b3;
  }
  out[at] += s00; out[at + 1] += s01; out[at + 2] += s02; out[at + 3] += s03;
  at += stride;
  out[at] += s10; out[at + 1] += s11; out[at + 2] += s12; out[at + 3] += s13;
  at += stride;
  out[at] += s20; out[at + 1] += s21; out[at + 2] += s22; out[at + 3] += s23;
  at += stride;
  out[at] += s30; out[at + 1] += s31; out[at + 2] += s32; out[at + 3] += s33;
}
