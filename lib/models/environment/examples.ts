/** Ready-made environments, to spread into `lossSystem`'s options. */
import {
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkWhole,
  checkWholeUpTo,
} from "../../support/checks.js";

/** The three options of `lossSystem` that describe an environment. Its states are 0, 1, … */
export interface Environment {
  /** K_B: where service stops and arrivals are lost. */
  readonly blockedStates: number[];
  /** R: the distribution of the next state when a service ends. */
  readonly afterService: number[][];
  /** V: the generator of the environment's own moves. */
  readonly environment: number[][];
}

const MOST_COUNT = 998;

/** An environment in which a service has one outcome, and each state has at most one move of its own. */
function build(
  size: number,
  blockedStates: number[],
  served: (state: number) => number,
  move: (state: number) => readonly [to: number, rate: number],
): Environment {
  const matrix = (entry: (from: number, to: number) => number): number[][] =>
    Array.from({ length: size }, (_, k) => Array.from({ length: size }, (_, m) => entry(k, m)));
  const moves = Array.from({ length: size }, (_, state) => move(state));
  return {
    blockedStates,
    afterService: matrix((k, m) => Number(m === (blockedStates.includes(k) ? k : served(k)))),
    environment: matrix((k, m) => {
      const [to, rate] = moves[k];
      return (m === to ? rate : 0) - (m === k ? rate : 0);
    }),
  };
}

/** A server who is present (0) or on a break (1). Breaks start whether or not anyone is there. */
export function breakEnvironment(options: { breakRate: number; returnRate: number }): Environment {
  checkOptions("breakEnvironment", options, ["breakRate", "returnRate"]);
  const rates = [
    checkNonNegative("breakRate", options.breakRate),
    checkPositive("returnRate", options.returnRate),
  ];
  return build(
    2,
    [1],
    (state) => state,
    (state) => [1 - state, rates[state]],
  );
}

/** The state counts packets. Each service adds one, they leave one by one, and a full buffer blocks. */
export function bufferEnvironment(options: { size: number; drainRate: number }): Environment {
  checkOptions("bufferEnvironment", options, ["size", "drainRate"]);
  const size = checkWholeUpTo("size", options.size, 1, MOST_COUNT);
  const drainRate = checkPositive("drainRate", options.drainRate);
  return build(
    size + 1,
    [size],
    (held) => held + 1,
    (held) => [Math.max(0, held - 1), drainRate],
  );
}

/** What `maintenanceEnvironment` takes. */
export interface MaintenanceOptions {
  /** N: maintenance starts after this many services. */
  readonly interval: number;
  readonly maintenanceRate: number;
  /** Given the services since the machine was last as new. It may fail while idle too. */
  readonly failureRate: number | ((wear: number) => number);
  readonly repairRate: number;
}

/** States 0 to N − 1 count services. N is maintenance and N + 1 repair; both block, and end as new. */
export function maintenanceEnvironment(options: MaintenanceOptions): Environment {
  const known = ["interval", "maintenanceRate", "failureRate", "repairRate"];
  checkOptions("maintenanceEnvironment", options, known);
  const interval = checkWholeUpTo("interval", options.interval, 1, MOST_COUNT);
  const renewalRates = [
    checkPositive("maintenanceRate", options.maintenanceRate),
    checkPositive("repairRate", options.repairRate),
  ];
  const { failureRate } = options;
  const failureAt = (wear: number): number =>
    typeof failureRate === "function"
      ? checkNonNegative(`failureRate(${wear})`, failureRate(wear))
      : checkNonNegative("failureRate", failureRate);
  return build(
    interval + 2,
    [interval, interval + 1],
    (wear) => wear + 1,
    (k) => (k < interval ? [interval + 1, failureAt(k)] : [0, renewalRates[k - interval]]),
  );
}

/** What `stockEnvironment` takes. */
export interface StockOptions {
  /** r: an order is outstanding while the stock is at or below this. */
  readonly reorderPoint: number;
  /** S: a delivery fills the stock to this. */
  readonly maximum: number;
  /** One over the mean lead time. */
  readonly replenishmentRate: number;
}

/** The (r, S) policy. The state is the stock, each service uses one item, and no stock blocks. */
export function stockEnvironment(options: StockOptions): Environment {
  checkOptions("stockEnvironment", options, ["reorderPoint", "maximum", "replenishmentRate"]);
  const maximum = checkWholeUpTo("maximum", options.maximum, 1, MOST_COUNT);
  const reorderPoint = checkWhole("reorderPoint", options.reorderPoint, 0, maximum - 1);
  const rate = checkPositive("replenishmentRate", options.replenishmentRate);
  return build(
    maximum + 1,
    [0],
    (stock) => stock - 1,
    (stock) => [maximum, stock <= reorderPoint ? rate : 0],
  );
}
