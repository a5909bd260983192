/**
 * Numbers, 0 or more, with a double's 53 bits and no limit on their range: each is
 * mantissa × 2^(256 × exponent). Scaling is by powers of two, so it is exact.
 */
const UNIT = 2 ** 256;
const INVERSE_UNIT = 2 ** -256;
const HIGH = 2 ** 128;
const LOW = 2 ** -128;

/** A double between these can multiply a settled mantissa without leaving a double's range. */
export const LEAST_PLAIN = 2 ** -880;
export const GREATEST_PLAIN = 2 ** 800;

export class WideArray {
  readonly mantissa: Float64Array;
  readonly exponent: Int32Array;

  constructor(length: number, mantissa: Float64Array = new Float64Array(length)) {
    this.mantissa = mantissa;
    this.exponent = new Int32Array(length);
  }

  static from(values: ArrayLike<number>): WideArray {
    const wide = new WideArray(values.length);
    for (let i = 0; i < values.length; i++) wide.set(i, values[i], 0);
    return wide;
  }

  /** Stores a finite number with its mantissa settled between 2^−128 and 2^128. */
  set(i: number, mantissa: number, exponent: number): void {
    for (; mantissa > HIGH; exponent++) mantissa *= INVERSE_UNIT;
    for (; mantissa < LOW && mantissa > 0; exponent--) mantissa *= UNIT;
    this.mantissa[i] = mantissa;
    this.exponent[i] = exponent;
  }

  /** Adds to entry i. Mantissas are settled, so a term two exponents down is below rounding. */
  add(i: number, mantissa: number, exponent: number): void {
    if (mantissa === 0) return;
    for (; mantissa > HIGH; exponent++) mantissa *= INVERSE_UNIT;
    for (; mantissa < LOW; exponent--) mantissa *= UNIT;
    const held = this.mantissa[i];
    const gap = exponent - this.exponent[i];
    if (gap === 0) this.mantissa[i] = held + mantissa;
    else if (gap > 0 || held === 0) {
      this.mantissa[i] = gap === 1 ? mantissa + held * INVERSE_UNIT : mantissa;
      this.exponent[i] = exponent;
    } else if (gap === -1) this.mantissa[i] = held + mantissa * INVERSE_UNIT;
  }

  /** Adds to entry i the product of any finite double, 0 or more, and entry j of `values`. */
  addProduct(i: number, factor: number, values: WideArray, j: number): void {
    const shift = factor > HIGH ? 1 : factor < LOW ? -1 : 0;
    const scaled = shift > 0 ? factor * INVERSE_UNIT : shift < 0 ? factor * UNIT : factor;
    this.add(i, scaled * values.mantissa[j], values.exponent[j] + shift);
  }

  /** Divides entry i by entry j of `divisors`. */
  divide(i: number, divisors: WideArray, j: number): void {
    this.set(i, this.mantissa[i] / divisors.mantissa[j], this.exponent[i] - divisors.exponent[j]);
  }

  /** Entry i as a double: 0 if it is too small for one, and Infinity if too large. */
  toNumber(i: number): number {
    let value = this.mantissa[i];
    let exponent = Math.max(-9, Math.min(9, this.exponent[i]));
    for (; exponent > 0; exponent--) value *= UNIT;
    for (; exponent < 0; exponent++) value *= INVERSE_UNIT;
    return value;
  }

  toNumbers(): Float64Array {
    const values = new Float64Array(this.mantissa.length);
    for (let i = 0; i < values.length; i++) values[i] = this.toNumber(i);
    return values;
  }

  log10(i: number): number {
    return Math.log10(this.mantissa[i]) + this.exponent[i] * Math.log10(UNIT);
  }
}
