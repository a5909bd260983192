import { checkNonNegative, checkOptions, checkPositive, checkWhole } from "../support/checks.js";
import { gammaTails, logGamma, normalCdf } from "./incomplete-gamma.js";
import type { RandomStream } from "./stream.js";
import type { RandomVariable } from "./variable.js";

type RateOrMean = { rate: number; mean?: undefined } | { mean: number; rate?: undefined };

/** The rate and the mean of a gamma law of the given shape, from whichever was given. */
function rateAndMean(
  owner: string,
  { rate, mean }: RateOrMean,
  shape: number,
): { rate: number; mean: number } {
  if ((rate === undefined) === (mean === undefined)) {
    const given = rate === undefined ? "neither" : "both";
    throw new TypeError(`${owner} takes either rate or mean; it was given ${given}.`);
  }
  return rate === undefined
    ? { rate: shape / checkPositive("mean", mean), mean }
    : { rate, mean: shape / checkPositive("rate", rate) };
}

/** Box and Muller's transform. */
function standardNormal(stream: RandomStream): number {
  return Math.sqrt(-2 * Math.log(1 - stream.next())) * Math.cos(2 * Math.PI * stream.next());
}

/** Marsaglia and Tsang's rejection from a cubed normal. */
function standardGamma(shape: number, stream: RandomStream): number {
  if (shape < 1) return standardGamma(shape + 1, stream) * (1 - stream.next()) ** (1 / shape);
  const centre = shape - 1 / 3;
  for (;;) {
    const z = standardNormal(stream);
    const root = 1 + z / Math.sqrt(9 * centre);
    if (root <= 0) continue;
    const cube = root * root * root;
    const logRatio = (z * z) / 2 + centre * (1 - cube + Math.log(cube));
    if (Math.log(1 - stream.next()) < logRatio) return centre * cube;
  }
}

/**
 * The exponential distribution, by its rate or its mean.
 * @example exponential({ rate: 4 }) // the same as exponential({ mean: 0.25 })
 */
export function exponential(options: RateOrMean): RandomVariable {
  checkOptions("exponential", options, ["rate", "mean"]);
  const { rate, mean } = rateAndMean("exponential", options, 1);
  return {
    kind: "exponential",
    rate,
    mean,
    variance: mean * mean,
    cdf: (x) => (x > 0 ? -Math.expm1(-rate * x) : 0),
    survival: (x) => (x > 0 ? Math.exp(-rate * x) : 1),
    sample: (stream) => (stream.standardExponential?.() ?? -Math.log(1 - stream.next())) * mean,
  };
}

/** Every value from `low` to `high` is equally likely. */
export function uniform(low: number, high: number): RandomVariable {
  const width = checkNonNegative("high", high) - checkNonNegative("low", low);
  if (width <= 0) {
    throw new RangeError(
      `high is ${high}; it must be above low, ${low}. For one value, use constant.`,
    );
  }
  return {
    kind: "uniform",
    low,
    high,
    mean: (low + high) / 2,
    variance: (width * width) / 12,
    cdf: (x) => Math.min(1, Math.max(0, (x - low) / width)),
    survival: (x) => Math.min(1, Math.max(0, (high - x) / width)),
    sample: (stream) => low + width * stream.next(),
  };
}

function gammaLaw(
  owner: string,
  options: RateOrMean,
  shape: number,
): Omit<RandomVariable, "kind"> & { rate: number } {
  const { rate, mean } = rateAndMean(owner, options, shape);
  return {
    rate,
    mean,
    variance: mean / rate,
    cdf: (x) => gammaTails(shape, rate * x).below,
    survival: (x) => gammaTails(shape, rate * x).above,
    sample: (stream) => standardGamma(shape, stream) / rate,
  };
}

/** A sum of exponential phases. `rate` is that of each phase, and `mean` that of the sum. */
export function erlang(options: { phases: number } & RateOrMean): RandomVariable {
  checkOptions("erlang", options, ["phases", "rate", "mean"]);
  const phases = checkWhole("phases", options.phases, 1);
  return { kind: "erlang", phases, ...gammaLaw("erlang", options, phases) };
}

/** Like `erlang` with any positive shape. The squared coefficient of variation is 1 / shape. */
export function gamma(options: { shape: number } & RateOrMean): RandomVariable {
  checkOptions("gamma", options, ["shape", "rate", "mean"]);
  const shape = checkPositive("shape", options.shape);
  return { kind: "gamma", shape, ...gammaLaw("gamma", options, shape) };
}

/** The mean and standard deviation are those of the variable itself, not of its logarithm. */
export function lognormal(options: { mean: number; standardDeviation: number }): RandomVariable {
  checkOptions("lognormal", options, ["mean", "standardDeviation"]);
  const mean = checkPositive("mean", options.mean);
  const variance = checkPositive("standardDeviation", options.standardDeviation) ** 2;
  const logVariance = Math.log1p(variance / (mean * mean));
  const logMean = Math.log(mean) - logVariance / 2;
  const logStandardDeviation = Math.sqrt(logVariance);
  return {
    kind: "lognormal",
    logMean,
    logStandardDeviation,
    mean,
    variance,
    cdf: (x) => (x > 0 ? normalCdf((Math.log(x) - logMean) / logStandardDeviation) : 0),
    survival: (x) => (x > 0 ? normalCdf((logMean - Math.log(x)) / logStandardDeviation) : 1),
    sample: (stream) => Math.exp(logMean + logStandardDeviation * standardNormal(stream)),
  };
}

/** log Γ(1 + 2x) − 2 log Γ(1 + x). Near 0 the two cancel, so there it is Σ ζ(k) (2ᵏ − 2) (−x)ᵏ / k. */
function logMomentRatio(x: number): number {
  if (x > 0.003) return logGamma(1 + 2 * x) - 2 * logGamma(1 + x);
  const zetas = [Math.PI ** 2 / 6, 1.2020569031595942, Math.PI ** 4 / 90, 1.03692775514337];
  return zetas.reduce(
    (sum, zeta, i) => sum + (zeta * (2 ** (i + 2) - 2) * (-x) ** (i + 2)) / (i + 2),
    0,
  );
}

/**
 * The probability of a value above x is exp(−(x / scale)^shape). A shape above 1 models wear.
 *
 * @example weibull({ shape: 2, scale: 1 }).mean // √π / 2
 */
export function weibull(options: { shape: number; scale: number }): RandomVariable {
  checkOptions("weibull", options, ["shape", "scale"]);
  const shape = checkPositive("shape", options.shape);
  const scale = checkPositive("scale", options.scale);
  const mean = scale * Math.exp(logGamma(1 + 1 / shape));
  const variance = mean * mean * Math.expm1(logMomentRatio(1 / shape));
  if (!Number.isFinite(variance)) {
    throw new RangeError(
      `With shape ${shape} and scale ${scale}, the variance is more than a number can hold.`,
    );
  }
  return {
    kind: "weibull",
    shape,
    scale,
    mean,
    variance,
    cdf: (x) => (x > 0 ? -Math.expm1(-((x / scale) ** shape)) : 0),
    survival: (x) => (x > 0 ? Math.exp(-((x / scale) ** shape)) : 1),
    sample: (stream) => scale * (0 - Math.log(1 - stream.next())) ** (1 / shape),
  };
}

/**
 * The density rises in a straight line from `low` to `mode`, and falls in one to `high`.
 *
 * @example triangular(1, 2, 6).mean // 3
 */
export function triangular(low: number, mode: number, high: number): RandomVariable {
  const rise = checkNonNegative("mode", mode) - checkNonNegative("low", low);
  const fall = checkNonNegative("high", high) - mode;
  const width = high - low;
  if (rise < 0 || fall < 0 || width === 0) {
    throw new RangeError(
      `triangular was given ${low}, ${mode} and ${high}; it takes low, mode and high in that order, with high above low.`,
    );
  }
  // The area within `near` of one end, and `far` from the other; `own` is the base of its slope.
  const area = (near: number, far: number, own: number, other: number): number => {
    if (near <= 0 || far <= 0) return near <= 0 ? 0 : 1;
    if (near <= own) return (near * near) / (width * own);
    return (own + ((near - own) * (other + far)) / other) / width;
  };
  return {
    kind: "triangular",
    low,
    mode,
    high,
    mean: (low + mode + high) / 3,
    variance: (rise * rise + rise * fall + fall * fall) / 18,
    cdf: (x) => area(x - low, high - x, rise, fall),
    survival: (x) => area(high - x, x - low, fall, rise),
    sample(stream) {
      const u = stream.next();
      return u * width < rise
        ? low + Math.sqrt(u * width * rise)
        : Math.max(mode, high - Math.sqrt((1 - u) * width * fall));
    },
  };
}
