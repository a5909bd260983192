/** The stationary law of the M/M/c queue, as weights that neither overflow nor cancel. */
import { weightsFromMode } from "../queue-states.js";

export interface MmcRates {
  readonly arrivalRate: number;
  readonly serviceRate: number;
  readonly servers: number;
  readonly capacity: number;
  readonly patienceRate: number;
}

/** `probabilities[i]` is the chance of `first + i` customers. */
export interface MmcLaw {
  readonly first: number;
  readonly probabilities: number[];
  /** The chance of more customers than are listed: Erlang C's geometric tail, and otherwise 0. */
  readonly beyond: number;
}

/** Whether the room is unlimited and nobody gives up, which makes the tail geometric. */
export function isErlangC({ capacity, patienceRate }: MmcRates): boolean {
  return capacity === Infinity && patienceRate === 0;
}

/**
 * cμ − λ. Near load 1 the rounding of cμ would swamp the difference, so μ is split in two halves
 * (Veltkamp) whose products with c are exact.
 */
export function spareRate({ arrivalRate, serviceRate, servers }: MmcRates): number {
  const spread = serviceRate * (2 ** 27 + 1);
  const high = Number.isFinite(spread) ? spread - (spread - serviceRate) : serviceRate;
  return servers * high - arrivalRate + servers * (serviceRate - high);
}

/** The likeliest state: the last whose rate of leaving is at most the arrival rate. */
function modeOf({ arrivalRate, serviceRate, servers, capacity, patienceRate }: MmcRates): number {
  const excess = arrivalRate - servers * serviceRate;
  if (excess <= 0) return Math.min(Math.floor(arrivalRate / serviceRate), servers);
  return Math.min(servers + Math.floor(excess / patienceRate), capacity);
}

/** Solves the balance equations p(n − 1) λ = p(n) × (rate of leaving n). */
export function mmcLaw(rates: MmcRates): MmcLaw {
  const { arrivalRate, serviceRate, servers, capacity, patienceRate } = rates;
  const leavingRate = (n: number): number =>
    n <= servers ? n * serviceRate : servers * serviceRate + (n - servers) * patienceRate;
  const top = isErlangC(rates) ? servers : capacity;
  const { first, weights } = weightsFromMode(
    modeOf(rates),
    (n) => arrivalRate / leavingRate(n),
    top,
  );
  const atTop = isErlangC(rates) && first + weights.length > top ? weights[top - first] : 0;
  const tail = atTop === 0 ? 0 : (atTop * arrivalRate) / spareRate(rates);
  let total = tail;
  for (const each of weights) total += each;
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return { first, probabilities: weights, beyond: tail / total };
}
