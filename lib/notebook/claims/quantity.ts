import { quote } from "../../support/checks.js";
import { plainNumber } from "../../support/number-text.js";
import type { Tolerance } from "../../support/tolerance.js";
import { estimateText, fractionText, isEstimate, isFraction } from "../../support/estimate-text.js";
import type { EstimateLike, FractionLike } from "../../support/estimate-text.js";

type Single = number | boolean | string | FractionLike | EstimateLike;

/** A number, a truth value, a number as printed, a fraction or an estimate, or a list of them. */
export type ClaimValue = Single | ArrayLike<Single> | readonly ArrayLike<Single>[];

/** One value of a claim, in a form that can be compared with any other. */
export interface Quantity {
  value: number;
  /** Whether it is true or false, held as 1 or 0. */
  truth?: boolean;
  /** Numerator and denominator, if it is exact. */
  ratio?: [bigint, bigint];
  /** Half a unit in the last printed digit. */
  rounding?: number;
  standardError?: number;
  /** How it reads, unless that is a matter of choosing digits. */
  text?: string;
}

export const DEFAULT_TOLERANCE = 1e-9;
const STANDARD_ERRORS = 4;
const DECIMAL = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d+))?(?:e([+-]?\d+))?(%?)$/i;

function ofRatio(numerator: bigint, denominator: bigint, text: string): Quantity {
  // Either may be past the range of a double, though their quotient is not.
  const digits = (whole: bigint): number => whole.toString().length;
  const shift = Math.max(0, 20 + digits(denominator) - digits(numerator));
  const value = Number(`${(numerator * 10n ** BigInt(shift)) / denominator}e-${shift}`);
  return { value, ratio: [numerator, denominator], text };
}

function ofPrinted(name: string, text: string): Quantity {
  const plain = text.trim().replaceAll("−", "-").replace("∞", "Infinity").replace(/ %$/, "%");
  if (/^-?Infinity$/.test(plain)) return { value: Number(plain) };
  const fraction = plain.match(/^(-?\d+) ?\/ ?(0*[1-9]\d*)$/);
  if (fraction) return ofRatio(BigInt(fraction[1]), BigInt(fraction[2]), plain);
  const ungrouped = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(plain)
    ? plain.replaceAll(",", "")
    : plain;
  const decimal = ungrouped.match(DECIMAL);
  const [, , decimals = "", exponent = "0", percent] = decimal ?? [];
  const scale = percent ? 0.01 : 1;
  const value = parseFloat(ungrouped) * scale;
  if (!decimal || !Number.isFinite(value)) {
    throw new TypeError(
      `${name} is ${quote(text)}, which is not a number as printed, such as "0.1467", "2/75", "3.3e21" or "80%". ` +
        "For a claim in words, put them in statement and give stated: true.",
    );
  }
  return { value, rounding: 0.5 * scale * 10 ** (Number(exponent) - decimals.length), text: plain };
}

function ofEstimate(name: string, estimate: EstimateLike): Quantity {
  const { mean, halfWidth, standardError = halfWidth / 1.96 } = estimate;
  if (!Number.isFinite(mean + halfWidth + standardError) || standardError < 0) {
    throw new RangeError(
      `${name} is the estimate ${mean} ± ${halfWidth}, which can confirm nothing. It needs a finite mean and error: use at least two replications.`,
    );
  }
  return { value: mean, standardError, text: estimateText(estimate) };
}

/** The values in one side of a claim. Refuses any with which a comparison would mean nothing. */
export function quantitiesOf(name: string, given: unknown): Quantity[] {
  if (Array.isArray(given) || ArrayBuffer.isView(given)) {
    const items = Array.from(given as ArrayLike<unknown>);
    if (items.length === 0)
      throw new RangeError(`${name} is an empty list, which would agree with anything.`);
    return items.flatMap((item, index) => quantitiesOf(`${name}[${index}]`, item));
  }
  if (typeof given === "boolean") return [{ value: Number(given), truth: true }];
  if (typeof given === "number" && !Number.isNaN(given)) return [{ value: given }];
  if (typeof given === "string") return [ofPrinted(name, given)];
  if (isFraction(given))
    return [ofRatio(BigInt(given.s) * BigInt(given.n), BigInt(given.d), fractionText(given))];
  if (isEstimate(given)) return [ofEstimate(name, given)];
  const found =
    given === undefined ? "missing" : given instanceof Promise ? "a promise" : quote(given);
  throw new TypeError(
    `${name} is ${found}; it must be a number, true or false, a fraction, an estimate, or a list of them.`,
  );
}

/** Whether two values are the same, allowing for printed digits, sampling error and the tolerance. */
export function agree(a: Quantity, b: Quantity, tolerance?: Tolerance): boolean {
  if (a.truth || !Number.isFinite(a.value) || !Number.isFinite(b.value)) return a.value === b.value;
  if (a.ratio && b.ratio && !tolerance) return a.ratio[0] * b.ratio[1] === b.ratio[0] * a.ratio[1];
  const { relative = DEFAULT_TOLERANCE, absolute = 0 } = tolerance ?? {};
  const allowed =
    Math.max(absolute, relative * Math.max(Math.abs(a.value), Math.abs(b.value))) +
    (a.rounding ?? 0) +
    (b.rounding ?? 0) +
    STANDARD_ERRORS * Math.hypot(a.standardError ?? 0, b.standardError ?? 0);
  return Math.abs(a.value - b.value) <= allowed;
}

export const MOST_LISTED = 8;

/** How the values of one side read, with numbers to `digits` significant digits. */
export function describe(quantities: Quantity[], digits: number): string {
  const { length } = quantities;
  if (quantities.every(({ truth }) => truth)) {
    const holding = quantities.filter(({ value }) => value === 1).length;
    if (length === 1) return holding === 1 ? "holds" : "does not hold";
    if (holding > 0 && holding < length && length <= MOST_LISTED)
      return quantities.map(({ value }) => (value ? "yes" : "no")).join(", ");
    return `holds in ${holding === length ? "all" : `${holding} of`} ${length} cases`;
  }
  const texts = quantities.map(
    ({ value, truth, text }) =>
      text ?? (truth ? (value ? "yes" : "no") : plainNumber(value, digits)),
  );
  if (length <= MOST_LISTED) return texts.join(", ");
  return `${texts.slice(0, 3).join(", ")}, …, ${texts[length - 1]} (${length} values)`;
}
