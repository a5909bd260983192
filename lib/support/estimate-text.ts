/** Fractions and estimates, known by their shape, as text. */
import { plainNumber } from "./number-text.js";
import { roundSignificant, STORED_DIGITS } from "./rounding.js";

/** An exact fraction, as fraction.js makes it: sign, numerator and denominator. */
export interface FractionLike {
  s: bigint | number;
  n: bigint | number;
  d: bigint | number;
}

/** A simulated mean with its 95% confidence interval. */
export interface EstimateLike {
  mean: number;
  halfWidth: number;
  standardError?: number;
}

export function isFraction(value: unknown): value is FractionLike {
  const isWhole = (part: unknown): boolean => typeof part === "bigint" || Number.isInteger(part);
  const fraction = value as FractionLike | null | undefined;
  return (
    isWhole(fraction?.s) && isWhole(fraction?.n) && isWhole(fraction?.d) && Number(fraction?.d) > 0
  );
}

export function isEstimate(value: unknown): value is EstimateLike {
  const estimate = value as EstimateLike | null | undefined;
  return typeof estimate?.mean === "number" && typeof estimate.halfWidth === "number";
}

export function fractionText({ s, n, d }: FractionLike): string {
  return `${s < 0 ? "-" : ""}${n}${Number(d) === 1 ? "" : `/${d}`}`;
}

/** "12.35 ± 0.21": the half-width to two digits, and the mean to the same place. */
export function estimateText({ mean, halfWidth }: EstimateLike): string {
  const rounded = roundSignificant(halfWidth, 2);
  const place = Math.floor(Math.log10(rounded)) - 1;
  if (!Number.isFinite(place + mean)) return `${plainNumber(mean, 6)} ± ${halfWidth}`;
  if (place <= 0 && place >= -8) return `${mean.toFixed(-place)} ± ${rounded.toFixed(-place)}`;
  const digits = Math.floor(Math.log10(Math.abs(mean) || rounded)) - place + 1;
  return `${plainNumber(mean, Math.min(STORED_DIGITS, Math.max(1, digits)))} ± ${plainNumber(rounded, 2)}`;
}
