/** A loss system watched just after each departure. Matrices are indexed by environment states. */
import { dense, rowTimes, timeBeforeExit, type Matrix } from "../../chains/blocks.js";
import { dtmc } from "../../chains/chain.js";
import { Distribution } from "../../chains/distribution.js";
import { checkWhole, quote, checkWholeUpTo } from "../../support/checks.js";
import { sum } from "../../numerics/sum.js";

/** A loss system's parameters, checked. */
export interface LossModel {
  readonly arrivalRate: number;
  readonly serviceRate: (present: number) => number;
  /** The diagonal of I_W: 1 where the queue works and 0 where it is blocked. */
  readonly working: number[];
  readonly afterService: Matrix;
  readonly environment: Matrix;
}

/**
 * A `lossSystem` just after departures. I_W is the identity matrix with zeros at the blocked
 * states.
 */
export interface EmbeddedChain {
  /**
   * W = λ(λI_W − V)⁻¹I_W: where the environment is when the next customer enters an empty system.
   */
  firstArrival(): number[][];
  /** U: from `present` (1 or more), `arrivals` enter before the next departure, which finds the environment here. */
  beforeDeparture(present: number, arrivals: number): number[][];
  /** A = UR, the same just after the departure. With 0 present it is B = WUR. */
  afterDeparture(present: number, arrivals: number): number[][];
  /** P, if at most `capacity` may be present. Row n × size + k is n left behind in environment k. */
  transitionMatrix(capacity: number): number[][];
  /** θ̂ ∝ θ I_W R. */
  toDepartures(overTime: Distribution<number>): Distribution<number>;
  /** θ ∝ θ̂ (I_W − V/λ)⁻¹. */
  fromDepartures(atDepartures: Distribution<number>): Distribution<number>;
}

const MOST_ARRIVALS = 100_000;
const MOST_ROWS = 5000;

/** (rate × I_W − V)⁻¹: the time in each state until a clock rings that runs only while working. */
function untilRing({ environment, working }: LossModel, rate: number): Matrix {
  return timeBeforeExit(
    environment,
    working.map((on) => on * rate),
  );
}

/** Where the environment is when that clock rings. */
function atRing(model: LossModel, rate: number): Matrix {
  return untilRing(model, rate).mulRowVector(model.working).mul(rate);
}

/** θ̂, from its own equation θ̂WR = θ̂. */
export function environmentAtDepartures(model: LossModel): Distribution<number> {
  return dtmc(atRing(model, model.arrivalRate).mmul(model.afterService)).stationary();
}

export function embeddedChain(model: LossModel): EmbeddedChain {
  const { arrivalRate, serviceRate, afterService, working } = model;
  const size = working.length;
  const firstArrival = atRing(model, arrivalRate);
  const rings = new Map<number, Matrix>();

  /** U for 0, 1, …, `most` arrivals. Each event is an arrival or the departure, in the ratio of their rates. */
  function* races(present: number, most: number, capacity: number): Generator<Matrix> {
    let reached = present === 0 ? firstArrival : dense().eye(size);
    for (let n = Math.max(1, present), end = n + most; n <= end; n++) {
      const [arriving, leaving] = [n < capacity ? arrivalRate : 0, serviceRate(n)];
      const total = arriving + leaving;
      const ring = rings.get(total) ?? atRing(model, total);
      if (rings.size * size * size < MOST_ROWS ** 2) rings.set(total, ring);
      reached = reached.mmul(ring);
      yield reached.clone().mul(leaving / total);
      reached.mul(arriving / total);
    }
  }

  function race(present: number, arrivals: number): Matrix {
    checkWholeUpTo("arrivals", arrivals, 0, MOST_ARRIVALS);
    let last = firstArrival;
    for (const block of races(present, arrivals, Infinity)) last = block;
    return last;
  }

  return {
    firstArrival: () => firstArrival.to2DArray(),
    beforeDeparture: (present, arrivals) =>
      race(checkWhole("present", present, 1), arrivals).to2DArray(),
    afterDeparture: (present, arrivals) =>
      race(checkWhole("present", present), arrivals).mmul(afterService).to2DArray(),
    transitionMatrix(capacity) {
      checkWholeUpTo("capacity", capacity, 1, Math.floor(MOST_ROWS / size));
      const matrix = dense().zeros(capacity * size, capacity * size);
      for (let present = 0; present < capacity; present++) {
        let left = Math.max(0, present - 1);
        for (const block of races(present, capacity - 1 - left, capacity)) {
          matrix.setSubMatrix(block.mmul(afterService), present * size, left++ * size);
        }
      }
      return matrix.to2DArray();
    },
    toDepartures: (law) => convert("overTime", law, afterService.clone().mulColumnVector(working)),
    fromDepartures: (law) => convert("atDepartures", law, untilRing(model, arrivalRate)),
  };
}

function convert(name: string, law: Distribution<number>, matrix: Matrix): Distribution<number> {
  const isState = (k: number): boolean => Number.isInteger(k) && k >= 0 && k < matrix.rows;
  if (!(law instanceof Distribution) || !law.states.every(isState)) {
    throw new TypeError(
      `${name} is ${quote(law)}; it must be a Distribution on the states 0 to ${matrix.rows - 1}.`,
    );
  }
  const weights = rowTimes(
    Array.from({ length: matrix.rows }, (_, k) => law.at(k)),
    matrix,
  );
  const total = sum(weights);
  if (total === 0)
    throw new RangeError(`${name} lies wholly on blocked states, where nobody departs.`);
  return Distribution.ofCounts(weights.map((weight) => weight / total));
}
