import { expect, test } from "vitest";
import { ctmc, cyclicChain, decisionProcess, integrate } from "../../lib/index.js";
import { poissonWeights } from "../../lib/numerics/poisson.js";
import { LimitError } from "../../lib/support/limit-error.js";

const path = (last, rate) => (n) => [[n + 1, n < last ? rate : 0]];
const cycle = (transitions) =>
  cyclicChain({ start: 0, phases: [1, 2].map((duration) => ({ duration, transitions })) });
const nested = (depth) => (depth === 0 ? 0 : [nested(depth - 1)]);

test.each([
  ["states", () => ctmc({ start: 0, transitions: path(Infinity, 1), maxStates: 10 })],
  ["maxStates", () => ctmc({ start: 0, transitions: path(1, 1), maxStates: 1e9 })],
  ["the depth of a state", () => ctmc({ start: nested(200), transitions: () => [] })],
  ["a mean time", () => ctmc({ start: 0, transitions: path(50, 1e-307) }).meanTimeToAbsorption()],
  ["a mean number of cycles", () => cycle(path(1, 1e-270)).meanTimeToAbsorption()],
  ["numbers in one answer", () => cycle(path(999, 1)).transient(new Array(50_001).fill(1))],
  ["the pieces of an integral", () => integrate((x) => Math.sin(1e7 * x), 0, 1)],
  ["a Poisson mean", () => poissonWeights(1e13)],
  [
    "states × periods",
    () =>
      decisionProcess({
        states: [0],
        actions: [0],
        periods: 1e12,
        reward: () => 0,
        transitions: () => [[0, 1]],
      }),
  ],
])("the limit on %s is a LimitError", (_, call) => expect(call).toThrow(LimitError));
