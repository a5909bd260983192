import { ctmc, type Distribution } from "queuebook";
import { python } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed } from "./report.js";

const MODEL = { side: 300, arrivalRate: 0.95, firstRate: 1, secondRate: 1.05 };

type State = [first: number, second: number];

/** Two queues in line, each holding 0 to 299. The first stops serving while the second is full. */
function solve(): Distribution<State> {
  const { side, arrivalRate, firstRate, secondRate } = MODEL;
  const transitions = ([a, b]: State): [State, number][] => {
    const moves: [State, number][] = [];
    if (a < side - 1) moves.push([[a + 1, b], arrivalRate]);
    if (a > 0 && b < side - 1) moves.push([[a - 1, b + 1], firstRate]);
    if (b > 0) moves.push([[a, b - 1], secondRate]);
    return moves;
  };
  return ctmc<State>({ start: [0, 0], transitions }).stationary();
}

export const benchmark: Benchmark = {
  title: "stationary law of a 300 × 300 tandem queue, from a transition function",
  run() {
    const first = timed(solve, 1);
    const ours = timed(solve);
    line(
      "queuebook, building and solving",
      `${brief(ours.seconds)} s (first call ${brief(first.seconds)} s)`,
    );
    const peer = python<{ seconds: number; ordering: string; law: number[] }>(
      "scipy",
      "tandem.py",
      MODEL,
    );
    if (peer === undefined) return;
    line(`SciPy spsolve (${peer.ordering})`, `${brief(peer.seconds)} s`);
    target("SciPy's time over ours", peer.seconds / ours.seconds, { atLeast: 1 });
    const { states, probabilities } = ours.result;
    const gaps = states.map(([a, b], i) =>
      Math.abs(probabilities[i] - peer.law[a * MODEL.side + b]),
    );
    agree(
      "sum of the differences between the laws",
      gaps.reduce((a, b) => a + b),
      1e-9,
    );
  },
};
