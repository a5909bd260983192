import { type QueueLaws, timeVaryingQueue } from "queuebook";
import { python } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed } from "./report.js";

const MODEL = {
  baseRate: 1,
  swing: 0.5,
  period: 720,
  serviceRate: 0.4,
  servers: 3,
  tolerance: 1e-8,
  times: Array.from({ length: 60 }, (_, hour) => 60 * (hour + 1)),
};

interface PeerResult {
  readonly methods: { name: string; seconds: number; error: number }[];
  /** The laws to about 1e-11. */
  readonly reference: number[][];
}

function solve(): QueueLaws {
  const { baseRate, swing, period, serviceRate, servers, tolerance, times } = MODEL;
  const arrivalRate = (t: number): number =>
    baseRate * (1 + swing * Math.sin((2 * Math.PI * t) / period));
  return timeVaryingQueue({ arrivalRate, serviceRate, servers, tolerance }).solve(times);
}

export const benchmark: Benchmark = {
  title: "five days of M(t)/M/3, the law at every hour to 1e-8",
  run() {
    const first = timed(solve, 1);
    const ours = timed(solve, 20);
    line("queuebook", `${brief(ours.seconds)} s (first call ${brief(first.seconds)} s)`);
    const peer = python<PeerResult>("scipy", "time_varying.py", MODEL);
    if (peer === undefined) return;
    for (const { name, seconds, error } of peer.methods) {
      line(`SciPy solve_ivp, ${name}`, `${brief(seconds)} s, error ${brief(error)}`);
      target("  its time over ours", seconds / ours.seconds, { atLeast: 10 });
    }
    const errors = peer.reference.map((law, i) =>
      law.reduce((total, p, n) => total + Math.abs(p - ours.result[i].at(n)), 0),
    );
    agree("our largest error, summed over states", Math.max(...errors), MODEL.tolerance);
  },
};
