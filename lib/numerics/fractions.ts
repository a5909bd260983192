import { fractionClass } from "#platform";
import type { Fraction } from "fraction.js";

/** An exact fraction of the package fraction.js. `toFraction()` writes it as "2/3". */
export type { Fraction };

/** The fraction `numerator / denominator`. */
export function fraction(numerator: bigint, denominator = 1n): Fraction {
  return new (fractionClass())(numerator, denominator);
}

/**
 * The fraction that a finite double most likely stands for: 0.1 is 1/10, 1 / 3 is 1/3, and
 * 0.1 * 0.7, which rounds to 0.06999999999999999, is 7/100.
 */
export function toFraction(value: number): Fraction {
  if (value < 0) return toFraction(-value).neg();
  const short = Number(value.toPrecision(12));
  if (short === value) return decimal(value);
  return simpleRatio(value) ?? decimal(Math.abs(short - value) <= 1e-15 * value ? short : value);
}

/** The shortest decimal that reads back as `value`. */
function decimal(value: number): Fraction {
  const [digits, exponent] = value.toExponential().replace(".", "").split("e");
  const power = Number(exponent) - digits.length + 1;
  const scale = 10n ** BigInt(Math.abs(power));
  return power < 0 ? fraction(BigInt(digits), scale) : fraction(BigInt(digits) * scale);
}

/** A convergent of the continued fraction of `value` that is too close and too simple for chance. */
function simpleRatio(value: number): Fraction | undefined {
  let [p, q, lastP, lastQ] = [1, 0, 0, 1];
  for (let rest = value; ; rest = 1 / (rest % 1)) {
    [p, q, lastP, lastQ] = [Math.floor(rest) * p + lastP, Math.floor(rest) * q + lastQ, p, q];
    if (!(p * q <= 1e10)) return undefined;
    const error = Math.abs(p / q - value);
    // A value found as 1 − x carries the rounding error of x, however small it is itself.
    const rounding = Math.max(1e-13 * value, Number.EPSILON / 2);
    if (p > 0 && error <= rounding && error * q * q <= 1e-3) return fraction(BigInt(p), BigInt(q));
  }
}
