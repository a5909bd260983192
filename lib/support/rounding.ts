/** Stored results keep this many significant digits, so that a rerun elsewhere changes nothing. */
export const STORED_DIGITS = 12;

/** `value` to at most `digits` significant digits. Infinities pass through, and −0 becomes 0. */
export function roundSignificant(value: number, digits = STORED_DIGITS): number {
  return Number.isFinite(value) ? Number(value.toPrecision(digits)) + 0 : value;
}
