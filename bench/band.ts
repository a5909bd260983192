import { ctmc, type Distribution } from "queuebook";
import { agree, type Benchmark, brief, line, target, timed, worstRelativeError } from "./report.js";

const REACH = 2;

/** The chain below is reversible with a law in proportion to this. */
const weight = (n: number): number => 1 + (n % 5);

/** Builds and solves a walk that jumps up to two places either way. */
function solve(size: number): Distribution {
  const transitions = (n: number): [number, number][] => {
    const moves: [number, number][] = [];
    for (let m = Math.max(0, n - REACH); m <= Math.min(size - 1, n + REACH); m++) {
      if (m !== n) moves.push([m, weight(m) / Math.abs(m - n)]);
    }
    return moves;
  };
  return ctmc({ start: 0, transitions }).stationary();
}

export const benchmark: Benchmark = {
  title: "stationary law of a million states in a narrow band, from a transition function",
  run() {
    const { probabilities } = solve(1e6);
    const peakMegabytes = process.resourceUsage().maxRSS / 1000;
    // Enough runs that compiling is over: it would pad the small time, and flatter the ratio.
    const small = timed(() => void solve(1e5), 20).seconds;
    const large = timed(() => void solve(1e6), 7).seconds;
    line("100,000 states", `${brief(small)} s`);
    line("1,000,000 states", `${brief(large)} s`);
    target("time for ten times the states", large / small, { atMost: 12 });
    target("peak memory of the process", peakMegabytes, { atMost: 1000, unit: "MB" });
    const exact = probabilities.map((_, n) => weight(n) / 3e6);
    agree("worst relative error", worstRelativeError(probabilities, exact), 1e-10);
  },
};
