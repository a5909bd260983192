/**
 * The share of those admitted to an M/G/1/K queue whose service starts in time. One customer is
 * admitted for each service, so it is π(0) plus the mean number, in one service, who arrive, find
 * room, and find at most that much work ahead of them.
 */
import { sum } from "../../numerics/sum.js";
import { constant } from "../../random/discrete.js";
import { gammaTails } from "../../random/incomplete-gamma.js";
import type { RandomVariable } from "../../random/variable.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { erlangClock, type Clock } from "../erlang-clock.js";
import { arrivalCounts } from "./arrival-counts.js";

/** Phases × capacity. */
const MOST_PHASES = 10_000_000;

/** Entry n is the share of services that start with n present, on 0, …, K − 1. */
function atStarts(left: Float64Array): Float64Array {
  const starts = left.slice();
  starts[1] += starts[0];
  starts[0] = 0;
  return starts;
}

/**
 * Follows one service through its phases and the numbers present. An arrival who finds n present
 * with j of k phases done waits for nk − j phases, which is an Erlang time.
 */
function duringPhases(
  left: Float64Array,
  arrivalRate: number,
  { phases, rate }: Clock,
  within: number,
): number {
  if (phases * left.length > MOST_PHASES) {
    throw new LimitError(
      `within needs ${grouped(phases)} phases of service in each of ${grouped(left.length)} places, past the limit of ${grouped(MOST_PHASES)} in all. Leave within out, or use simulate.`,
    );
  }
  const [arrives, advances] = [arrivalRate / (arrivalRate + rate), rate / (arrivalRate + rate)];
  const entering = atStarts(left);
  let inTime = 0;
  for (let done = 0; done < phases; done++) {
    for (let n = 1, arriving = 0; n < left.length; n++) {
      const reached = entering[n] + arriving;
      entering[n] = reached * advances;
      arriving = reached * arrives;
      if (arriving > 0) inTime += arriving * gammaTails(n * phases - done, rate * within).below;
    }
  }
  return inTime;
}

/**
 * Write within = wD + u, for a service time D. All who find at most w present are in time. One who
 * finds w + 1 is in time if it comes in the last u of the service. In a service that starts with m
 * present it is arrival number w + 2 − m.
 */
function duringConstant(
  left: Float64Array,
  arrivalRate: number,
  duration: number,
  within: number,
): number {
  const whole = Math.floor(within / duration);
  if (whole + 1 >= left.length) return sum(left, 1);
  const moreThan = (time: number): Float64Array =>
    arrivalCounts(arrivalRate, constant(time), whole + 1).moreThan;
  const [byEnd, early] = [duration, Math.max(0, (whole + 1) * duration - within)].map(moreThan);
  const starts = atStarts(left);
  let inTime = sum(left, 1, whole + 1);
  for (let m = 1; m <= whole + 1; m++) {
    inTime += starts[m] * (byEnd[whole + 1 - m] - early[whole + 1 - m]);
  }
  return inTime;
}

/** `left` is the law π at departures. Undefined for a service law with no exact answer here. */
export function serviceLevel(
  left: Float64Array,
  arrivalRate: number,
  service: RandomVariable,
  within: number,
): number | undefined {
  if (within === 0 || left.length === 1 || arrivalRate * service.mean === 0) return left[0];
  if (service.kind === "constant") {
    return left[0] + duringConstant(left, arrivalRate, service.value, within);
  }
  const clock = erlangClock(service);
  return clock && left[0] + duringPhases(left, arrivalRate, clock, within);
}
