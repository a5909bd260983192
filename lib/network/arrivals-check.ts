import { range, sort } from "d3-array";
import { checkNonNegative, checkOptions, quote, checkWholeUpTo } from "../support/checks.js";
import { checkStepTable } from "../numerics/step-table.js";
import { exponential } from "../random/continuous.js";
import { checkNonNegativeList, constant } from "../random/discrete.js";
import { checkRandomVariable, isRandomVariable, type RandomVariable } from "../random/variable.js";
import { MOST_PRESENT } from "./limits.js";
import type {
  Arrivals,
  FinitePopulation,
  PoissonArrivals,
  ReplayedArrivals,
} from "./description.js";

export function checkGap(name: string, value: unknown): RandomVariable {
  const gap = checkRandomVariable(name, value);
  if (gap.mean === 0) throw new RangeError(`${name} is always 0, so time would never pass.`);
  return gap;
}

function checkPoisson(name: string, arrivals: PoissonArrivals): Arrivals | undefined {
  const { rate, maxRate } = arrivals;
  checkOptions(name, arrivals, ["rate", "maxRate"]);
  if (maxRate !== undefined) checkNonNegative(`${name}.maxRate`, maxRate);
  if (typeof rate === "function") return { rate, maxRate };
  if (typeof rate === "object") return { rate: checkStepTable(`${name}.rate`, rate) };
  return checkNonNegative(`${name}.rate`, rate) > 0 ? exponential({ rate }) : undefined;
}

function checkReplay(name: string, arrivals: ReplayedArrivals): ReplayedArrivals {
  checkOptions(name, arrivals, ["times", "serviceTimes"]);
  const given = checkNonNegativeList(`${name}.times`, arrivals.times);
  const order = sort(range(given.length), (i) => given[i]);
  const times = order.map((i) => given[i]);
  if (arrivals.serviceTimes === undefined) return { times };
  const work = checkNonNegativeList(`${name}.serviceTimes`, arrivals.serviceTimes);
  if (work.length !== times.length) {
    throw new RangeError(
      `${name} has ${times.length} times and ${work.length} serviceTimes; give one for each arrival.`,
    );
  }
  return { times, serviceTimes: order.map((i) => work[i]) };
}

function checkPopulation(name: string, arrivals: FinitePopulation): FinitePopulation {
  checkOptions(name, arrivals, ["population", "timeAway"]);
  return {
    population: checkWholeUpTo(`${name}.population`, arrivals.population, 1, MOST_PRESENT),
    timeAway: checkGap(`${name}.timeAway`, arrivals.timeAway),
  };
}

export function checkArrivals(name: string, arrivals: Arrivals | undefined): Arrivals | undefined {
  if (arrivals === undefined) return undefined;
  if (isRandomVariable(arrivals)) return checkGap(name, arrivals);
  if (typeof arrivals === "object" && arrivals !== null && !Array.isArray(arrivals)) {
    if ("values" in arrivals) {
      throw new TypeError(`${name} is a step table; for a table of rates write { rate: table }.`);
    }
    if ("rate" in arrivals) return checkPoisson(name, arrivals);
    if ("times" in arrivals) return checkReplay(name, arrivals);
    if ("population" in arrivals) return checkPopulation(name, arrivals);
    checkOptions(name, arrivals, [
      "rate",
      "maxRate",
      "times",
      "serviceTimes",
      "population",
      "timeAway",
    ]);
  }
  throw new TypeError(
    `${name} is ${quote(arrivals)}; it must be the time between arrivals, such as ` +
      `exponential({ rate: 2 }), or { rate }, { times } or { population, timeAway }.`,
  );
}

function isWhole(size: RandomVariable): boolean {
  if ("values" in size) return size.values.every(Number.isInteger);
  if (size.kind === "mixture") return size.components.every(isWhole);
  if (size.kind === "constant") return Number.isInteger(size.value);
  return size.kind === "geometric" || size.kind === "custom";
}

export function checkBatchSize(
  name: string,
  size: number | RandomVariable | undefined,
  arrivals: Arrivals | undefined,
): RandomVariable | undefined {
  if (size === undefined || size === 1) return undefined;
  if (arrivals !== undefined && ("times" in arrivals || "population" in arrivals)) {
    throw new TypeError(`${name} cannot go with replayed arrivals or a finite population.`);
  }
  if (!isRandomVariable(size)) return constant(checkWholeUpTo(name, size, 1, MOST_PRESENT));
  if (isWhole(size)) return size;
  throw new RangeError(
    `${name} (${size.kind}) can be a fraction; use a whole number, geometric, or empirical with whole values.`,
  );
}
