/** The law of the number present through one interval, in which the rates and the servers are fixed. */
import { ForwardSolver } from "../../chains/time-varying/forward.js";
import { constantPiece } from "../../chains/time-varying/pieces.js";
import { addScaled, lastState, tidy, type Window } from "../../chains/time-varying/window.js";
import { sum } from "../../numerics/sum.js";
import { chebyshevStep, leavingRate, type Rates } from "./chebyshev-step.js";

/** Up to this many events, uniformisation is the quicker way. */
const FEW_EVENTS = 300;

/** The laws at ascending `times`, from the solver behind `timeVaryingQueue`. */
export function lawsAt(from: Window, rates: Rates, times: number[], tolerance: number): Window[] {
  const pieces = {
    arrival: constantPiece(rates.arrivalRate),
    service: constantPiece(rates.serviceRate),
    patience: constantPiece(rates.patienceRate),
    servers: constantPiece(rates.servers),
    capacity: Infinity,
  };
  return new ForwardSolver(pieces, tolerance).solve(from, 0, times).map(({ law }) => law);
}

/** The law after `duration`, in Chebyshev steps that are halved until they succeed or are no longer needed. */
export function lawAfter(from: Window, rates: Rates, duration: number, tolerance: number): Window {
  const events = (rates.arrivalRate + leavingRate(rates, lastState(from))) * duration;
  if (events <= FEW_EVENTS) return lawsAt(from, rates, [duration], tolerance)[0];
  const half = (law: Window): Window => lawAfter(law, rates, duration / 2, tolerance / 2);
  return chebyshevStep(from, rates, duration, tolerance) ?? half(half(from));
}

/**
 * The law averaged over the time from `before` to `after`, found from those two alone. If T(n) is
 * the expected time spent with n present and d(n) the rate of leaving, the crossings between n and
 * n + 1 must account for the probability that has moved:
 *
 *   λ T(n) − d(n + 1) T(n + 1) = P(at most n before) − P(at most n after).
 *
 * That fixes T up to a multiple of the stationary law, and Σ T(n) = duration fixes the multiple.
 * The recurrence runs outwards from the stationary mode, the direction in which errors shrink.
 */
export function averageLaw(before: Window, after: Window, rates: Rates, duration: number): Window {
  const { arrivalRate } = rates;
  const change = addScaled(before, -1, after);
  // In between, the law may stray a little beyond both.
  const margin = 30 + (change.mass.length >> 1);
  const first = Math.max(0, change.first - margin);
  const size = change.first + change.mass.length + margin - first;
  const leaving = (i: number): number => leavingRate(rates, first + i);

  const [moved, time, stationary] = [0, 1, 2].map(() => new Float64Array(size));
  for (let i = 0, total = 0; i < change.mass.length; i++)
    moved[change.first - first + i] = total += change.mass[i];
  let mode = 0;
  while (mode + 1 < size && leaving(mode + 1) < arrivalRate) mode++;
  stationary[mode] = 1;
  for (let i = mode; i + 1 < size; i++) {
    time[i + 1] = (arrivalRate * time[i] - moved[i]) / leaving(i + 1);
    stationary[i + 1] = (arrivalRate * stationary[i]) / leaving(i + 1);
  }
  for (let i = mode - 1; i >= 0; i--) {
    time[i] = (leaving(i + 1) * time[i + 1] + moved[i]) / arrivalRate;
    stationary[i] = (leaving(i + 1) * stationary[i + 1]) / arrivalRate;
  }
  const multiple = (duration - sum(time)) / sum(stationary);
  for (let i = 0; i < size; i++) time[i] = (time[i] + multiple * stationary[i]) / duration;
  return tidy({ first, mass: time }, 1e-9).law;
}
