/** A law on 0, 1, 2, … held only where it is not negligible: `mass[i]` is P(first + i). */
export interface Window {
  readonly first: number;
  readonly mass: Float64Array;
}

export function pointMass(state: number): Window {
  return { first: state, mass: Float64Array.of(1) };
}

export function lastState({ first, mass }: Window): number {
  return first + mass.length - 1;
}

/**
 * Cuts at most `allowance` from the two tails, clears rounding below zero, and rescales to 1.
 * `dropped` is what was cut or cleared. The array is reused.
 */
export function tidy({ first, mass }: Window, allowance: number): { law: Window; dropped: number } {
  let [low, high] = [0, mass.length - 1];
  let dropped = 0;
  while (low < high && dropped + Math.abs(mass[low]) <= allowance / 2) {
    dropped += Math.abs(mass[low++]);
  }
  while (low < high && dropped + Math.abs(mass[high]) <= allowance) {
    dropped += Math.abs(mass[high--]);
  }
  let total = 0;
  for (let i = low; i <= high; i++) {
    if (mass[i] < 0) {
      dropped -= mass[i];
      mass[i] = 0;
    }
    total += mass[i];
  }
  for (let i = low; i <= high; i++) mass[i] /= total;
  return { law: { first: first + low, mass: mass.subarray(low, high + 1) }, dropped };
}

/** a + weight × b. */
export function addScaled(a: Window | undefined, weight: number, b: Window): Window {
  const first = Math.min((a ?? b).first, b.first);
  const mass = new Float64Array(Math.max(lastState(a ?? b), lastState(b)) - first + 1);
  if (a !== undefined) mass.set(a.mass, a.first - first);
  for (let i = 0; i < b.mass.length; i++) mass[b.first - first + i] += weight * b.mass[i];
  return { first, mass };
}

/** The sum over all states of the difference in probability. */
export function distance(a: Window, b: Window): number {
  const last = Math.max(lastState(a), lastState(b));
  let sum = 0;
  for (let state = Math.min(a.first, b.first); state <= last; state++) {
    sum += Math.abs((a.mass[state - a.first] ?? 0) - (b.mass[state - b.first] ?? 0));
  }
  return sum;
}
