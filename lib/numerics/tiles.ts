/**
 * The inner loop of dense elimination and of matrix products. Operands are packed in strips of
 * four rows (left) or four columns (right), with the four entries for each depth side by side, so
 * that both are read in order and each entry loaded is used four times.
 */
export const TILE = 4;

/** The least multiple of the tile's side that is `size` or more. */
export function tiled(size: number): number {
  return (size + 3) & ~3;
}

/** Where a packed operand `depth` deep keeps level `level` of row or column `index`. */
export function packedAt(index: number, level: number, depth: number): number {
  return (index & ~3) * depth + 4 * level + (index & 3);
}

/** Adds the product of two strips, over `levels` levels, to the 4 × 4 tile of `out` at `at`. */
// prettier-ignore
export function addTile(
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
