import { deadlockNode, estimate, exponential, simulate, type Estimate } from "queuebook";
import { python } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed } from "./report.js";

const MODEL = {
  arrivalRate: 3,
  serviceRate: 3,
  queueCapacity: 2,
  rejoinProbability: 0.6,
  willingness: 0.5,
};
const REPLICATIONS = 10_000;

const node = {
  arrivals: exponential({ rate: MODEL.arrivalRate }),
  service: exponential({ rate: MODEL.serviceRate }),
  queueCapacity: MODEL.queueCapacity,
  baulking: (present: number): number => (present === 0 ? 0 : 1 - MODEL.willingness / present),
};

function timeToDeadlock(): Estimate {
  const network = { nodes: [node], routing: [[MODEL.rejoinProbability]] };
  return simulate(network, { until: "deadlock", replications: REPLICATIONS, seed: 1 })
    .timeToDeadlock;
}

function checkMean(name: string, time: Estimate): void {
  const exact = deadlockNode(MODEL).meanTimeToDeadlock();
  agree(`${name}: mean time less the exact one`, time.mean - exact, 4 * time.standardError);
}

export const benchmark: Benchmark = {
  title: "10,000 runs to deadlock of one node with baulking",
  run() {
    const first = timed(timeToDeadlock, 1);
    const ours = timed(timeToDeadlock, 20);
    line("queuebook", `${brief(ours.seconds)} s (first call ${brief(first.seconds)} s)`);
    checkMean("queuebook", ours.result);
    const peer = python<{ name: string; seconds: number; times: number[] }>(
      "ciw",
      "deadlock_ciw.py",
      {
        ...MODEL,
        replications: REPLICATIONS,
      },
    );
    if (peer === undefined) return;
    line(peer.name, `${brief(peer.seconds)} s`);
    target("Ciw's time over ours", peer.seconds / ours.seconds, { atLeast: 100 });
    line(
      "the same for our first call, compiling included",
      `${brief(peer.seconds / first.seconds)} ×`,
    );
    checkMean("ciw", estimate(peer.times));
  },
};
