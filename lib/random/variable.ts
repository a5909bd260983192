import { quote } from "../support/checks.js";
import type { RandomStream } from "./stream.js";

/** What every random variable offers. */
interface Law {
  readonly mean: number;
  readonly variance: number;
  /** The probability of a value of `x` or less. */
  cdf(x: number): number;
  /** The probability of a value above `x`. Unlike 1 − cdf, it keeps its digits in the far tail. */
  survival(x: number): number;
  sample(stream: RandomStream): number;
}

/**
 * A random variable that is never negative: a time, or the size of a batch. Its `kind` tells which
 * parameters it carries. For a distribution of your own, write an object of the kind "custom". Its
 * `sample` must draw from the stream that it is given.
 */
export type RandomVariable = Law &
  Readonly<
    | { kind: "exponential"; rate: number }
    | { kind: "constant"; value: number }
    | { kind: "uniform"; low: number; high: number }
    // The rate is that of each phase.
    | { kind: "erlang"; phases: number; rate: number }
    | { kind: "gamma"; shape: number; rate: number }
    | { kind: "lognormal"; logMean: number; logStandardDeviation: number }
    | { kind: "weibull"; shape: number; scale: number }
    | { kind: "triangular"; low: number; mode: number; high: number }
    // Every probability is above 0.
    | { kind: "mixture"; components: readonly RandomVariable[]; probabilities: readonly number[] }
    // `exitRates` is what each row of the generator lacks of 0.
    | {
        kind: "phaseType";
        start: readonly number[];
        generator: readonly (readonly number[])[];
        exitRates: readonly number[];
      }
    // On 1, 2, 3, …: the number of trials up to the first success.
    | { kind: "geometric"; probability: number }
    // The values are distinct and ascending, and every probability is above 0.
    | { kind: "empirical"; values: readonly number[]; probabilities: readonly number[] }
    | { kind: "sequence"; values: readonly number[] }
    | { kind: "custom" }
  >;

export function isRandomVariable(value: unknown): value is RandomVariable {
  return typeof (value as RandomVariable | null | undefined)?.sample === "function";
}

export function checkRandomVariable(name: string, value: unknown): RandomVariable {
  if (isRandomVariable(value)) return value;
  throw new TypeError(
    `${name} is ${value === undefined ? "missing" : quote(value)}; it must be a random variable, ` +
      `such as exponential({ rate: 2 }) or constant(0.5).`,
  );
}
