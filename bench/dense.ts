import { ctmc } from "queuebook";
import { octave } from "./peer.js";
import { agree, type Benchmark, brief, line, timed, worstRelativeError } from "./report.js";

const SIZE = 1000;
const BLOCK = 100;

/** State i runs this many times faster than the flows below, so its probability is in inverse ratio. */
const speed = (i: number): number => 1 + (i % 7);

/**
 * A generator that is not reversible, with a law known exactly. The flows are a sum of two
 * circulants, one within each block and one `coupling` times as strong over all, so as much enters
 * each state as leaves it. Every entry and row sum is exact in a double.
 */
function generator(coupling: number): number[][] {
  return Array.from({ length: SIZE }, (_, i) => {
    const row = Array.from({ length: SIZE }, (_, j) => {
      const sameBlock = Math.floor(i / BLOCK) === Math.floor(j / BLOCK);
      const within = sameBlock ? 1 + (((j - i + SIZE) % BLOCK) % 13) : 0;
      return i === j ? 0 : speed(i) * (within + coupling * (1 + (((j - i + SIZE) % SIZE) % 17)));
    });
    row[i] = -row.reduce((a, b) => a + b);
    return row;
  });
}

function compare(name: string, coupling: number): void {
  const weights = Array.from({ length: SIZE }, (_, i) => 420 / speed(i));
  const total = weights.reduce((a, b) => a + b);
  const exact = weights.map((weight) => weight / total);
  const matrix = generator(coupling);
  const ours = timed(() => ctmc(matrix).stationary().probabilities);
  line(`${name}: queuebook`, `${brief(ours.seconds)} s`);
  agree("  worst relative error", worstRelativeError(ours.result, exact), 1e-12);
  const input = { size: SIZE, block: BLOCK, coupling };
  const peer = octave<{ seconds: number; law: number[] }>("queueing", "dense.m", input);
  if (peer === undefined) return;
  line(`${name}: Octave ctmc`, `${brief(peer.seconds)} s`);
  agree("  worst relative error", worstRelativeError(peer.law, exact), 1e-4);
  line("  Octave's time over ours", `${brief(peer.seconds / ours.seconds)} ×`);
}

export const benchmark: Benchmark = {
  title: "stationary law of a dense chain of 1,000 states",
  run() {
    compare("well mixed", 1);
    compare("nearly decomposable", 2 ** -36);
  },
};
