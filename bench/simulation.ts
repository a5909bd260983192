import { estimate, exponential, mmc, simulate, type Estimate } from "queuebook";
import { python } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed } from "./report.js";

const MODEL = { arrivalRate: 2.4, serviceRate: 1, servers: 3 };
const CUSTOMERS = 1_000_000;

/** A peer makes several short runs, since it slows as it fills memory, and its best one counts. */
const PEER_RUNS = { customers: 20_000, runs: 10 };

interface PeerAnswer {
  name: string;
  customersPerSecond: number;
  /** The mean wait of each run. */
  waits: number[];
}

function meanWait(customers: number): Estimate {
  const node = {
    arrivals: exponential({ rate: MODEL.arrivalRate }),
    service: exponential({ rate: MODEL.serviceRate }),
    servers: MODEL.servers,
  };
  return simulate({ nodes: [node] }, { until: { customers }, seed: 1 }).nodes[0].wait;
}

function checkWait(name: string, wait: Estimate): void {
  agree(
    `${name}: mean wait less Erlang C's`,
    wait.mean - mmc(MODEL).meanWait(),
    4 * wait.standardError,
  );
}

function checkMemory(): void {
  const before = process.resourceUsage().maxRSS;
  meanWait(10 * CUSTOMERS);
  const growth = (process.resourceUsage().maxRSS - before) / 1024;
  target("more peak memory for ten times the customers", growth, { atMost: 10, unit: "MB" });
}

export const benchmark: Benchmark = {
  title: "M/M/3 at load 0.8, by the general event engine on one core",
  run() {
    const first = timed(() => meanWait(CUSTOMERS), 1);
    const ours = timed(() => meanWait(CUSTOMERS), 20);
    const speed = CUSTOMERS / ours.seconds;
    line(
      "queuebook, customers a second",
      `${brief(speed)} (first call ${brief(CUSTOMERS / first.seconds)})`,
    );
    checkWait("queuebook", ours.result);
    checkMemory();
    for (const [module, atLeast] of [
      ["ciw", 100],
      ["simpy", 45],
    ] as const) {
      const peer = python<PeerAnswer>(module, `mmc_${module}.py`, { ...MODEL, ...PEER_RUNS });
      if (peer === undefined) continue;
      line(`${peer.name}, customers a second`, brief(peer.customersPerSecond));
      target("our speed over that", speed / peer.customersPerSecond, { atLeast });
      checkWait(module, estimate(peer.waits));
    }
  },
};
