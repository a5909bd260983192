/** Polynomials on [0, 1], held as their coefficients from the constant term up. */

/** The degree of every fit. The solver's inner loop is written out for this many terms. */
export const DEGREE = 8;

const ANGLES = Array.from({ length: DEGREE + 1 }, (_, i) => (Math.PI * (i + 0.5)) / (DEGREE + 1));

/** The Chebyshev points of [0, 1], where interpolation is close to the best possible fit. */
export const NODES: readonly number[] = ANGLES.map((angle) => (1 + Math.cos(angle)) / 2);

const COSINES = ANGLES.map((_, order) => ANGLES.map((angle) => Math.cos(order * angle)));

/** The coefficients of Tₖ(2s − 1), from Tₖ = 2(2s − 1)Tₖ₋₁ − Tₖ₋₂. */
const CHEBYSHEV: number[][] = [[1], [-1, 2]];
for (let order = 2; order <= DEGREE; order++) {
  const [older, last] = CHEBYSHEV.slice(-2);
  CHEBYSHEV.push([...last, 0].map((c, j) => 4 * (last[j - 1] ?? 0) - 2 * c - (older[j] ?? 0)));
}

/** The polynomial that takes `values` at NODES. */
export function interpolate(values: readonly number[]): number[] {
  // Fitting the departures from one value keeps a large constant part out of the rounding.
  const level = values[DEGREE / 2];
  const coefficients = new Array<number>(DEGREE + 1).fill(0);
  for (let order = 0; order <= DEGREE; order++) {
    let sum = 0;
    for (let i = 0; i <= DEGREE; i++) sum += (values[i] - level) * COSINES[order][i];
    const weight = ((order === 0 ? 1 : 2) * sum) / (DEGREE + 1);
    for (let j = 0; j <= order; j++) coefficients[j] += weight * CHEBYSHEV[order][j];
  }
  coefficients[0] += level;
  return coefficients;
}

export function evaluate(coefficients: readonly number[], s: number): number {
  let value = 0;
  for (let j = coefficients.length - 1; j >= 0; j--) value = value * s + coefficients[j];
  return value;
}

/** The polynomial s ↦ p(offset + scale·s). */
export function restrict(coefficients: readonly number[], offset: number, scale: number): number[] {
  const shifted = [...coefficients];
  for (let done = 0; done < shifted.length - 1; done++) {
    for (let j = shifted.length - 2; j >= done; j--) shifted[j] += offset * shifted[j + 1];
  }
  return shifted.map((coefficient, j) => coefficient * scale ** j);
}

/** The sum of the coefficients' sizes, which bounds the polynomial on the whole unit disc. */
export function majorant(coefficients: readonly number[]): number {
  return coefficients.reduce((sum, coefficient) => sum + Math.abs(coefficient), 0);
}

/** The mean over [0, 1]. */
export function average(coefficients: readonly number[]): number {
  return coefficients.reduce((sum, coefficient, j) => sum + coefficient / (j + 1), 0);
}
