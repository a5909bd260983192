/**
 * The wait of a customer who finds every server busy and j others waiting. If she stays, j + 1
 * people must leave, at the rates r + jθ, …, r + θ, r, where r = cμ and θ is the patience rate.
 * Taken in rising order these are the steps of a birth process, whose count N(t) is negative
 * binomial (Poisson when θ = 0), so she waits longer than t exactly when N(t) ≤ j.
 */

const RESCALE = 2 ** 200;

/** Σ weight(j) × P(N(time) ≤ j) over j = 0, …, count − 1. Only positive terms are added. */
export function stillWaiting(
  rate: number,
  patienceRate: number,
  time: number,
  count: number,
  weight: (ahead: number) => number,
): number {
  // Past this the terms could overflow between rescalings, and every one of them is 0 anyway.
  if (rate * time > 1e100) return 0;
  const span = patienceRate === 0 ? time : -Math.expm1(-patienceRate * time) / patienceRate;
  // P(N = 0) = exp(−rt) underflows for many servers, so the terms are held in a moving unit.
  let rescalings = 0;
  let unit = Math.exp(-rate * time);
  let term = 1;
  let atMost = 0;
  let sum = 0;
  for (let j = 0; j < count; j++) {
    atMost += term;
    while (atMost > RESCALE) {
      atMost /= RESCALE;
      term /= RESCALE;
      unit = Math.exp(++rescalings * Math.log(RESCALE) - rate * time);
    }
    sum += weight(j) * (atMost * unit);
    term *= ((rate + j * patienceRate) * span) / (j + 1);
  }
  return sum;
}
