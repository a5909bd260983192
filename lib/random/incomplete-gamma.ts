/** log Γ(x) for x > 0, by Stirling's series once the recurrence has raised x past 15. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const s = 1 / (x * x);
  const series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(Math.sqrt(2 * Math.PI) / product) + series;
}

/** Σ xⁿ / (a (a + 1) … (a + n)), whose terms fall from the first when x < a + 1. */
function lowerSeries(shape: number, x: number): number {
  let term = 1 / shape;
  let sum = term;
  for (let n = 1; term > sum * 1e-17; n++) {
    term *= x / (shape + n);
    sum += term;
  }
  return sum;
}

/** Legendre's continued fraction for the upper tail, by Lentz's method; for x ≥ a + 1. */
function upperFraction(shape: number, x: number): number {
  let value = x + 1 - shape;
  let forward = value;
  let backward = 0;
  for (let n = 1, change = 0; Math.abs(change - 1) > 1e-15; n++) {
    const numerator = n * (shape - n);
    const denominator = x + 2 * n + 1 - shape;
    forward = denominator + numerator / forward;
    backward = 1 / (denominator + numerator * backward);
    change = forward * backward;
    value *= change;
  }
  return 1 / value;
}

/** The probabilities below and above `x` under the gamma law of rate 1. */
export function gammaTails(shape: number, x: number): { below: number; above: number } {
  if (x <= 0) return { below: 0, above: 1 };
  if (x === Infinity) return { below: 1, above: 0 };
  const factor = Math.exp(shape * Math.log(x) - x - logGamma(shape));
  if (x < shape + 1) {
    const below = Math.min(1, factor * lowerSeries(shape, x));
    return { below, above: 1 - below };
  }
  const above = factor * upperFraction(shape, x);
  return { below: 1 - above, above };
}

/** The standard normal CDF: Z²/2 is gamma of shape 1/2. */
export function normalCdf(z: number): number {
  const tail = gammaTails(0.5, (z * z) / 2).above / 2;
  return z < 0 ? tail : 1 - tail;
}
