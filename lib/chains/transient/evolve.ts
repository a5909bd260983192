/** Chooses the cheapest way to a transient law. Costs are counted in sparse multiplications. */
import { max, sort } from "d3-array";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import type { Dynamics } from "../structure.js";
import { Limit } from "./limit.js";
import { LongRun } from "./long-run.js";
import { lawsBySquaring } from "./squaring.js";
import { CONSERVING_COST, PLAIN_STEPS, Uniformised } from "./uniformisation.js";

/** Work that goes unnoticed, work of well under a second, and work of about a minute. */
const SLIGHT_WORK = 1e7;
const QUICK_WORK = 2e8;
const MAX_WORK = 5e10;

/** Squaring holds four dense matrices. */
const MAX_SQUARED_SIZE = 2500;

/** Each step drops probabilities below 1e-300. Over more steps than this, they could add up. */
const SAFE_STEPS = 1e280;

/** The laws at `times`, which may be in any order, starting from `law`. */
export function evolve(
  dynamics: Dynamics,
  law: Float64Array,
  times: readonly number[],
): Float64Array[] {
  const steps = new Uniformised(dynamics);
  const horizon = max(times) ?? 0;
  const stepping = steppingWork(steps, horizon, times.length, 1e-18);
  const squaring = squaringWork(steps, horizon, times.length);
  const direct = Math.min(stepping, squaring);
  if (direct > QUICK_WORK && steps.rate * horizon > PLAIN_STEPS) {
    try {
      const run = new LongRun(dynamics, steps, law, Math.min(2 * direct, MAX_WORK));
      return inOrder(times, (time) => run.lawAt(time));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }
  if (direct > MAX_WORK) {
    throw new LimitError(
      `The law of these ${grouped(steps.size)} states at time ${horizon} is past the limit of ` +
        `${MAX_WORK.toExponential()} multiplications: the chain is too large to square, and too closely ` +
        `linked or too far from settling to leap ahead. Ask for an earlier time, or use fewer states.`,
    );
  }
  if (squaring < stepping) {
    if (steps.rate * horizon > SAFE_STEPS) checkSettles(dynamics, steps, law);
    return lawsBySquaring(steps, law, times);
  }
  // Where it costs next to nothing, even the least probabilities are followed.
  const tolerance =
    steppingWork(steps, horizon, times.length, 1e-300) < SLIGHT_WORK ? 1e-300 : 1e-18;
  const exactFlows = steps.rate * horizon + times.length > PLAIN_STEPS;
  return inOrder(
    times,
    (time, last) => (law = steps.advance(law, time - last, tolerance, exactFlows)),
  );
}

function checkSettles(dynamics: Dynamics, steps: Uniformised, law: Float64Array): void {
  const time = SAFE_STEPS / steps.rate;
  if (new Limit(dynamics).distanceFrom(lawsBySquaring(steps, law, [time])[0]) <= 1e-12) return;
  throw new LimitError(
    `The chain has not settled by time ${time.toExponential(1)}, and past that its slowest changes are too small for a number to follow.`,
  );
}

/** Calls `lawAt` from the earliest time to the latest, and gives the laws in the order asked. */
function inOrder(
  times: readonly number[],
  lawAt: (time: number, last: number) => Float64Array,
): Float64Array[] {
  const laws = new Array<Float64Array>(times.length);
  let last = 0;
  for (const k of sort(times.keys(), (k) => times[k])) {
    laws[k] = lawAt(times[k], last);
    last = times[k];
  }
  return laws;
}

function steppingWork(
  steps: Uniformised,
  horizon: number,
  count: number,
  tolerance: number,
): number {
  const mean = steps.rate * horizon;
  const decay = -Math.log(tolerance);
  const tails = steps.discrete ? 0 : (count * decay) / 4 + Math.sqrt(2 * decay * mean * count);
  return (
    (mean + tails) * (steps.stepWork + 10) * (mean + count > PLAIN_STEPS ? CONSERVING_COST : 1)
  );
}

function squaringWork(
  { size, rate, stepWork }: Uniformised,
  horizon: number,
  count: number,
): number {
  if (size > MAX_SQUARED_SIZE) return Infinity;
  const squarings = Math.max(1, Math.log2(rate) + Math.log2(horizon));
  return (
    squarings * (size ** 3 / 5 + count * size ** 2 + 2000) + 100 * (size + count) * (stepWork + 10)
  );
}
