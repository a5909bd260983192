import type { RandomVariable } from "../random/variable.js";

/** An Erlang time: `phases` exponential stages in a row, each at `rate`. */
export interface Clock {
  readonly phases: number;
  readonly rate: number;
}

/** `time` as exponential stages, or undefined if it is not made of them. */
export function erlangClock(time: RandomVariable): Clock | undefined {
  if (time.kind === "exponential") return { phases: 1, rate: time.rate };
  if (time.kind === "erlang") return { phases: time.phases, rate: time.rate };
  if (time.kind === "gamma" && Number.isInteger(time.shape)) {
    return { phases: time.shape, rate: time.rate };
  }
  return undefined;
}
