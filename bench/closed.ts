import { exponential, solve } from "queuebook";
import { octave } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed, worstRelativeError } from "./report.js";

const SERVERS = Array.from({ length: 20 }, (_, i) => 2 + (i % 7));
const MEANS = SERVERS.map((_, i) => 1 + ((i * i * 37) % 101));
const JOBS = [20, 50, 100, 200, 500, 1000];

/** For each number of jobs. A length that is not a finite number is null. */
interface PeerRuns {
  readonly seconds: number[];
  readonly lengths: (number | null)[][];
}

function lengthsOf(jobs: number): number[] {
  const nodes = SERVERS.map((servers, i) => ({
    servers,
    service: exponential({ mean: MEANS[i] }),
    initialCustomers: i === 0 ? jobs : 0,
  }));
  const routing = nodes.map((_, i) => nodes.map((_, j) => (j === (i + 1) % nodes.length ? 1 : 0)));
  return solve({ nodes, routing }).nodes.map(({ length }) => length);
}

/**
 * Mean value analysis for load-dependent nodes (Reiser and Lavenberg), in integers that stand for
 * multiples of 2⁻⁸⁰⁰⁰. Its subtraction loses digits here too, but there are thousands to spare.
 */
function preciseLengths(): Map<number, number[]> {
  const ONE = 1n << 8000n;
  const found = new Map<number, number[]>();
  let lengths = SERVERS.map(() => 0n);
  // The probabilities of fewer present than there are servers.
  let few = SERVERS.map((servers) => Array.from({ length: servers }, (_, n) => (n ? 0n : ONE)));
  const idle = (chances: bigint[], spare: number): bigint =>
    chances.reduce((total, chance, n) => total + BigInt(spare - n) * chance, 0n);
  for (let jobs = 1; jobs <= Math.max(...JOBS); jobs++) {
    const times = SERVERS.map(
      (c, i) => (BigInt(MEANS[i]) * (ONE + lengths[i] + idle(few[i], c - 1))) / BigInt(c),
    );
    const throughput = (BigInt(jobs) * ONE * ONE) / times.reduce((a, b) => a + b);
    lengths = times.map((time) => (time * throughput) / ONE);
    few = few.map((before, i) => {
      const busy = throughput * BigInt(MEANS[i]);
      const after = before.map((_, n) => (n ? (busy * before[n - 1]) / ONE / BigInt(n) : 0n));
      after[0] = ONE - (busy + idle(after, SERVERS[i])) / BigInt(SERVERS[i]);
      return after;
    });
    found.set(
      jobs,
      lengths.map((length) => Number((length << 80n) / ONE) / 2 ** 80),
    );
  }
  return found;
}

export const benchmark: Benchmark = {
  title: "a closed ring of 20 nodes with 2 to 8 servers each",
  run() {
    const precise = preciseLengths();
    const input = { jobs: JOBS, means: MEANS, servers: SERVERS };
    const peer = octave<Record<string, PeerRuns>>("queueing", "closed.m", input);
    JOBS.forEach((jobs, k) => {
      const exact = precise.get(jobs) as number[];
      const ours = timed(() => lengthsOf(jobs), 5);
      if (jobs === 1000) target("1,000 jobs: queuebook", ours.seconds, { atMost: 1, unit: "s" });
      else line(`${jobs} jobs: queuebook`, `${brief(ours.seconds)} s`);
      agree("  worst relative error of a length", worstRelativeError(ours.result, exact), 1e-12);
      for (const [name, { seconds, lengths }] of Object.entries(peer ?? {})) {
        const error = worstRelativeError(
          lengths[k].map((length) => length ?? NaN),
          exact,
        );
        const accuracy = Number.isNaN(error) ? "no finite answer" : `worst error ${brief(error)}`;
        line(`  Octave ${name}`, `${brief(seconds[k] / ours.seconds)} × our time, ${accuracy}`);
      }
    });
  },
};
