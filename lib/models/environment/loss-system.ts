/**
 * Krenzler and Daduna's M/M/1/∞ loss system. While the environment is in a blocked state, service
 * stops and arrivals are lost. The stationary law is a product, π(n, k) = ξ(n)θ(k), where
 * ξ(n) ∝ Πᵢ λ/μ(i) and θ(λI_W(R − I) + V) = 0.
 */
import { chainOf, checkRowSums, checkSigns, readMatrix } from "../../chains/blocks.js";
import type { MatrixLike } from "../../chains/build.js";
import type { Chain } from "../../chains/chain.js";
import { Distribution } from "../../chains/distribution.js";
import { checkOptions, checkPositive, checkWhole, quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import {
  embeddedChain,
  environmentAtDepartures,
  type EmbeddedChain,
  type LossModel,
} from "./departures.js";
import { queueLengthLaw } from "./queue-length.js";
import { tailOf, withTail } from "../../chains/tail.js";
import { showsModel } from "../../support/result-summary.js";

/** What `lossSystem` takes. */
export interface LossSystemOptions {
  readonly arrivalRate: number;
  /** μ, or μ(n) with n ≥ 1 present. */
  readonly serviceRate: number | ((present: number) => number);
  /** K_B. The environment's states are 0, 1, … */
  readonly blockedStates: readonly number[];
  /**
   * R: row k is the distribution of the environment after a service that ends in state k. A blocked
   * state's row may be zeros.
   */
  readonly afterService: MatrixLike;
  /** V: the generator of the environment's own moves. */
  readonly environment: MatrixLike;
}

/** The long run of a queue in a random environment, as `lossSystem` gives it. */
export interface LossSystem {
  /** π(n, k) = ξ(n)θ(k), up to the number present beyond which it is negligible. */
  stationary(): Distribution<{ present: number; environment: number }>;
  /** ξ(n) ∝ Π λ/μ(i): the distribution of the number present, over time and at departures alike. */
  lengthDistribution(): Distribution<number>;
  /** θ: the distribution of the environment over time. */
  environmentDistribution(): Distribution<number>;
  /** θ̂, from θ̂WR = θ̂: the distribution of the environment just after departures. */
  environmentAtDepartures(): Distribution<number>;
  /** The chain with generator λI_W(R − I) + V. Its `exactStationary()` is θ in fractions. */
  environmentChain(): Chain<number>;
  /** The share of arrivals who find the environment blocked. */
  lossProbability(): number;
  /** Customers served per unit of time. */
  throughput(): number;
  /** From arrival to departure, for those admitted. */
  meanResponseTime(): number;
  /** The chain of states left behind by departures. */
  embeddedChain(): EmbeddedChain;
}

const OPTIONS = ["arrivalRate", "serviceRate", "blockedStates", "afterService", "environment"];
const MOST_LISTED = 2_000_000;

/**
 * Krenzler and Daduna's queue in a random environment: one server and unlimited room. While the
 * environment is blocked, service stops and arrivals are lost.
 *
 * It throws unless the system is ergodic: the environment has one recurrent class, that class has a
 * working state, and Σ Π λ/μ(i) converges.
 */
export function lossSystem(options: LossSystemOptions): LossSystem {
  const model = checkModel(options);
  const { arrivalRate, working } = model;
  const served = model.afterService.clone().mulColumnVector(working).mul(arrivalRate);
  const chain = chainOf(served.add(model.environment));
  checkEnvironment(chain, working);
  const environment = chain.stationary();
  let length: Distribution<number> | undefined;
  const lengthLaw = (): Distribution<number> =>
    (length ??= queueLengthLaw(arrivalRate, model.serviceRate));
  // For a constant rate ergodicity is a comparison; for a function it takes the whole sum.
  if (typeof options.serviceRate === "function") lengthLaw();
  const throughput = arrivalRate * environment.mean((k) => working[k]);
  const system: LossSystem = {
    stationary: () => product(lengthLaw(), environment),
    lengthDistribution: lengthLaw,
    environmentDistribution: () => environment,
    environmentAtDepartures: () => environmentAtDepartures(model),
    environmentChain: () => chain,
    lossProbability: () => environment.probabilityOf((k) => working[k] === 0),
    throughput: () => throughput,
    meanResponseTime: () => lengthLaw().mean() / throughput,
    embeddedChain: () => embeddedChain(model),
  };
  return showsModel(system, "Loss system in a random environment", options, () => ({
    responseTime: system.meanResponseTime(),
    length: lengthLaw().mean(),
    throughput,
    lossProbability: system.lossProbability(),
  }));
}

function checkModel(options: LossSystemOptions): LossModel {
  checkOptions("lossSystem", options, OPTIONS);
  const arrivalRate = checkPositive("arrivalRate", options.arrivalRate);
  const serviceRate = checkService(options.serviceRate, arrivalRate);
  const environment = readMatrix("environment", options.environment);
  checkRowSums("environment", [checkSigns("environment", environment, "free")], 0);
  const size = environment.rows;
  const { blockedStates } = options;
  if (!Array.isArray(blockedStates)) {
    throw new TypeError(
      `blockedStates is ${quote(blockedStates)}; it must be a list, such as [0].`,
    );
  }
  const afterService = readMatrix("afterService", options.afterService, [size, size]);
  checkSigns("afterService", afterService, "checked");
  const working = new Array<number>(size).fill(1);
  for (const [i, state] of blockedStates.entries()) {
    working[checkWhole(`blockedStates[${i}]`, state, 0, size - 1)] = 0;
    // No service ends in a blocked state, so its row is never used and may be left as zeros.
    if (afterService.getRow(state).every((entry) => entry === 0)) afterService.set(state, state, 1);
  }
  checkRowSums("afterService", [afterService], 1);
  return { arrivalRate, serviceRate, working, afterService, environment };
}

function checkService(
  given: LossSystemOptions["serviceRate"],
  arrivalRate: number,
): (present: number) => number {
  if (typeof given === "function") {
    return (present) => {
      const rate = given(present);
      // A rate that grows fast may overflow far beyond any length that the queue reaches.
      if (typeof rate === "number" && rate > 0) return Math.min(rate, Number.MAX_VALUE);
      return checkPositive(`serviceRate(${present})`, rate);
    };
  }
  if (checkPositive("serviceRate", given) > arrivalRate) return () => given;
  throw new RangeError(
    `The system is not ergodic: arrivalRate ${arrivalRate} is not below serviceRate ${given}, so the queue is unstable. Blocking does not help, since it stops service too.`,
  );
}

/** The environment must settle into one class, and the queue must work somewhere in it. */
function checkEnvironment(chain: Chain<number>, working: readonly number[]): void {
  const classes = chain.classes().filter(({ recurrent }) => recurrent);
  const named = (states: number[]): string => `{${states.join(", ")}}`;
  const frozen = classes.find(({ states }) => states.every((k) => working[k] === 0));
  if (frozen !== undefined) {
    throw new RangeError(
      `The system is not ergodic: the environment never leaves the blocked states ${named(frozen.states)}.`,
    );
  }
  if (classes.length > 1) {
    throw new RangeError(
      `The system is not ergodic: the environment stays for ever in any one of ${classes.map(({ states }) => named(states)).join(", ")}.`,
    );
  }
}

function product(
  length: Distribution<number>,
  environment: Distribution<number>,
): Distribution<{ present: number; environment: number }> {
  if (length.states.length * environment.states.length > MOST_LISTED) {
    throw new LimitError(
      `The stationary law spreads over more than ${MOST_LISTED} states. Use its factors, lengthDistribution() and environmentDistribution().`,
    );
  }
  const law = new Distribution(
    length.states.flatMap((present) =>
      environment.states.map((k) => ({ present, environment: k })),
    ),
    length.probabilities.flatMap((xi) => environment.probabilities.map((theta) => xi * theta)),
  );
  return withTail(law, {
    at: (state) => length.at(state?.present) * environment.at(state?.environment),
    *beyond() {
      for (const [present, xi] of tailOf(length).beyond?.() ?? []) {
        for (const k of environment.states)
          yield [{ present, environment: k }, xi * environment.at(k)];
      }
    },
  });
}
