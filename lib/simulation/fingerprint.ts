import { sha256 } from "#platform";
import { roundSignificant } from "../support/rounding.js";
import { randomStream } from "../random/stream.js";
import { isRandomVariable } from "../random/variable.js";
import type { CheckedNetwork } from "../network/description.js";

const PROBES = 64;

/** A function's values at a few points, since its source would not show what it closes over. */
function probe(f: (x: number) => unknown, step: number): unknown[] {
  return Array.from({ length: PROBES }, (_, i) => {
    try {
      return f(i * step);
    } catch {
      // The run itself reports this, if it ever asks.
      return null;
    }
  });
}

/** A short code by which the parts of one simulation are told from those of another network. */
export function fingerprint({ classNames, nodes }: CheckedNetwork, horizon: number): string {
  // An uneven step keeps the probes of a periodic rate from all falling in one phase.
  const timeStep = (horizon < Infinity ? horizon / PROBES : 1) * 0.9931;
  const text = JSON.stringify({ classNames, nodes }, (key, value: unknown) => {
    if (isRandomVariable(value) && value.kind === "custom") {
      const stream = randomStream(0);
      return probe(() => value.sample(stream), 0);
    }
    // Versions of Node may differ in the last digit of a sine or a logarithm.
    if (typeof value === "number") return roundSignificant(value, 10);
    if (typeof value !== "function") return value;
    if (key === "routeBy") {
      const stream = randomStream(0);
      return probe((most) => value(nodes.map(() => Math.floor(stream.next() * (most + 2)))), 1);
    }
    if (key !== "rate" && key !== "baulking" && key !== "speedUp") return undefined;
    return probe(value as (x: number) => number, key === "rate" ? timeStep : 1);
  });
  return sha256(text).slice(0, 16);
}
