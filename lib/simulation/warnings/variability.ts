/** What the description tells of a node's variability. A lucky run cannot hide it, as it can in the data. */
import type { CheckedNetwork, CheckedNode, CheckedTraits } from "../../network/description.js";
import { isRandomVariable, type RandomVariable } from "../../random/variable.js";
import type { Variability } from "../totals.js";

/** The tail is followed in steps of this ratio, until services are as rare as `RAREST`. */
const STEP = 2 ** 0.25;
const MOST_STEPS = 160;
const RAREST = 1e-13;
const DECADES = 12;

/** The squared coefficient of variation. */
function spreadOf({ mean, variance }: RandomVariable): number {
  return mean > 0 ? Math.min(variance / mean ** 2, Number.MAX_SAFE_INTEGER) || 0 : 0;
}

/** The variance of the number who come in a long time, over its mean. Routed customers count as Poisson. */
function dispersionOf({ arrivals, batchSize }: CheckedTraits): number {
  const gaps = isRandomVariable(arrivals) ? spreadOf(arrivals) : 1;
  return batchSize === undefined ? gaps : batchSize.mean * (gaps + spreadOf(batchSize));
}

/** For k = 0, 1, …: the share of E[S²] that is due to the longest one in 10ᵏ of the services. */
function tailOf(service: RandomVariable): number[] {
  const moments = new Array<number>(DECADES + 1).fill(0);
  if (service.kind === "exponential" || spreadOf(service) < 0.5) return [];
  let [low, above] = [service.mean / 4, 1];
  for (let step = 0; step < MOST_STEPS && above > RAREST; step++, low *= STEP) {
    const next = service.survival(low * STEP);
    moments.forEach((_, k) => {
      moments[k] += Math.max(0, Math.min(above, 10 ** -k) - next) * low * low;
    });
    above = next;
  }
  return moments.map((moment) => moment / moments[0] || 0);
}

function variabilityAt(
  { classes, discipline, mostServers, speedUp }: CheckedNode,
  isOpen: boolean,
): Variability {
  return {
    servers: Math.min(mostServers, Number.MAX_SAFE_INTEGER),
    isHeld: !isOpen || speedUp !== undefined,
    classes: classes.map((traits) => {
      const service = traits.visits ? traits.service : undefined;
      return {
        arrivals: dispersionOf(traits),
        mean: Math.min(service?.mean ?? 0, Number.MAX_SAFE_INTEGER) || 0,
        service: service ? spreadOf(service) : 0,
        // Under processor sharing the mean wait depends on the mean service alone.
        tail: service && discipline !== "sharing" ? tailOf(service) : [],
      };
    }),
  };
}

export function variabilityOf({ nodes }: CheckedNetwork): Variability[] {
  const isOpen = nodes.some(({ classes }) =>
    classes.some(({ arrivals }) => arrivals !== undefined && !("population" in arrivals)),
  );
  return nodes.map((node) => variabilityAt(node, isOpen));
}

/** The share of E[S²] due to services too rare to be expected in a sample of `count`. */
export function unseenShare(tail: readonly number[], count: number): number {
  const decades = Math.log10(Math.max(1, count));
  const [before = 0, after = 0] = tail.slice(Math.floor(decades));
  return before && before * (after / before) ** (decades % 1);
}
