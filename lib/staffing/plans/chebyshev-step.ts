/**
 * Crosses thousands of events in one step, where uniformisation would take each in turn.
 *
 * The generator Q of a birth–death chain has real eigenvalues up to 0, so R = (I − hQ/x)⁻¹ has them
 * in (0, 1] however stiff Q is, and e^{hQ} = f(R) with f(r) = e^{x(1 − 1/r)}. A short Chebyshev
 * series in R gives f(R), for one tridiagonal solve a term. Q is not symmetric, though: if the law
 * travels far in one step the terms do not die away, and then the step is refused.
 *
 * It earns its place by speed: without it, a plan for 200 erlangs takes three to four times as
 * long. The leaps of chains/transient are slower still here. They need a law whose fast parts have
 * died away, and every change of rates starts new ones.
 */
import { lastState, tidy, type Window } from "../../chains/time-varying/window.js";

export interface Rates {
  readonly arrivalRate: number;
  readonly serviceRate: number;
  readonly patienceRate: number;
  readonly servers: number;
}

const TERMS = 28;
/** The x above. With it the last coefficients are below 1e-10. */
const SHIFT = 20;
/** The last terms, whose size stands for that of all the rest. */
const WATCHED = 4;
const SAMPLES = 128;

const COEFFICIENTS = Array.from({ length: TERMS }, (_, k) => {
  let total = 0;
  for (let j = 0; j < SAMPLES; j++) {
    const angle = (Math.PI * (j + 0.5)) / SAMPLES;
    total += Math.exp(SHIFT * (1 - 2 / (1 + Math.cos(angle)))) * Math.cos(k * angle);
  }
  return ((k === 0 ? 1 : 2) * total) / SAMPLES;
});

/** The rate at which customers leave, served or not, when `present` are there. */
export function leavingRate(
  { serviceRate, patienceRate, servers }: Rates,
  present: number,
): number {
  return Math.min(present, servers) * serviceRate + Math.max(0, present - servers) * patienceRate;
}

/** I − hQ/x on the states from `first`, factored by Thomas's method. Nothing leaves those states. */
function factor(
  rates: Rates,
  first: number,
  size: number,
  scale: number,
): Record<"pivots" | "carries", Float64Array> {
  const [pivots, carries] = [new Float64Array(size), new Float64Array(size)];
  const up = scale * rates.arrivalRate;
  // Each column sums to 1. Tracking what is left of that sum avoids subtraction.
  for (let i = 0, spare = 1; i < size; i++) {
    pivots[i] = 1 / (spare + (i + 1 < size ? up : 0));
    carries[i] = scale * leavingRate(rates, first + i + 1) * pivots[i];
    spare = 1 + spare * carries[i];
  }
  return { pivots, carries };
}

/**
 * Replaces `older` by weight × (2R − I) `newer` − `older`, Chebyshev's recurrence, and adds
 * `coefficient` times the result to `mass`.
 */
function recur(
  older: Float64Array,
  newer: Float64Array,
  weight: number,
  up: number,
  { pivots, carries }: ReturnType<typeof factor>,
  scratch: Float64Array,
  mass: Float64Array,
  coefficient: number,
): void {
  const size = newer.length;
  for (let i = 0, below = 0; i < size; i++)
    scratch[i] = below = pivots[i] * newer[i] + pivots[i] * up * below;
  for (let i = size - 1, above = 0; i >= 0; i--) {
    above = scratch[i] + carries[i] * above;
    mass[i] += coefficient * (older[i] = weight * (2 * above - newer[i]) - older[i]);
  }
}

/** The law after `duration`, or undefined if one step cannot give it to within `tolerance`. */
export function chebyshevStep(
  from: Window,
  rates: Rates,
  duration: number,
  tolerance: number,
): Window | undefined {
  const [arriving, leaving] = [rates.arrivalRate, leavingRate(rates, lastState(from))].map(
    (rate) => rate * duration,
  );
  // The drift and seven standard deviations, in each direction.
  const spread = 7 * Math.sqrt(arriving + leaving) + 10;
  const first = Math.max(0, Math.floor(from.first - Math.max(0, leaving - arriving) - spread));
  const size = Math.ceil(lastState(from) + Math.max(0, arriving - leaving) + spread) - first;
  const factors = factor(rates, first, size, duration / SHIFT);

  let [older, newer] = [new Float64Array(size), new Float64Array(size)];
  newer.set(from.mass, from.first - first);
  const [mass, scratch] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < size; i++) mass[i] = newer[i] * COEFFICIENTS[0];
  let error = 0;
  for (let k = 1; k < TERMS; k++) {
    const coefficient = COEFFICIENTS[k];
    recur(older, newer, k === 1 ? 1 : 2, arriving / SHIFT, factors, scratch, mass, coefficient);
    [older, newer] = [newer, older];
    if (k < TERMS - WATCHED) continue;
    for (let i = 0; i < size; i++) error += Math.abs(coefficient * newer[i]);
  }
  return error <= tolerance / 2 ? tidy({ first, mass }, tolerance / 4).law : undefined;
}
