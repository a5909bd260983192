/** Chooses an exact method for a network. */
import { checkNetwork } from "../../network/check.js";
import type { Network } from "../../network/description.js";
import { checkWithin, type NodeMeasures } from "../../network/measures.js";
import { checkOptions, checkWhole, quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { networkSummary } from "../../support/result-summary.js";
import { showsItself } from "../../support/summary.js";
import { Obstacle } from "./fields.js";
import { finiteChain } from "./finite-chain.js";
import { birthAndDeath, embeddedChain, pollaczekKhinchine } from "./one-queue.js";
import { productForm } from "./product-form.js";
import type { Answer } from "./solution.js";

/** The long run of a network, as `solve` gives it. */
export interface NetworkSolution {
  readonly method:
    | "product form"
    | "Pollaczek–Khinchine"
    | "birth–death chain"
    | "embedded chain"
    | "finite chain";
  /**
   * The exact values of what `simulate` estimates for each node. They always have
   * `waitProbability`.
   */
  readonly nodes: readonly (NodeMeasures & { readonly waitProbability: number })[];
  /**
   * The mean time in the whole network, from joining it to leaving it, served or reneging. 0 if
   * nobody leaves, as in a closed network. Reading it throws if a customer can be pushed out after
   * its first visit, where it is not known exactly.
   *
   * In a closed network, the mean time between one customer's visits to a node is the population
   * over that node's `throughput`. For a finite population, the time away is left out. Where some
   * customers come and go while others stay for ever, it is of the former alone. Those pushed out
   * do not count.
   */
  readonly responseTime: number;
  /** One for each option of the network that has no effect. */
  readonly warnings: readonly string[];
}

type Method = NetworkSolution["method"];

/** Lists the reasons, with the methods that share one on the same line. */
function noMethod(reasons: ReadonlyMap<Method, Error>): RangeError {
  const methods = new Map<string, Method[]>();
  for (const [method, { message }] of reasons) {
    methods.set(message, [...(methods.get(message) ?? []), method]);
  }
  const lines = [...methods].map(
    ([why, names]) => `- ${names.join(", ")}: ${why.replace(/\.?$/, ".")}`,
  );
  const Fault = [...reasons.values()].some((e) => e instanceof LimitError)
    ? LimitError
    : RangeError;
  return new Fault(
    ["No exact method solves this network; simulate can estimate it.", ...lines].join("\n"),
  );
}

function noResponseTime(): never {
  throw new RangeError(
    "The responseTime of the whole network is not known exactly, because a customer can be pushed out after its first visit. Each node's is exact; for the whole, use simulate.",
  );
}

/** The first answer that `isWhole`, or else the first of any kind. */
function bestOf(
  methods: readonly [Method, () => Answer][],
  isWhole: (answer: Answer) => boolean,
): Answer & { method: Method } {
  const reasons = new Map<Method, Error>();
  let partial;
  for (const [method, attempt] of methods) {
    try {
      const answer = { method, ...attempt() };
      if (isWhole(answer)) return answer;
      partial ??= answer;
    } catch (error) {
      if (!(error instanceof Obstacle || error instanceof LimitError)) throw error;
      reasons.set(method, error);
    }
  }
  if (partial) return partial;
  throw noMethod(reasons);
}

/**
 * The exact long-run measures of the network that `simulate` takes, by the first method that
 * applies: product form, a formula for one queue, or the finite chain. If none does it throws, and
 * says what prevents each.
 *
 * @example
 * const desk = { arrivals: { rate: 1 }, service: exponential({ rate: 3 }) };
 * solve({ nodes: [desk, { service: exponential({ rate: 4 }) }], routing: [[0, 1], [0.5, 0]] }).responseTime // 3
 */
export function solve(
  network: Network,
  options: {
    /** The longest wait that counts towards `serviceLevel`, which is left out without it. */
    readonly within?: number;
    /** The most states that the finite chain may have (default 100,000). */
    readonly maxStates?: number;
    /** Told of each option of the network that has no effect (default `console.warn`). */
    readonly onWarning?: (message: string) => void;
  } = {},
): NetworkSolution {
  checkOptions("solve", options, ["within", "maxStates", "onWarning"]);
  const { maxStates, onWarning = console.warn } = options;
  const within = checkWithin({ within: options.within });
  if (maxStates !== undefined) checkWhole("maxStates", maxStates, 1);
  if (typeof onWarning !== "function") {
    throw new TypeError(`onWarning is ${quote(onWarning)}; it must be a function.`);
  }
  const checked = checkNetwork(network);
  const { warnings } = checked;
  for (const warning of warnings) onWarning(warning);
  const best = bestOf(
    [
      ["product form", () => productForm(checked, within)],
      ["Pollaczek–Khinchine", () => pollaczekKhinchine(checked, within)],
      ["birth–death chain", () => birthAndDeath(checked, within)],
      ["embedded chain", () => embeddedChain(checked, within)],
      ["finite chain", () => finiteChain(network, checked, within, maxStates)],
    ],
    ({ nodes }) => within === undefined || nodes.every((node) => "serviceLevel" in node),
  );
  const solution = { ...best, warnings };
  if (best.responseTime === undefined) {
    Object.defineProperty(solution, "responseTime", { get: noResponseTime, enumerable: false });
  }
  return showsItself(solution as NetworkSolution, () => networkSummary(solution));
}
