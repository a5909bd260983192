import { outputOf } from "./peer.js";
import { agree, type Benchmark, brief, line, target, timed } from "./report.js";

const PROGRAM = `
import { mmc } from "queuebook";
console.log(mmc({ arrivalRate: 1, serviceRate: 1, servers: 2 }).meanWait());`;

export const benchmark: Benchmark = {
  title: 'import "queuebook" and solve one M/M/c queue',
  run() {
    // Either can slow every start of Node, which would flatter the ratio.
    delete process.env.NODE_EXTRA_CA_CERTS;
    delete process.env.NODE_OPTIONS;
    let [bare, ours, wait] = [Infinity, Infinity, NaN];
    // In turns, so that a busy moment falls on both alike.
    for (let round = 0; round < 20; round++) {
      bare = Math.min(bare, timed(() => outputOf(process.execPath, ["-e", "0"]), 1).seconds);
      const run = timed(
        () => outputOf(process.execPath, ["--input-type=module", "-e", PROGRAM]),
        1,
      );
      [ours, wait] = [Math.min(ours, run.seconds), Number(run.result)];
    }
    line("bare node", `${brief(1000 * bare)} ms`);
    line("with queuebook", `${brief(1000 * ours)} ms`);
    target("ours over bare node", ours / bare, { atMost: 3 });
    agree("error in the mean wait of 1/3", wait - 1 / 3, 1e-14);
  },
};
