import { exponential, solve } from "queuebook";
import { octave } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed, worstRelativeError } from "./report.js";

const MEANS = Array.from({ length: 20 }, (_, i) => 1 + ((i * i * 37) % 101));
const JOBS = [50, 100, 150, 200, 1000];

/** For each number of jobs. A length that is not a finite number is null. */
interface PeerRuns {
  readonly seconds: number[];
  readonly lengths: (number | null)[][];
}

function lengthsOf(staff: readonly number[], jobs: number): number[] {
  const nodes = staff.map((servers, i) => ({
    servers,
    service: exponential({ mean: MEANS[i] }),
    initialCustomers: i === 0 ? jobs : 0,
  }));
  const routing = nodes.map((_, i) => nodes.map((_, j) => (j === (i + 1) % nodes.length ? 1 : 0)));
  return solve({ nodes, routing }).nodes.map(({ length }) => length);
}

/**
 * Mean value analysis for load-dependent nodes (Reiser and Lavenberg), in integers that stand for
 * multiples of 2⁻³⁰⁰⁰. Its subtraction loses digits here too, but there are hundreds to spare.
 */
function preciseLengths(staff: readonly number[]): Map<number, number[]> {
  const BITS = 3000n;
  const ONE = 1n << BITS;
  const found = new Map<number, number[]>();
  let lengths = staff.map(() => 0n);
  // The probabilities of fewer present than there are servers.
  let few = staff.map((servers) => Array.from({ length: servers }, (_, n) => (n ? 0n : ONE)));
  const idle = (chances: bigint[], spare: number): bigint =>
    chances.reduce((total, chance, n) => total + BigInt(spare - n) * chance, 0n);
  for (let jobs = 1; jobs <= Math.max(...JOBS); jobs++) {
    const times = staff.map(
      (c, i) => (BigInt(MEANS[i]) * (ONE + lengths[i] + idle(few[i], c - 1))) / BigInt(c),
    );
    const throughput = (BigInt(jobs) * ONE * ONE) / times.reduce((a, b) => a + b);
    lengths = times.map((time) => (time * throughput) >> BITS);
    few = few.map((before, i) => {
      const busy = throughput * BigInt(MEANS[i]);
      const after = before.map((_, n) => (n ? ((busy * before[n - 1]) >> BITS) / BigInt(n) : 0n));
      after[0] = ONE - (busy + idle(after, staff[i])) / BigInt(staff[i]);
      return after;
    });
    found.set(
      jobs,
      lengths.map((length) => Number(length >> (BITS - 80n)) / 2 ** 80),
    );
  }
  return found;
}

function compare(fewest: number): void {
  const staff = MEANS.map((_, i) => fewest + (i % 7));
  line(`With ${fewest} to ${fewest + 6} servers at each node`, "");
  const precise = preciseLengths(staff);
  const input = { jobs: JOBS, means: MEANS, servers: staff };
  const peer = octave<Record<string, PeerRuns>>("queueing", "closed.m", input);
  JOBS.forEach((jobs, k) => {
    const exact = precise.get(jobs) as number[];
    const ours = timed(() => lengthsOf(staff, jobs), 5);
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
}

export const benchmark: Benchmark = {
  title: "a closed ring of 20 nodes with several servers each",
  run() {
    // Mean value analysis keeps its digits on the first ring, whose bottleneck has few servers.
    compare(2);
    compare(10);
  },
};
